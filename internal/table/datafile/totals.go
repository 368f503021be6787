package datafile

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

var totalName = regexp.MustCompile(
	`(?i)^(grand |sub|column )?(totals?|sums?|summe|gesamt|σ|means?|averages?|avg\.?|mittelwert|moyenne|` +
		`median|overall|all|std\.?( ?dev\.?)?|sd|min(imum)?|max(imum)?|count)( *\(.*\))? *:?$`)

const (
	// mostTotals is the rows at the end that may sum a table up: a total, a mean, and a few more statistics.
	mostTotals = 5
	// fewestSummed is the rows below which a last row may equal their sum by chance.
	fewestSummed = 5
)

// dropTotals leaves out the last rows if they sum up those above.
func (s *Sheet) dropTotals() {
	first := len(s.Rows)
	for first > max(len(s.Rows)-mostTotals, fewestSummed) && s.namesTotal(first-1) {
		first--
	}
	named := first < len(s.Rows)
	if !named {
		first--
	}
	if first < fewestSummed {
		return
	}
	body, last := s.Rows[:first], s.Rows[first:]
	if !slices.ContainsFunc(last, func(r Row) bool { return s.sumsUp(body, r, named) }) {
		return
	}
	var lines []int
	for _, r := range last {
		lines = append(lines, r.Line)
	}
	s.Rows = body
	s.noteLoss(fmt.Sprintf("%s: totals or means of the rows above", Lines(lines)))
}

// namesTotal reports whether a row has a word such as Total, in a column where no row above has it.
func (s *Sheet) namesTotal(row int) bool {
	for c, cell := range s.Rows[row].Cells {
		if totalName.MatchString(cell) && !slices.ContainsFunc(s.Rows[:row], func(r Row) bool {
			return r.Cells[c] == cell
		}) {
			return true
		}
	}
	return false
}

// sumsUp reports whether a row holds the sums or the means of some others. One that is named so
// needs less to show it. A mean alone is no proof, since a row of data may be average.
func (s *Sheet) sumsUp(body []Row, r Row, named bool) bool {
	var numbers, sums, means int
	for c, cell := range r.Cells {
		value, slack, ok := s.rounded(cell)
		if !ok {
			continue
		}
		sum, largest, count := s.sumColumn(body, c)
		if count < fewestSummed {
			continue
		}
		numbers++
		const roundedTerms = 1e-3 // of the sum, since it may come from more digits than the rows show
		if math.Abs(value-sum) <= slack+float64(roundedTerms*math.Abs(sum)) && math.Abs(value) > largest {
			sums++
		} else if math.Abs(value-sum/float64(count)) <= slack {
			means++
		}
	}
	gaps := slices.Contains(r.Cells, "")
	if named {
		return sums > 0 || 2*means > numbers || gaps
	}
	return sums >= 2 && 2*sums > numbers || gaps && numbers >= 2 && sums+means == numbers &&
		!slices.ContainsFunc(body, func(other Row) bool {
			return other.Cells[slices.Index(r.Cells, "")] == ""
		})
}

// rounded returns the number in a cell, and by how much its rounding may have changed it.
func (s *Sheet) rounded(cell string) (value, slack float64, ok bool) {
	value, ok = s.loose(cell)
	_, digits, _, _ := s.Affixed(cell)
	_, decimals, _ := strings.Cut(digits, string(s.mark))
	slack = float64(0.5 * math.Pow10(-len(decimals)))
	if strings.HasSuffix(cell, "%") {
		slack /= 100
	}
	const floatError = 1e-9
	return value, slack + float64(floatError*math.Abs(value)), ok
}

// loose is Number for a cell that may have a unit.
func (s *Sheet) loose(cell string) (float64, bool) {
	if value, ok := s.Number(cell); ok {
		return value, true
	}
	around, _, value, ok := s.Affixed(cell)
	return value, ok && around.Prefix == ""
}

func (s *Sheet) sumColumn(rows []Row, c int) (sum, largest float64, count int) {
	for _, r := range rows {
		if value, ok := s.loose(r.Cells[c]); ok {
			sum += value
			largest = max(largest, math.Abs(value))
			count++
		}
	}
	return sum, largest, count
}
