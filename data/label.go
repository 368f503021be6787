package data

import (
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

var labelName = regexp.MustCompile(`^(class[ _.]?)?(label|class|target|diagnosis|outcome|response)$`)

// labelWord is a part of a name that leaves little doubt.
var labelWord = regexp.MustCompile(`(?i)label|class|target|diagnos|outcome`)

// eventWord is a part of a name that tells of something to predict.
var eventWord = regexp.MustCompile(`(?i)surviv|died|death|dead|churn|default|fraud|spam|malignan|disease|relaps|` +
	`readmi|attrition|approved|purchased|clicked|converted|failure|failed|passed|result|status`)

// telling reports whether a column has two values, and a name that suits a label.
func (c *column) telling() bool {
	return c.binary() && (labelWord.MatchString(c.name) || eventWord.MatchString(c.name))
}

func (c *column) binary() bool { return len(c.levels) == 2 }

// findLabel takes the label out of the features. It leaves none if no column can be one.
func (r *reading) findLabel() {
	c := r.askedLabel()
	if c == nil {
		candidates := r.guessLabel()
		switch {
		case len(candidates) == 0:
			r.block(errors.New("no column has two classes; the table needs one, or name a column with -label and its " +
				"positive classes with -positive"))
			return
		case len(candidates) > 1:
			r.settle(fmt.Errorf("the label could be %s; name it with -label", titles(candidates)))
			r.Options.Label = r.reference(candidates[0])
		}
		c = candidates[0]
	}
	if len(c.levels) < 2 && c.marks != nil {
		r.block(fmt.Errorf("-na leaves the label, %s, without two classes; mark the value in one column only, "+
			"with -na COLUMN=VALUE", c.title))
		r.features = where(r.features, func(f *column) bool { return f != c })
		return
	}
	if problem := r.unfit(c); problem != nil {
		others := r.byLikelihood(where(r.features, func(f *column) bool { return f != c && f.binary() }))
		if len(others) == 0 {
			r.block(problem)
			r.features = where(r.features, func(f *column) bool { return f != c })
			return
		}
		r.settle(fmt.Errorf("%w; if the label is another column, name it with -label: there are two values in %s",
			problem, titles(others)))
		c = others[0]
		r.Options.Label = r.reference(others[0])
		r.Positive = ""
	}
	r.label = c
	r.features = where(r.features, func(f *column) bool { return f != c })
}

func (r *reading) askedLabel() *column {
	if r.Options.Label == "" {
		return nil
	}
	c, err := r.find("-label", r.Options.Label)
	if err != nil {
		r.settle(err)
		r.Options.Label = ""
	}
	return c
}

// unfit returns why a column cannot be the label, if it cannot.
func (r *reading) unfit(c *column) error {
	switch {
	case !slices.Contains(r.features, c):
		return fmt.Errorf("the label, %s, is empty or is named by -drop", c.title)
	case len(c.levels) == 1:
		return fmt.Errorf("the label, %s, has only one class, %s; add rows of a second class",
			c.title, c.describeLevels())
	case len(c.levels) > mostLevels && r.Positive == "":
		return fmt.Errorf("the label, %s, has more than %d values; list the positive ones with -positive",
			c.title, mostLevels)
	}
	return nil
}

// guessLabel returns the one column that must be the label, or all that could be, the likeliest first.
func (r *reading) guessLabel() []*column {
	if len(r.features) == 0 {
		return nil
	}
	first, last := r.features[0], r.features[len(r.features)-1]
	if declared := where(r.features, func(c *column) bool { return c.index == r.Sheet.Label-1 }); len(declared) > 0 {
		return declared
	}
	named := where(r.features, func(c *column) bool {
		return labelName.MatchString(fold(c.name)) || (fold(c.name) == "y" && c.binary()) ||
			(c == last && r.Classes != nil)
	})
	if len(r.features) > 2 && first.distinct() > 0.9 && r.features[1].telling() { // after an id
		first = r.features[1]
	}
	binary := where(r.features, (*column).binary)
	words := where(binary, func(c *column) bool { return !c.numeric })
	switch {
	case len(named) > 0:
		return r.byLikelihood(named)
	case r.Kinds == nil && first.telling() && last.binary() && first != last:
		if last.telling() {
			return []*column{first, last}
		}
		r.otherLabels = []*column{last}
		return []*column{first}
	case r.Kinds != nil && (last.kind == datafile.Nominal || last.binary()), // the custom of ARFF
		last.binary() && (len(binary) == 1 || (len(words) == 1 && words[0] == last)):
		if !labelWord.MatchString(last.name) && r.Kinds == nil {
			r.otherLabels = where(binary, func(c *column) bool { return c != last })
		}
		return []*column{last}
	}
	// A label with one class or several must not lose to a feature that has two values.
	// One that leads the table, or follows only an id, is the harder to mistake.
	grades := 5
	if len(binary) == 1 && binary[0] != first && !(binary[0].index == 1 && first.distinct() > 0.9 && first.whole) {
		grades = 20
	}
	return r.byLikelihood(where(r.features, func(c *column) bool {
		if c.numeric {
			return c.binary() ||
				(c == last && c.whole && len(c.levels) <= grades && (len(c.levels) > 1 || len(words) == 0))
		}
		return c.binary() || (len(c.levels) <= 10 && (c == first || c == last || len(words) == 0)) ||
			(c == last && len(c.levels) <= grades)
	}))
}

// byLikelihood puts the last column first, and then the first.
func (r *reading) byLikelihood(candidates []*column) []*column {
	if n := len(candidates) - 1; n > 0 && candidates[n] == r.features[len(r.features)-1] {
		return slices.Concat(candidates[n:], candidates[:n])
	}
	return candidates
}
