package data

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// largest is the size of the largest feature. Networks work in float32.
const largest = 1e30

func (r *reading) checkFeatures() {
	for _, c := range slices.Clone(r.features) {
		switch {
		case c.numeric:
			r.checkNumbers(c)
		case len(c.levels) > mostLevels:
			r.drop(c,
				fmt.Errorf("%s is text with more than the limit of %d values; leave it out with -drop %s, "+
					"or turn it into numbers", c.title, mostLevels, r.reference(c)))
		}
	}
	if len(r.features) == 0 {
		r.block(errors.New("no feature is left beside the label; add a column that is no id, or -drop fewer"))
	}
}

// checkNumbers reports the first cell of a column that is no usable number.
func (r *reading) checkNumbers(c *column) {
	if c.doubt != nil && r.Dates == "" {
		r.settle(c.doubt)
		r.Dates = DayFirst
	}
	for i, v := range c.numbers {
		line := r.Rows[i].Line
		stray := math.IsNaN(v) && !c.missing(i)
		switch {
		case (stray || math.Abs(v) > largest) && r.settleMarks(c, i):
		case stray && c.dated:
			r.drop(c,
				datafile.At(line,
					"%s holds dates, but here it has %q; mend the cell, or leave the column out with -drop %s",
					c.title, datafile.Clip(c.cell(i)), r.reference(c)))
		case stray:
			r.settleWord(c, i)
		case math.Abs(v) > largest:
			r.drop(c,
				datafile.At(line,
					"%s has %v, beyond the limit of %v; rescale the column, or leave it out with -drop %s",
					c.title, v, largest, r.reference(c)))
		default:
			continue
		}
		return
	}
}

// settleWord advises on a word among numbers. Few values that repeat are categories.
func (r *reading) settleWord(c *column, row int) {
	line := r.Rows[row].Line
	problem := fmt.Sprintf("%s holds numbers, but here it has %q; mend the cell", c.title, datafile.Clip(c.cell(row)))
	c.survey(true)
	if len(c.levels) > min(mostLevels, c.present/3) {
		r.drop(c, datafile.At(line, "%v, or leave the column out with -drop %s", problem, r.reference(c)))
		return
	}
	r.settle(datafile.At(line, "%v, or take the column's cells as categories with -categorical %s",
		problem, r.reference(c)))
	r.Categorical = append(r.Categorical, r.reference(c))
}

// encode fills in the features of the given rows.
func (r *reading) encode(t *Table, rows []int) {
	for _, c := range r.features {
		name := cmp.Or(c.name, c.title)
		if c.dated {
			r.notes = append(r.notes, fmt.Sprintf("read the dates in %s as days since %s", c.title, c.origin))
		}
		if c.numeric {
			t.Features = append(t.Features, name)
			continue
		}
		slices.SortFunc(c.levels, func(a, b level) int { return cmp.Compare(a.key, b.key) })
		category := Category{Name: name, First: len(t.Features)}
		for _, l := range c.levels {
			t.Features = append(t.Features, name+"="+l.shown)
			category.Levels = append(category.Levels, l.shown)
		}
		t.Categories = append(t.Categories, category)
		r.notes = append(r.notes, fmt.Sprintf("one-hot encoded %s as %d features: %s",
			c.title, len(c.levels), c.describeLevels()))
	}
	width := len(t.Features)
	if width > datafile.MaxColumns || width*len(rows) > datafile.MaxCells {
		r.block(fmt.Errorf("one-hot encoding gives %d features, past the limit of %d columns or %d cells; "+
			"leave out text columns with -drop", width, datafile.MaxColumns, datafile.MaxCells))
	}
	if len(r.refusal.Problems) > 0 {
		return
	}
	values := make([]float64, 0, width*len(rows))
	for _, i := range rows {
		t.Origins = append(t.Origins, i+1)
		for _, c := range r.features {
			values = c.appendTo(values, i)
		}
	}
	t.Rows = slices.Collect(slices.Chunk(values, width))
}

func (c *column) appendTo(values []float64, row int) []float64 {
	if c.numeric {
		return append(values, c.numbers[row])
	}
	key := c.key(c.cell(row))
	missing := c.missing(row)
	for _, l := range c.levels {
		switch {
		case missing:
			values = append(values, math.NaN())
		case l.key == key:
			values = append(values, 1)
		default:
			values = append(values, 0)
		}
	}
	return values
}
