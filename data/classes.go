package data

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// classes returns the label's values in some rows, sorted, with their counts there.
func (r *reading) classes(rows []int) []level {
	var classes []level
	places := map[string]int{}
	for _, i := range rows {
		key := r.label.key(r.label.cell(i))
		if _, seen := places[key]; !seen {
			shown := datafile.Printable(r.label.cell(i))
			code, err := strconv.Atoi(key)
			if err == nil && code >= 0 && code < len(r.Classes) && r.label == r.all[len(r.all)-1] {
				shown = datafile.Printable(r.Classes[code])
			}
			places[key] = len(classes)
			classes = append(classes, level{key: key, shown: shown})
		}
		classes[places[key]].count++
	}
	slices.SortFunc(classes, func(a, b level) int { return cmp.Compare(a.key, b.key) })
	return classes
}

// classify fills in the classes of the given rows.
func (r *reading) classify(t *Table, rows []int) {
	classes := r.classes(rows)
	if len(classes) < 2 && r.Missing == Drop {
		r.settle(errors.New("only one class is left without the rows that have missing values; use -missing impute, " +
			"or -drop the incomplete columns"))
		r.Missing = Impute
		classes = r.classes(r.completeRows())
	}
	if len(classes) < 2 {
		r.block(fmt.Errorf("the label, %s, has only one class; add rows of a second class", r.label.title))
		return
	}
	positive := r.askedPositive(classes)
	if positive == nil {
		positive = r.guessPositive(classes)
	}
	var names [2][]string
	for _, c := range classes {
		if positive[c.key] {
			names[0] = append(names[0], c.shown)
		} else {
			names[1] = append(names[1], c.shown)
		}
	}
	for _, i := range rows {
		t.Positive = append(t.Positive, positive[r.label.key(r.label.cell(i))])
	}
	t.Label = r.label.title
	t.LabelName = r.label.name
	t.PositiveClass = datafile.List(names[0])
	t.NegativeClass = datafile.List(names[1])
}

// askedPositive returns the keys of the classes that -positive names, or nil.
func (r *reading) askedPositive(classes []level) map[string]bool {
	if r.Positive == "" {
		return nil
	}
	find := func(name string) int {
		if i := slices.IndexFunc(classes, func(c level) bool { return c.key == r.label.key(name) }); i >= 0 {
			return i
		}
		return slices.IndexFunc(classes, func(c level) bool {
			return r.label.looseKey(c.shown) == r.label.looseKey(name)
		})
	}
	names, positive := []string{r.Positive}, map[string]bool{}
	if find(r.Positive) < 0 { // a class may hold a comma itself
		names = strings.Split(r.Positive, ",")
	}
	for _, name := range names {
		i := find(strings.TrimSpace(name))
		if i < 0 {
			var quoted []string
			for _, c := range classes {
				quoted = append(quoted, strconv.Quote(datafile.Clip(c.shown)))
			}
			r.settle(fmt.Errorf("-positive: there is no class %q; use %s or %s",
				name, datafile.List(quoted[:len(quoted)-1]), quoted[len(quoted)-1]))
			r.Positive = ""
			return nil
		}
		positive[classes[i].key] = true
	}
	if len(positive) == len(classes) {
		r.settle(errors.New("-positive names every class; leave at least one to be negative"))
		r.Positive = ""
		return nil
	}
	return positive
}

// guessPositive takes the rarer of two classes. Among more, it asks.
func (r *reading) guessPositive(classes []level) map[string]bool {
	chosen := classes[1]
	switch {
	case len(classes) > 2:
		chosen = slices.MaxFunc(classes, func(a, b level) int { return a.count - b.count })
		r.settle(fmt.Errorf("the label, %s, has %d classes: %s; set one or several against the rest with -positive, "+
			"such as -positive %q",
			r.label.title, len(classes), r.label.describeLevels(), datafile.Clip(chosen.shown)))
		r.Positive = chosen.shown
	case classes[0].count < classes[1].count:
		chosen = classes[0]
	case classes[0].count == classes[1].count:
		r.notes = append(r.notes,
			"the classes are of one size, so the later in the alphabet is positive; -positive changes that")
	}
	return map[string]bool{chosen.key: true}
}
