package table

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/game/categorical"
	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// This file finds how often each row of a table of categories occurs.

// noCounts is the value of -counts that says that each row is one example.
const noCounts = "none"

var (
	countName = regexp.MustCompile(`(?i)(^|[ _(])(counts?|n|freq|frequency|weights?|total|cases|anzahl|tally)($|[ _)])`)
	thousands = regexp.MustCompile(`^[1-9]\d{0,2}([., ']\d{3})+$`)
	ungrouped = strings.NewReplacer(".", "", ",", "", " ", "", "'", "")
)

func isCount(v float64) bool { return v >= 0 && v == math.Floor(v) }

// countsIn returns a column's numbers if all are whole and not negative, and otherwise nil. An empty cell is 0.
func (r *categoryReader) countsIn(c int) (counts []float64) {
	decimals := !slices.ContainsFunc(r.sheet.Rows, func(row datafile.Row) bool {
		return !strings.HasSuffix(row.Cells[c], ".000")
	})
	for _, row := range r.sheet.Rows {
		cell := row.Cells[c]
		if thousands.MatchString(cell) && !decimals {
			cell = ungrouped.Replace(cell)
		}
		v, ok := r.sheet.Number(cell)
		if cell != "" && !(ok && isCount(v)) {
			return nil
		}
		counts = append(counts, v)
	}
	return counts
}

// isCrossTable reports whether each row has a name of its own, and otherwise only counts.
func (r *categoryReader) isCrossTable() bool {
	for c := range r.sheet.Names {
		if (r.countsIn(c) == nil) != (c == 0) {
			return false
		}
	}
	rows := len(r.sheet.Rows)
	return len(r.sheet.Names) > 2 && rows <= categorical.MostCategories && len(r.categories(0)) == rows
}

// mayCount reports whether a column could say how often each row of some others occurs. It may
// have such a name, or the others may list each combination of their categories once.
func (r *categoryReader) mayCount(c int, others []int) bool {
	counts := r.countsIn(c)
	if counts == nil || slices.Max(counts) == 0 {
		return false
	}
	if countName.MatchString(r.sheet.Names[c]) {
		return true
	}
	const sparsest = 4 // a table of counts lists at least one in so many of its cells
	cells, combinations := 1.0, map[string]bool{}
	for _, other := range others {
		cells *= float64(len(r.categories(other)))
	}
	for _, row := range r.sheet.Rows {
		combination := ""
		for _, other := range others {
			combination += r.key(row.Cells[other]) + "\n"
		}
		combinations[combination] = true
	}
	numbersRows := slices.IsSorted(counts) && counts[len(counts)-1]-counts[0] == float64(len(counts)-1)
	return len(others) > 1 && len(combinations) == len(counts) && cells <= float64(sparsest*len(counts)) && !numbersRows
}

// findCounts refuses a table in which a column that no flag names may hold the counts.
func (r *categoryReader) findCounts() error {
	named := r.Counts != "" && r.Counts != noCounts
	for c := 0; c < len(r.sheet.Names) && r.Counts == "" && r.sheet.Weights == nil; c++ {
		if !slices.Contains(r.columns, c) && r.mayCount(c, r.columns) {
			return fmt.Errorf("%s may count how often each row occurs; give -counts %d if it does, "+
				"or -counts none if each row is one example", r.sheet.Column(c), c+1)
		}
	}
	switch c := r.find(r.Counts); {
	case named && (c < 0 || slices.Contains(r.columns, c) || r.countsIn(c) == nil):
		return fmt.Errorf("-counts: %q is no further column of whole numbers from 0 up; name one, or give none",
			r.Counts)
	case named:
		r.counts = r.countsIn(c)
	default:
		r.counts = slices.Repeat([]float64{1}, len(r.sheet.Rows))
	}
	for i, weight := range r.sheet.Weights {
		if !isCount(weight) {
			return datafile.At(r.sheet.Rows[i].Line, "the row's weight is %v; give whole numbers, which count rows",
				weight)
		}
		r.counts[i] *= weight
	}
	for i := 0; i < len(r.columns) && named; i++ {
		r.dropMargin(r.columns[i])
	}
	return nil
}

// dropMargin leaves out a category such as Total, if it counts as many examples as all others together.
func (r *categoryReader) dropMargin(column int) {
	var margin []int
	excess := 0.0
	for i, row := range r.sheet.Rows {
		switch inOtherMargin := slices.ContainsFunc(row.Cells, datafile.NamesTotal); {
		case datafile.NamesTotal(row.Cells[column]):
			margin = append(margin, i)
			excess += r.counts[i]
		case !inOtherMargin:
			excess -= r.counts[i]
		}
	}
	if excess != 0 || margin == nil {
		return
	}
	for _, i := range margin {
		r.counts[i] = 0
	}
	r.notes = append(r.notes,
		fmt.Sprintf("left out the rows of %q, which sum up the others", r.sheet.Rows[margin[0]].Cells[column]))
}
