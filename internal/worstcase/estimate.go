package worstcase

import (
	"cmp"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
)

// replicas is the number of times that the climb to the worst case is repeated under noise.
const replicas = 3

// estimate spends evaluations up to a number on the worst case of a design, with
// seeds that the search never saw.
//
// A mean at the y that the search found errs in two ways: by noise, and because
// that y is not quite the worst. So the last climb is repeated on fresh samples,
// the results and the rival peaks race on further ones, and the winner gets a
// fresh mean. How far the repeats fall short of the winner is the doubt about y.
func (s *search) estimate(c *contender, upTo int) Answer {
	a := s.describe(c)
	a.StdErr = math.NaN()
	if !portable.Finite(a.Worst[0].Value) {
		return a
	}
	const parts = 3 // the climbs, the race and the mean
	third := (upTo - s.Used()) / parts
	uncertainty := 0.0
	if perClimb := 6*s.Ys.Dim() + 1; third/replicas >= perClimb { // two sweeps
		ys := [][]float64{a.Worst[0].Y}
		for i := range replicas {
			ys = append(ys, s.climbAfresh(c, third/replicas/perClimb, upTo, i == 0))
		}
		a.Worst[0].Y, uncertainty = s.race(c, ys, third, upTo)
	}

	const mostValues, errors = 1000, 2
	left := upTo - s.Used()
	count := max(min(left, mostValues)/len(a.Worst), 0)
	a.Feasible = true
	for output, worst := range a.Worst {
		entries := s.sample(c, slices.Repeat([][]float64{worst.Y}, count), left/len(a.Worst), upTo, false)
		if slices.ContainsFunc(entries, func(e *archive.Entry) bool { return math.IsInf(e.Values[0], 1) }) {
			a.FiniteValue = c.Value()
			a.Worst[0] = archive.Case{Y: worst.Y, Value: math.Inf(1)}
			a.StdErr, a.Feasible = math.NaN(), false
			return a
		}
		values := heights(entries, output)
		if len(values) < 2 {
			a.Feasible = a.Feasible && c.Violation() == 0
			break
		}
		mean, deviation := moments(values)
		a.Worst[output].Value = mean
		if output == 0 {
			a.StdErr = math.Sqrt(deviation*deviation/float64(len(values)) + uncertainty)
		} else if !SurelyAtMost(values, 0) {
			a.Feasible = false
		}
	}
	a.Reached = a.Checked && a.Feasible && a.Worst[0].Value+float64(errors*a.StdErr) <= s.problem.Target
	return a
}

// sample spends some evaluations on some cases of a design, with fresh seeds that they share or not.
func (s *search) sample(c *contender, ys [][]float64, evaluations, upTo int, shared bool) (entries []*archive.Entry) {
	s.problem.Model.Sample(s.v.Random.Uint64(), max(1, evaluations/max(len(ys), 1)), shared)
	s.Allow(upTo, 0)
	for _, y := range ys {
		entries = append(entries, s.Blank(c.Design, y))
	}
	s.EvaluateAside(entries)
	return entries
}

// climbAfresh repeats the last steps to the worst case, on samples of some size.
func (s *search) climbAfresh(c *contender, size, upTo int, wide bool) []float64 {
	const narrowest = 1e-3
	s.problem.Model.Sample(s.v.Random.Uint64(), max(1, size), true)
	shared := s.freshContext(upTo)
	v := adversary.New(shared, c.Worst[0].Y, s.v.Random.Uint64())
	step := max(s.YStencil, narrowest)
	if wide {
		step *= 2
	}
	d := shared.Design(c.X)
	peak := v.Revalue(d, v.Known())[0]
	for range 2 {
		peak = v.Ascend(d, peak.WithStep(step), 0, 1)
		step /= 2
	}
	return peak.Y
}

// race returns the worst of the repeated climbs' ends and the rival peaks, and the mean
// square by which the repeats fall short of the best of them.
func (s *search) race(c *contender, repeats [][]float64, evaluations, upTo int) (worst []float64, uncertainty float64) {
	const rivals, apart = 3, 0.02
	ys := slices.Clone(repeats)
	for _, rival := range c.peaks {
		near := func(y []float64) bool { return s.Ys.Distance(y, rival.Y) < max(apart, s.YStencil) }
		if rival.Output == 0 && len(ys) < len(repeats)+rivals && !slices.ContainsFunc(ys, near) {
			ys = append(ys, rival.Y)
		}
	}
	entries := s.sample(c, ys, evaluations, upTo, true)
	winner := slices.MaxFunc(entries, func(a, b *archive.Entry) int {
		return cmp.Compare(adversary.Height(a, 0), adversary.Height(b, 0))
	})
	values := heights(entries[:len(repeats)], 0)
	for _, v := range values[min(1, len(values)):] {
		uncertainty += portable.Square(slices.Max(values)-v) / float64(len(repeats))
	}
	return winner.Y, uncertainty
}

// SurelyAtMost reports whether the mean of some samples lies two standard errors below a limit.
func SurelyAtMost(samples []float64, limit float64) bool {
	const errors = 2
	mean, deviation := moments(samples)
	return mean+errors*deviation/math.Sqrt(float64(len(samples))) <= limit
}
