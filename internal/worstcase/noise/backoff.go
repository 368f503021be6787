package noise

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/descent"
)

// BackOff returns a design near d that keeps clear of noisy constraints. A search puts a design on the limit as
// its small samples see it, which is as often past the true limit as not. So this takes one step on a large
// fresh sample, and aims far enough inside for the last estimate to show that the design is feasible.
func (e Estimator) BackOff(d *archive.Design) *archive.Design {
	const (
		difference = 0.1 // of a variable's range: long enough to outweigh noise that the points do not share
		trials     = 2   // designs that the step tries, as a rule
	)
	cases := distinctCases(d.Worst)
	perCase := 2*len(e.Ys.Movable()) + 1 + len(e.Xs.Movable()) + 1 + trials // a sweep in y, and a step in x
	size := (e.left() - pilot*len(cases)) / max(len(cases), 1) / perCase
	if size < 2 || d.Worst[0].Y == nil {
		return d
	}
	margins := e.margins(d, cases, size)
	if slices.Max(margins) <= archive.Fine*slices.Min(e.Scale.Spreads) && d.Violation() == 0 {
		return d
	}

	a, v := e.resample(size, d.Worst[0].Y)
	q := descent.NewSQP(a, e.Xs, e.Scale.Spreads, a.Design(d.X))
	q.Margins, q.Difference = margins, difference
	a.At(q.Centre, cases...)
	for output, margin := range margins {
		if margin > 0 { // small samples have placed its worst case only roughly
			peak := adversary.Peak{Case: q.Centre.Worst[output], Output: output}
			v.Ascend(q.Centre, peak.WithStep(2*difference), 0, 1)
		}
	}
	q.Face(q.Centre.Worst, math.Inf(-1))
	q.Step()
	if q.Centre.Worst[0].Y == nil {
		return d
	}
	return q.Centre
}

// pilot is the evaluations of a case that show a constraint's noise.
const pilot = 16

// margins returns how far inside each constraint to aim, on samples of some size.
func (e Estimator) margins(d *archive.Design, cases [][]float64, size int) []float64 {
	const errors = 4.5 // standard errors of such a sample: two for the last estimate, and the rest for luck
	margins := make([]float64, e.Outputs)
	for _, y := range cases {
		entries := e.sample(d, slices.Repeat([][]float64{y}, pilot), pilot, false)
		for output := 1; output < e.Outputs; output++ {
			if _, deviation := moments(heights(entries, output)); deviation > 0 {
				margins[output] = max(margins[output], errors*deviation/math.Sqrt(float64(size)))
			}
		}
	}
	return margins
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
