package surrogate

import (
	"cmp"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// Search evaluates, step by step, the design whose worst case the guess hopes to be
// least, in the case that it fears most.
type Search struct {
	v *adversary.Adversary
	*process
	// feared holds the cases, in shares of their ranges, that have been the worst of recent designs.
	feared [][]float64
	cases  []guessedCase // against which designs are guessed in this step
	best   []float64     // the design, in shares, with the least guessed worst case
	steps  int
	fitted []*archive.Entry // one for each point of the process
}

// guessedCase is a case with its factor of the kernel.
type guessedCase struct{ y, inY []float64 }

// mostPoints bounds the time of a fit, which grows as the cube of the points.
const mostPoints = 150

// Suits reports whether a Gaussian process can learn a problem from few evaluations.
func Suits(v *adversary.Adversary) bool {
	const mostDesign = 2 // with more variables, an exchange does better
	n, m := v.Xs.Dim(), v.Ys.Dim()
	return n <= mostDesign && v.Few() && m <= mostDesign && v.Xs.Bounded() && v.Ys.Bounded() && v.Ys.Listed() == 0 &&
		v.Outputs() == 1
}

// New spreads a few evaluations over both boxes, unless the archive has enough.
func New(v *adversary.Adversary) *Search {
	n, m := v.Xs.Dim(), v.Ys.Dim()
	sequence := localsearch.NewSequence(n+m, v.Random)
	var points []archive.Point
	for range 2*(n+m+1) - len(v.Entries()) {
		shares := sequence.Next(0)
		points = append(points, archive.Point{Design: v.Design(v.Xs.Place(shares[:n])), Y: v.Ys.Place(shares[n:])})
	}
	// If the first few meet a cliff, the rest are saved.
	first := min(len(points), n+m)
	for _, e := range v.Evaluate(points[:first]...) {
		if v.Danger(e.Design) != nil {
			points = nil
		}
	}
	v.Evaluate(points...)
	return &Search{v: v, process: newProcess(n, m)}
}

// refit conditions the process on the latest entries. It reports whether there is a guess.
func (s *Search) refit() bool {
	entries := s.v.Entries()
	entries = slices.DeleteFunc(slices.Clone(entries[max(0, len(entries)-mostPoints):]), (*archive.Entry).Failed)
	var points [][]float64
	for _, e := range entries {
		points = append(points, append(s.v.Xs.Shares(e.Design.X), s.v.Ys.Shares(e.Y)...))
	}
	values := s.warp(entries)
	if values == nil {
		return false
	}
	s.fitted, s.cases = entries, nil
	// The lengths need many steps at first, and later move slowly.
	const firstLessons, young, tries = 8, 50, 8
	lessons := 0
	switch {
	case s.steps == 0:
		lessons = firstLessons
	case len(points) < young || s.steps%2 == 0:
		lessons = 1
	}
	s.steps++
	for failures := 0; failures < tries; {
		if s.points != nil && len(s.lower) == len(s.points) && lessons > 0 {
			s.learn()
			lessons--
		}
		if !s.fit(points, values) {
			s.roughen()
			s.lower = nil
			failures++
		} else if lessons == 0 {
			return true
		}
	}
	return false
}

// warp returns the objective on a scale that is even near its usual values and
// logarithmic far from them. An unsafe case counts as worse than any other.
func (s *Search) warp(entries []*archive.Entry) []float64 {
	var sound []float64
	for _, e := range entries {
		if s.v.Sound(e) {
			sound = append(sound, e.Values[0])
		}
	}
	slices.Sort(sound)
	if len(sound) < 2 || sound[0] == sound[len(sound)-1] {
		return nil
	}
	least, most := sound[0], sound[len(sound)-1]
	const even = 0.4 // the share of the way to the median over which the scale is even
	unit := even * cmp.Or(sound[len(sound)/2]-least, most-least)
	values := make([]float64, len(entries))
	for i, e := range entries {
		values[i] = portable.Log(1 + (min(e.Values[0], most)-least)/unit)
		if !s.v.Sound(e) {
			values[i]++
		}
	}
	return values
}

func (s *Search) guessedCase(y []float64) guessedCase {
	c := guessedCase{y, make([]float64, len(s.points))}
	s.correlations(c.inY, y, s.split)
	return c
}

// guessedDesign is a design with its factor of the kernel, alone and times the weights.
type guessedDesign struct{ inX, weighted []float64 }

func (s *Search) guessedDesign(x []float64) guessedDesign {
	d := guessedDesign{make([]float64, len(s.points)), make([]float64, len(s.points))}
	s.correlations(d.inX, x, 0)
	for i, w := range s.weights {
		d.weighted[i] = w * d.inX[i]
	}
	return d
}

// hope is a design's worst case, if each of the worst cases is so many standard deviations
// better than guessed. It may stop at any value that is at least cutoff.
func (s *Search) hope(x []float64, optimism, cutoff float64) float64 {
	d := s.guessedDesign(x)
	means := make([]float64, len(s.cases))
	for j, c := range s.cases {
		means[j] = s.guess(d.weighted, c.inY)
	}
	if optimism == 0 {
		return slices.Max(means)
	}
	const doubted = 3 // cases; each costs as much as all the means
	worst := math.Inf(-1)
	for range doubted {
		j := slices.Index(means, slices.Max(means))
		if means[j] <= worst && optimism > 0 || worst >= cutoff {
			break
		}
		worst = max(worst, means[j]-float64(optimism*s.uncertainty(d.inX, s.cases[j].inY)))
		means[j] = math.Inf(-1)
	}
	return worst
}

// improve is a random local search in a box's unit cube, with a step that adapts. f may stop at a cutoff.
func (s *Search) improve(
	box *localsearch.Box, start []float64, radius float64, tries int, f func(at []float64, cutoff float64) float64,
) []float64 {
	const grow, shrink = 1.6, 0.8
	best, least := start, f(start, math.Inf(1))
	direction := make([]float64, len(start))
	for try := range tries {
		if try%2 == 0 {
			s.v.Random.Direction(direction)
		} else {
			portable.Scale(direction, -1)
		}
		at := slices.Clone(best)
		portable.AddScaled(at, radius, direction)
		at = box.Shares(box.Place(at))
		if value := f(at, least); value < least {
			best, least = at, value
			radius *= grow
			portable.Scale(direction, -1) // so that the next try goes on the same way
		} else {
			radius *= shrink
		}
	}
	return best
}

// hopeful returns the design with the least hope, from the best one and from some random ones.
func (s *Search) hopeful(optimism float64, draws int) []float64 {
	f := func(x []float64, cutoff float64) float64 { return s.hope(x, optimism, cutoff) }
	start, least := s.best, math.Inf(1)
	if start != nil {
		least = f(start, least)
	}
	for range draws {
		x := s.v.Xs.Shares(s.v.Xs.Random(s.v.Entries()[0].Design.X, 1, false, s.v.Random))
		if value := f(x, least); value < least || start == nil {
			start, least = x, value
		}
	}
	const radius, triesPerVariable = 0.03, 12
	return s.improve(s.v.Xs, start, radius, triesPerVariable*len(start), f)
}

// fearful returns the case of a design that is worst if it is so many standard deviations worse than guessed.
func (s *Search) fearful(x []float64, pessimism float64) []float64 {
	d := s.guessedDesign(x)
	fear := func(c guessedCase) float64 {
		if pessimism == 0 {
			return s.guess(d.weighted, c.inY)
		}
		return s.guess(d.weighted, c.inY) + float64(pessimism*s.uncertainty(d.inX, c.inY))
	}
	start, most := s.cases[0].y, math.Inf(-1)
	for _, c := range s.cases {
		if value := fear(c); value > most {
			start, most = c.y, value
		}
	}
	const radius, triesPerVariable = 0.02, 10
	return s.improve(s.v.Ys, start, radius, triesPerVariable*len(start), func(y []float64, _ float64) float64 {
		return -fear(s.guessedCase(y))
	})
}

// fear adds a case to those that are tried on every design.
func (s *Search) fear(y []float64) {
	const most, same = 14, 0.004
	s.feared = slices.DeleteFunc(s.feared, func(old []float64) bool {
		gap := slices.Clone(old)
		portable.AddScaled(gap, -1, y)
		return portable.Norm(gap) < same
	})
	s.feared = append(s.feared[max(0, len(s.feared)+1-most):], y)
	s.cases = append(s.cases, s.guessedCase(y))
}

// Refit fits the process, and solves the min-max problem on its mean, by exchanging cases.
// It reports whether there is a guess.
func (s *Search) Refit() bool {
	if !s.refit() {
		return false
	}
	const perVariable, exchanges, draws = 12, 2, 20
	s.v.Corners()
	s.cases = nil
	for _, y := range s.v.Samples(perVariable * s.v.Ys.Dim()) {
		s.cases = append(s.cases, s.guessedCase(s.v.Ys.Shares(y)))
	}
	for _, y := range s.feared {
		s.cases = append(s.cases, s.guessedCase(y))
	}
	for round := range exchanges {
		if s.best != nil {
			s.fear(s.fearful(s.best, 0))
		}
		s.best = s.hopeful(0, draws*(1-round))
	}
	return true
}

// Step makes one evaluation. progress runs from 0 to 1, as the search turns from
// exploring to refining. It reports whether the guess has had something new to try.
func (s *Search) Step(progress float64) bool {
	if !s.Refit() {
		return false
	}
	// Every other step refines the best guess, and so do all near the end. The boldness is in standard deviations.
	const draws, firstOptimism, pessimism, refining = 30, 1.5, 1.3, 0.85
	x := s.best
	if optimism := firstOptimism * (1 - progress/refining); optimism > 0 && s.steps%2 == 1 {
		x = s.hopeful(optimism, draws)
	}
	before := len(s.v.Entries())
	d := s.v.Design(s.v.Xs.Place(x))
	s.v.At(d, s.v.Ys.Place(s.fearful(x, pessimism)))
	if len(s.v.Entries()) == before { // the guess is sure of a point that is known
		s.v.At(d, s.v.Samples(1)...)
	}
	return len(s.v.Entries()) > before
}

// TryBest evaluates the design with the least guessed worst case, at the cases that are guessed to be its peaks.
func (s *Search) TryBest() {
	if s.Refit() {
		s.v.Revalue(s.v.Design(s.v.Xs.Place(s.best)), s.peaks(s.best))
		s.Refit()
	}
}

// Safest returns the design whose worst case is least if it is a standard deviation worse than
// guessed, among those that have been evaluated, with its guessed peaks. It is nil if there is no guess.
func (s *Search) Safest() (safest *archive.Design, peaks []adversary.Peak) {
	if s.cases == nil || len(s.lower) != len(s.points) {
		return nil, nil
	}
	least := math.Inf(1)
	for i, point := range s.points {
		d := s.fitted[i].Design
		if d.Worst[0].Y == nil || s.v.Danger(d) != nil {
			continue
		}
		if worst := s.hope(point[:s.split], -1, least); worst < least {
			safest, least = d, worst
		}
	}
	if safest == nil {
		return nil, nil
	}
	return safest, s.peaks(s.v.Xs.Shares(safest.X))
}

// peaks returns the cases that are guessed to be worst for a design, one for each of its variables and one more.
func (s *Search) peaks(x []float64) (peaks []adversary.Peak) {
	const apart = 0.06
	s.fear(s.fearful(x, 0))
	d := s.guessedDesign(x)
	worstFirst := func(a, b guessedCase) int {
		return cmp.Compare(s.guess(d.weighted, b.inY), s.guess(d.weighted, a.inY))
	}
	for _, c := range slices.SortedStableFunc(slices.Values(s.cases), worstFirst) {
		y := s.v.Ys.Place(c.y)
		near := func(p adversary.Peak) bool { return s.v.Ys.Distance(p.Y, y) < apart }
		if len(peaks) <= len(x) && !slices.ContainsFunc(peaks, near) {
			peaks = append(peaks, s.v.NewPeak(0, y))
		}
	}
	return peaks
}
