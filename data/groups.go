package data

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// findGroup takes the column of -group out of the features.
func (r *reading) findGroup() {
	if r.Group == "" || r.Group == noGroup {
		return
	}
	c, err := r.find("-group", r.Group)
	if match := withPart.FindStringSubmatch(r.Group); err != nil && match != nil {
		c, err = r.find("-group", match[1])
		r.groupPart, _ = strconv.Atoi(match[2]) // it is a few digits
	}
	label, _ := r.find("-label", r.Options.Label) // findLabel reports a wrong name
	switch {
	case err != nil:
	case c.present == 0:
		err = fmt.Errorf("-group: %s is empty; name another column", c.title)
	case r.Options.Label != "" && c == label:
		err = fmt.Errorf("-group and -label both name %s; name two columns", c.title)
	}
	if err != nil {
		r.block(err) // no advice may let groups leak between folds
		return
	}
	r.group = c
	r.features = where(r.features, func(f *column) bool { return f != c })
}

// assignGroups numbers the groups of the given rows.
func (r *reading) assignGroups(t *Table, rows []int) {
	if r.group == nil {
		return
	}
	numbers := map[string]int{}
	for _, i := range rows {
		key, ok := partOf(r.group.cell(i), r.groupPart) // as a number, a long id could lose digits
		if !ok {
			r.block(datafile.At(r.Rows[i].Line, "-group: %q has no part %d; a part is a word, a number, or a word "+
				"with its number", datafile.Clip(r.group.cell(i)), r.groupPart))
			return
		}
		if _, seen := numbers[key]; !seen {
			numbers[key] = len(numbers)
		}
		t.Groups = append(t.Groups, numbers[key])
	}
	r.notes = append(r.notes,
		fmt.Sprintf("will keep each of the %d groups of %s in one fold; that column is no feature",
			len(numbers), r.group.title))
}

// tally counts some rows of each class.
type tally struct{ positive, negative float64 }

func (t *tally) add(other tally) {
	t.positive += other.positive
	t.negative += other.negative
}

func (t tally) size() float64 { return t.positive + t.negative }

func (t Table) tallies() []tally {
	groups := make([]tally, slices.Max(t.Groups)+1)
	for i, g := range t.Groups {
		if t.Positive[i] {
			groups[g].positive++
		} else {
			groups[g].negative++
		}
	}
	return groups
}

// groupFolds deals whole groups, the largest first, each to the fold that is shortest of its classes.
func (t Table) groupFolds(k int, seed uint64) ([]int, error) {
	groups := t.tallies()
	var all tally
	order := make([]int, len(groups))
	for g, own := range groups {
		order[g] = g
		all.add(own)
	}
	if len(groups) < k {
		return nil, fmt.Errorf("there are %d groups, fewer than the %d folds; lower -folds, "+
			"or name another column with -group", len(groups), k)
	}
	if t.MostFolds() < 2 {
		return nil, errors.New("all rows of one class are in one group, so no fold can both train and test on it; " +
			"name another column with -group")
	}
	rng.New(seed).Shuffle(order)
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(groups[b].size(), groups[a].size()) })
	folds := make([]tally, k)
	foldOf := make([]int, len(groups))
	for _, g := range order {
		// This is the rise in the sum of the squares of each fold's share of each class.
		crowding := func(f tally) float64 {
			return f.positive*groups[g].positive/portable.Square(all.positive) +
				f.negative*groups[g].negative/portable.Square(all.negative)
		}
		best := slices.MinFunc(folds, func(a, b tally) int {
			return cmp.Or(cmp.Compare(crowding(a), crowding(b)), cmp.Compare(a.size(), b.size()))
		})
		foldOf[g] = slices.Index(folds, best)
		folds[foldOf[g]].add(groups[g])
	}
	if slices.ContainsFunc(folds, func(f tally) bool { return min(f.positive, f.negative) == 0 }) {
		return nil, fmt.Errorf(
			"some of the %d folds would lack a class, which lies in only %d groups; lower -folds to %d",
			k, t.MostFolds(), max(min(t.MostFolds(), k-1), 2))
	}
	dealt := make([]int, len(t.Groups))
	for i, g := range t.Groups {
		dealt[i] = foldOf[g]
	}
	return dealt, nil
}
