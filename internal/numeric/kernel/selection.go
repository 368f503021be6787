package kernel

import "math"

// Width is the number of values that a [Selection] sums for each sample.
const Width = 32

// Selection adds up, for each of many units, the weighted rows of the samples on
// which that unit is positive. That is the gradient of a layer of rectifiers.
//
// A matrix product would spend four multiplications on each group of four samples.
// Here the sums of all 16 subsets of the group are made once, and each unit adds
// the one that it needs (the method of the Four Russians).
type Selection struct {
	units int
	// patterns holds, as the bits of a float32, each unit's byte offset into each
	// group's table. After the units comes one that is positive everywhere.
	patterns []float32
	tables   []float32
}

const (
	groups  = Lanes / 4
	subsets = 16
)

// NewSelection returns a Selection for so many units.
func NewSelection(units int) *Selection {
	s := &Selection{units: units, tables: Make(groups * subsets * Width)}
	s.patterns = Make(s.Sums() * groups)
	fill(s.patterns[units*groups:][:groups], math.Float32frombits((subsets-1)*Width*4))
	return s
}

// Sums is the number of rows of Width sums that Add needs: one for each unit, one
// for the total over all samples, and one to spare if that makes an even number.
func (s *Selection) Sums() int { return (s.units + 2) &^ 1 }

// Select takes one tile of the units' values.
func (s *Selection) Select(values []float32) {
	values = values[:s.units*Lanes]
	if active != pureGo {
		run(opPatterns, &call{dst: &s.patterns[0], a: &values[0], n: s.units})
		return
	}
	for i := range s.patterns[:s.units*groups] {
		offset := uint32(0)
		for r := range 4 {
			if values[i/groups*Lanes+r*groups+i%groups] > 0 {
				offset |= Width * 4 << r
			}
		}
		s.patterns[i] = math.Float32frombits(offset)
	}
}

// Add adds the tile's selected rows to sums. rows holds Width values for each
// sample, one sample after the other, and weights a factor for each.
func (s *Selection) Add(sums, rows, weights []float32) {
	sums = sums[:s.Sums()*Width]
	rows = rows[:Lanes*Width]
	weights = weights[:Lanes]
	if active != pureGo {
		run(opSubsets, &call{dst: &s.tables[0], a: &rows[0], b: &weights[0]})
		run(opLookup, &call{dst: &sums[0], a: &s.tables[0], b: &s.patterns[0], n: s.Sums() / 2})
		return
	}
	for g := range groups {
		table := s.tables[g*subsets*Width:]
		for r := range 4 {
			sample, top := r*groups+g, Width<<r
			for c, v := range rows[sample*Width:][:Width] {
				table[top+c] = float32(v * weights[sample])
				for rest := Width; rest < top; rest += Width {
					table[top+rest+c] = table[rest+c] + table[top+c]
				}
			}
		}
		for unit := range s.Sums() {
			for c, v := range table[math.Float32bits(s.patterns[unit*groups+g])/4:][:Width] {
				sums[unit*Width+c] += v
			}
		}
	}
}
