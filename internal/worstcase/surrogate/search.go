package surrogate

import (
	"cmp"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// Search evaluates, step by step, the design whose worst case the guess hopes to be
// least, in the case that it fears most.
type Search struct {
	archive *archive.Archive
	xs, ys  *localsearch.Box
	sampler *adversary.Sampler
	random  *rng.Source

	process *process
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
func Suits(xs, ys *localsearch.Box, outputs int) bool {
	const most = 2 // variables of each player; with more, an exchange does better
	return xs.Dim() <= most && ys.Dim() <= most && xs.Bounded() && ys.Bounded() && ys.Listed() == 0 && outputs == 1
}

// New spreads a few evaluations over both boxes, unless the archive has enough.
func New(a *archive.Archive, xs, ys *localsearch.Box, sampler *adversary.Sampler, random *rng.Source) *Search {
	n, m := xs.Dim(), ys.Dim()
	sequence := localsearch.NewSequence(n+m, random)
	var points []archive.Point
	for range 2*(n+m+1) - len(a.Entries()) {
		shares := sequence.Next(0)
		points = append(points, archive.Point{Design: a.Design(xs.Place(shares[:n])), Y: ys.Place(shares[n:])})
	}
	// If the first few meet a cliff, the rest are saved.
	first := min(len(points), n+m)
	for _, e := range a.Evaluate(points[:first]...) {
		if a.Danger(e.Design) != nil {
			points = nil
		}
	}
	a.Evaluate(points...)
	return &Search{archive: a, xs: xs, ys: ys, sampler: sampler, random: random, process: newProcess(n, m)}
}

// MeetsCliffs reports whether so many points are unsafe, or have failed, that a process cannot learn the function.
func (s *Search) MeetsCliffs() bool {
	const oneIn = 4
	unsound := 0
	for _, e := range s.archive.Entries() {
		if !s.archive.Sound(e) {
			unsound++
		}
	}
	return oneIn*unsound > len(s.archive.Entries())
}

// refit conditions the process on the latest entries. It reports whether there is a guess.
func (s *Search) refit() bool {
	entries := s.archive.Entries()
	entries = slices.DeleteFunc(slices.Clone(entries[max(0, len(entries)-mostPoints):]), (*archive.Entry).Failed)
	var points [][]float64
	for _, e := range entries {
		points = append(points, append(s.xs.Shares(e.Design.X), s.ys.Shares(e.Y)...))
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
		if s.process.points != nil && len(s.process.lower) == len(s.process.points) && lessons > 0 {
			s.process.learn()
			lessons--
		}
		if !s.process.fit(points, values) {
			s.process.roughen()
			s.process.lower = nil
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
		if s.archive.Sound(e) {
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
		if !s.archive.Sound(e) {
			values[i]++
		}
	}
	return values
}

func (s *Search) guessedCase(y []float64) guessedCase {
	c := guessedCase{y, make([]float64, len(s.process.points))}
	s.process.correlations(c.inY, y, s.process.split)
	return c
}

// guessedDesign is a design with its factor of the kernel, alone and times the weights.
type guessedDesign struct{ inX, weighted []float64 }

func (s *Search) guessedDesign(x []float64) guessedDesign {
	d := guessedDesign{make([]float64, len(s.process.points)), make([]float64, len(s.process.points))}
	s.process.correlations(d.inX, x, 0)
	for i, w := range s.process.weights {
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
		means[j] = s.process.guess(d.weighted, c.inY)
	}
	if optimism == 0 {
		return slices.Max(means)
	}
	const examined = 3 // cases; each costs as much as all the means
	worst := math.Inf(-1)
	for range examined {
		j := slices.Index(means, slices.Max(means))
		if means[j] <= worst && optimism > 0 || worst >= cutoff {
			break
		}
		worst = max(worst, means[j]-float64(optimism*s.process.uncertainty(d.inX, s.cases[j].inY)))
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
			s.random.Direction(direction)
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
		x := s.xs.Shares(s.xs.Random(s.archive.Entries()[0].Design.X, 1, false, s.random))
		if value := f(x, least); value < least || start == nil {
			start, least = x, value
		}
	}
	const radius, triesPerVariable = 0.03, 12
	return s.improve(s.xs, start, radius, triesPerVariable*len(start), f)
}

// fearful returns the case of a design that is worst if it is so many standard deviations worse than guessed.
func (s *Search) fearful(x []float64, pessimism float64) []float64 {
	d := s.guessedDesign(x)
	fear := func(c guessedCase) float64 {
		if pessimism == 0 {
			return s.process.guess(d.weighted, c.inY)
		}
		return s.process.guess(d.weighted, c.inY) + float64(pessimism*s.process.uncertainty(d.inX, c.inY))
	}
	start, most := s.cases[0].y, math.Inf(-1)
	for _, c := range s.cases {
		if value := fear(c); value > most {
			start, most = c.y, value
		}
	}
	const radius, triesPerVariable = 0.02, 10
	return s.improve(s.ys, start, radius, triesPerVariable*len(start), func(y []float64, _ float64) float64 {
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
	s.sampler.Rewind()
	s.cases = nil
	for _, y := range s.sampler.Next(perVariable * s.ys.Dim()) {
		s.cases = append(s.cases, s.guessedCase(s.ys.Shares(y)))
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
	before := len(s.archive.Entries())
	d := s.archive.Design(s.xs.Place(x))
	s.archive.At(d, s.ys.Place(s.fearful(x, pessimism)))
	if len(s.archive.Entries()) == before { // the guess is sure of a point that is known
		s.archive.At(d, s.sampler.Next(1)...)
	}
	return len(s.archive.Entries()) > before
}

// TryBest evaluates the design with the least guessed worst case, at the cases that are guessed to be its peaks.
func (s *Search) TryBest() {
	if s.Refit() {
		s.archive.At(s.archive.Design(s.xs.Place(s.best)), s.peaks(s.best)...)
		s.Refit()
	}
}

// Safest returns the design whose worst case is least if it is a standard deviation worse than
// guessed, among those that have been evaluated, with its guessed peaks. It is nil if there is no guess.
func (s *Search) Safest() (safest *archive.Design, peaks [][]float64) {
	if s.cases == nil || len(s.process.lower) != len(s.process.points) {
		return nil, nil
	}
	least := math.Inf(1)
	for i, point := range s.process.points {
		d := s.fitted[i].Design
		if d.Worst[0].Y == nil || s.archive.Danger(d) != nil {
			continue
		}
		if worst := s.hope(point[:s.process.split], -1, least); worst < least {
			safest, least = d, worst
		}
	}
	if safest == nil {
		return nil, nil
	}
	return safest, s.peaks(s.xs.Shares(safest.X))
}

// peaks returns the cases that are guessed to be worst for a design, one for each of its variables and one more.
func (s *Search) peaks(x []float64) (peaks [][]float64) {
	const apart = 0.06
	s.fear(s.fearful(x, 0))
	d := s.guessedDesign(x)
	worstFirst := func(a, b guessedCase) int {
		return cmp.Compare(s.process.guess(d.weighted, b.inY), s.process.guess(d.weighted, a.inY))
	}
	for _, c := range slices.SortedStableFunc(slices.Values(s.cases), worstFirst) {
		y := s.ys.Place(c.y)
		near := func(peak []float64) bool { return s.ys.Distance(peak, y) < apart }
		if len(peaks) <= len(x) && !slices.ContainsFunc(peaks, near) {
			peaks = append(peaks, y)
		}
	}
	return peaks
}
