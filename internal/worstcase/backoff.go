package worstcase

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/descent"
)

// backOff ends a noisy search with constraints. The rounds have put the design on the limit as their
// small samples see it, which is as often past the true limit as not. So it takes one step on a large
// fresh sample, and aims far enough inside for the last estimate to show that the design is feasible.
func (s *search) backOff(c *contender, upTo int) *contender {
	const (
		errors     = 4.5 // standard errors of this sample: two for the last estimate, and the rest for luck
		pilot      = 16  // values that show a constraint's noise
		difference = 0.1 // of a variable's range: long enough to outweigh noise that the points do not share
		trials     = 2   // designs that the step tries, as a rule
	)
	cases := distinctCases(c.Worst)
	perCase := 2*len(s.Ys.Movable()) + 1 + len(s.Xs.Movable()) + 1 + trials // a sweep in y, and a step in x
	size := (upTo - s.Used() - pilot*len(cases)) / max(len(cases), 1) / perCase
	if size < 2 || s.Barred(c.Design) || c.Worst[0].Y == nil {
		return c
	}
	margins := make([]float64, s.Outputs())
	for _, y := range cases {
		entries := s.sample(c, slices.Repeat([][]float64{y}, pilot), pilot, upTo, false)
		for output := 1; output < len(margins); output++ {
			if _, deviation := moments(heights(entries, output)); deviation > 0 {
				margins[output] = max(margins[output], errors*deviation/math.Sqrt(float64(size)))
			}
		}
	}
	if slices.Max(margins) <= adversary.Fine*slices.Min(s.Spreads) && c.Violation() == 0 {
		return c
	}

	s.problem.Model.Sample(s.v.Random.Uint64(), size, true)
	fresh := s.freshContext(upTo)
	q := descent.NewSQP(fresh, fresh.Design(c.X))
	q.Margins, q.Difference = margins, difference
	fresh.At(q.Centre, cases...)
	v := adversary.New(fresh, c.Worst[0].Y, s.v.Random.Uint64())
	for output, margin := range margins {
		if margin > 0 { // small samples have placed its worst case only roughly
			v.Ascend(q.Centre,
				adversary.Peak{Case: q.Centre.Worst[output], Output: output}.WithStep(2*difference), 0, 1)
		}
	}
	q.Face(q.Centre.Worst, math.Inf(-1))
	q.Step()
	if q.Centre.Worst[0].Y == nil {
		return c
	}
	moved := *c // the step is short, so the checks of the design before it stand
	moved.Design = q.Centre
	return &moved
}

// distinctCases returns the values of y in some cases, each once.
func distinctCases(cases []archive.Case) (ys [][]float64) {
	for _, c := range cases {
		if c.Y != nil && !slices.ContainsFunc(ys, func(y []float64) bool { return slices.Equal(y, c.Y) }) {
			ys = append(ys, c.Y)
		}
	}
	return ys
}

// freshContext returns one with an empty archive, for the model's present seeds.
func (s *search) freshContext(upTo int) *adversary.Context {
	fresh := &adversary.Context{
		Archive: archive.New(s.problem.Model, s.Outputs()), Xs: s.Xs, Ys: s.Ys, Spreads: s.Spreads,
	}
	fresh.Allow(upTo, 0)
	return fresh
}
