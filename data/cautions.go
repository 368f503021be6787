package data

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// cautions returns what could make a result on the table mislead.
func (r *reading) cautions(t Table, rows []int) (cautions []string) {
	for _, c := range r.features {
		if c.separates(t.Positive, rows) || c.determines(t.Positive, rows) {
			cautions = append(cautions,
				fmt.Sprintf("%s alone gives the label; if it is only known afterwards, leave it out with -drop %s",
					c.title, r.reference(c)))
		}
	}
	if len(r.otherLabels) > 0 {
		cautions = append(cautions,
			fmt.Sprintf("the label was guessed to be %s, but %s could be it too; name the right one with -label",
				r.label.title, titles(r.otherLabels)))
	}
	for _, c := range r.features {
		if mark, count := c.sentinel(); count > 0 {
			cautions = append(cautions,
				fmt.Sprintf("%s has %s in %d rows, far from its other values; if that marks a missing value, "+
					"say so with -na %s",
					c.title, strconv.FormatFloat(mark, 'f', -1, 64), count, r.safeMark(c, mark)))
		}
	}
	return cautions
}

// roundValue matches the usual stand-ins for a missing number, such as -1, -999, 9999.9 and 1000.
var roundValue = regexp.MustCompile(`^-?(9+[789]?(\.9+)?0*|8{2,}|7{2,}|6{3,}|1?0*)$`)

// sentinel returns a round value at one end of a column that repeats, and lies
// far from the others for their range. Its count is zero if there is none.
func (c *column) sentinel() (mark float64, count int) {
	const fewestOthers = 6 // different values; with fewer the column may hold codes
	if !c.numeric || c.dated || c.kind == datafile.Feature || len(c.levels) <= fewestOthers {
		return 0, 0
	}
	values := slices.DeleteFunc(slices.Clone(c.numbers), math.IsNaN)
	slices.Sort(values)
	if len(values) == 0 || values[0] == values[len(values)-1] {
		return 0, 0
	}
	for range 2 { // from each end
		count = slices.IndexFunc(values, func(v float64) bool { return v != values[0] })
		gap := math.Abs(values[count] - values[0])
		rest := math.Abs(values[len(values)-1] - values[count])
		loneNegative := values[0] <= -9 && values[count] >= 0
		far := gap > rest || values[0] != 0 && 2*gap > rest || loneNegative
		if count > 1 && far && roundValue.MatchString(strconv.FormatFloat(values[0], 'f', -1, 64)) {
			return values[0], count
		}
		slices.Reverse(values)
	}
	return 0, 0
}

// separates reports whether one threshold on a number splits the classes, in
// the rows that have it. Those must be most rows.
func (c *column) separates(positive []bool, rows []int) bool {
	var values [2][]float64
	for k, i := range rows {
		if v := c.numbers[i]; c.numeric && !math.IsNaN(v) && positive[k] {
			values[0] = append(values[0], v)
		} else if c.numeric && !math.IsNaN(v) {
			values[1] = append(values[1], v)
		}
	}
	a, b := values[0], values[1]
	return len(a) > 0 && len(b) > 0 && 2*(len(a)+len(b)) > len(rows) &&
		(slices.Max(a) < slices.Min(b) || slices.Max(b) < slices.Min(a))
}

// determines reports whether each value, or the lack of one, comes with one class
// only. That means nothing unless the values repeat.
func (c *column) determines(positive []bool, rows []int) bool {
	class := map[string]bool{}
	for k, i := range rows {
		key := ""
		if !c.missing(i) {
			key = c.key(c.cell(i))
		}
		if known, seen := class[key]; seen && known != positive[k] || len(class) > min(mostLevels, len(rows)/5) {
			return false
		}
		class[key] = positive[k]
	}
	return true
}
