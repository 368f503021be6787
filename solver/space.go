package solver

import (
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// Kind is the kind of a variable in [WorstCase].
type Kind int

const (
	// Real takes any value within its bounds.
	Real Kind = iota
	// Integer takes only whole numbers. Its bounds and its start must be whole.
	Integer
	// Logarithmic is searched in its logarithm, as suits a range of several decades. Its bounds must be positive.
	Logarithmic
)

// space converts between one side's variables and the coordinates of the search. There
// a logarithmic variable is its logarithm, and a row of cases is its place in the list.
type space struct {
	bounds Bounds
	kinds  []Kind
	cases  [][]float64
	sorted []int // the places of the cases, in the order of their rows
	size   int   // without the cases
	// exact holds the values of the logarithmic variables that have come from outside,
	// by their logarithms, so that they go out again with the same bits.
	exact []map[float64]float64
}

func newSpace(name string, start []float64, bounds Bounds, kinds []Kind, cases [][]float64) (*space, error) {
	s := &space{bounds: bounds, kinds: kinds, cases: cases, size: len(start)}
	if kinds != nil && len(kinds) != len(start) {
		return nil, fmt.Errorf("solver: %s0 has %d variables but there are %d kinds; make them agree",
			name, len(start), len(kinds))
	}
	for i, kind := range kinds {
		lower, upper := bounds.at(i)
		whole := func(v float64) bool { return v == math.Round(v) && math.Abs(v) <= 1<<53 }
		switch {
		case kind < Real || kind > Logarithmic:
			return nil, fmt.Errorf("solver: the kind of %s[%d] is %d; give Real, Integer or Logarithmic", name, i, kind)
		case kind == Integer && !(whole(lower) && whole(upper) && whole(start[i])):
			return nil, fmt.Errorf("solver: %s[%d] is an Integer that starts at %v in [%v, %v]; "+
				"make all three whole numbers", name, i, start[i], lower, upper)
		case kind == Logarithmic && !(lower > 0 && portable.Finite(upper)):
			return nil, fmt.Errorf("solver: %s[%d] is Logarithmic in [%v, %v]; give positive, finite bounds",
				name, i, lower, upper)
		case kind == Logarithmic:
			s.exact = append(s.exact, make([]map[float64]float64, len(kinds)-len(s.exact))...)
			s.exact[i] = map[float64]float64{portable.Log(lower): lower, portable.Log(upper): upper}
		}
	}
	for i, row := range cases {
		if len(row) == 0 || len(row) != len(cases[0]) || slices.ContainsFunc(row, func(v float64) bool {
			return !portable.Finite(v)
		}) {
			return nil, fmt.Errorf("solver: Cases[%d] is %v; give every case the same number of finite values", i, row)
		}
		s.sorted = append(s.sorted, i)
	}
	slices.SortStableFunc(s.sorted, func(a, b int) int { return slices.Compare(cases[a], cases[b]) })
	return s, nil
}

// box returns the space in the coordinates of the search, around a start in those.
func (s *space) box(start []float64) *localsearch.Box {
	b := localsearch.NewBox(start[:s.size], func(i int) (lower, upper float64) {
		lower, upper = s.bounds.at(i)
		if s.exact != nil && s.exact[i] != nil {
			return portable.Log(lower), portable.Log(upper)
		}
		return lower, upper
	})
	for i, kind := range s.kinds {
		if kind == Integer {
			b.MakeWhole(i)
		}
	}
	if len(s.cases) > 0 {
		b.AddList(len(s.cases))
	}
	return b
}

// inward returns a point in the coordinates of the search, or nil if it lies outside the space.
func (s *space) inward(point []float64) []float64 {
	if len(point) < s.size || len(s.cases) == 0 && len(point) > s.size {
		return nil
	}
	inner := slices.Clone(point[:s.size])
	for i, v := range inner {
		if s.bounds.clip(i, v) != v || s.kinds != nil && s.kinds[i] == Integer && v != math.Round(v) {
			return nil
		}
		if s.exact != nil && s.exact[i] != nil {
			inner[i] = portable.Log(v)
			s.exact[i][inner[i]] = v
		}
	}
	if len(s.cases) == 0 {
		return inner
	}
	rank, listed := slices.BinarySearchFunc(s.sorted, point[s.size:], func(place int, row []float64) int {
		return slices.Compare(s.cases[place], row)
	})
	if !listed {
		return nil
	}
	return append(inner, float64(s.sorted[rank]))
}

// outward is the reverse of inward. It may return its argument.
func (s *space) outward(inner []float64) []float64 {
	if s.exact == nil && len(s.cases) == 0 {
		return inner
	}
	point := slices.Clone(inner[:s.size])
	for i, known := range s.exact {
		if v, ok := known[point[i]]; ok {
			point[i] = v
		} else if known != nil {
			point[i] = s.bounds.clip(i, portable.Exp(point[i]))
		}
	}
	if len(s.cases) == 0 {
		return point
	}
	return append(point, s.cases[s.place(inner)]...)
}

// place returns the place of a point's case in the list, or 0 if there is no list.
func (s *space) place(inner []float64) int {
	if len(s.cases) == 0 {
		return 0
	}
	return int(inner[s.size])
}
