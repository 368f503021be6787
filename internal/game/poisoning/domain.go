package poisoning

import (
	"math"
	"slices"
)

// Domain is the values that a column of a table can hold, as far as its rows show.
type Domain struct {
	Low, High float64
	Whole     bool
}

// DomainsOf returns that of each column. Missing values are left out.
func DomainsOf(rows [][]float64) []Domain {
	domains := slices.Repeat([]Domain{{Low: math.Inf(1), High: math.Inf(-1), Whole: true}}, len(rows[0]))
	for _, row := range rows {
		for c, v := range row {
			if d := domains[c]; !math.IsNaN(v) {
				domains[c] = Domain{min(d.Low, v), max(d.High, v), d.Whole && v == math.Floor(v)}
			}
		}
	}
	return domains
}

// Nearest returns the value in the domain that is nearest to v.
func (d Domain) Nearest(v float64) float64 {
	if d.Whole {
		v = math.Round(v)
	}
	return min(max(v, d.Low), d.High)
}
