// Package features fills in and scales the columns of a table, by its training rows.
package features

import (
	"cmp"
	"math"
)

// Moments holds each feature's mean and standard deviation, without missing values.
type Moments struct{ Mean, Deviation []float64 }

// MomentsOf returns the moments of some rows.
func MomentsOf(rows [][]float64) Moments {
	n := len(rows[0])
	m := Moments{make([]float64, n), make([]float64, n)}
	counts := make([]float64, n)
	for _, row := range rows { // Welford's method, which is exact for a constant feature
		for c, v := range row {
			if !math.IsNaN(v) {
				counts[c]++
				before := v - m.Mean[c]
				m.Mean[c] += before / counts[c]
				m.Deviation[c] += float64(before * (v - m.Mean[c]))
			}
		}
	}
	for c, squares := range m.Deviation {
		m.Deviation[c] = 1
		if squares > 0 {
			m.Deviation[c] = math.Sqrt(squares / counts[c])
		}
	}
	return m
}

// Impute returns a copy of rows with means in place of missing values.
func (m Moments) Impute(rows [][]float64) [][]float64 {
	out := make([][]float64, len(rows))
	for i, row := range rows {
		out[i] = make([]float64, len(row))
		for c, v := range row {
			if math.IsNaN(v) {
				v = m.Mean[c]
			}
			out[i][c] = v
		}
	}
	return out
}

// Scaling maps a value v of column c to (v - Shift[c])/Unit[c].
type Scaling struct{ Shift, Unit []float64 }

// Standard returns the scaling to a mean of 0 and a deviation of 1.
func (m Moments) Standard() Scaling { return Scaling{m.Mean, m.Deviation} }

// UnitRange returns the scaling of some complete rows to [0, 1].
func UnitRange(rows [][]float64) Scaling {
	var s Scaling
	for c, least := range rows[0] {
		most := least
		for _, row := range rows {
			least, most = min(least, row[c]), max(most, row[c])
		}
		s.Shift = append(s.Shift, least)
		s.Unit = append(s.Unit, cmp.Or(most-least, 1))
	}
	return s
}

// Apply scales rows in place.
func (s Scaling) Apply(rows [][]float64) {
	for _, row := range rows {
		for c, v := range row {
			row[c] = (v - s.Shift[c]) / s.Unit[c]
		}
	}
}
