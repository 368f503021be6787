package worstcase

import (
	"cmp"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
)

// nearestFailures is the number of other designs' failures that an answer must have faced to count as checked.
// It faces the others as far as the budget goes.
const nearestFailures = 12

// failures returns up to so many cases in which other designs violate a constraint most, those of the nearest first.
func (s *search) failures(d *archive.Design, most int) (ys [][]float64) {
	const sameCase = 1e-3 // of the range
	type failure struct {
		distance float64
		y        []float64
	}
	var all []failure
	for _, other := range s.archive.Violators() {
		for _, worst := range other.Worst[1:] {
			if worst.Value > 0 {
				all = append(all, failure{s.problem.Xs.Distance(d.X, other.X), worst.Y})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b failure) int { return cmp.Compare(a.distance, b.distance) })
	for _, f := range all {
		if len(ys) < most && !slices.ContainsFunc(ys,
			func(y []float64) bool { return s.problem.Ys.Distance(y, f.y) < sameCase }) {
			ys = append(ys, f.y)
		}
	}
	return ys
}

// faceFailures tries a design in those cases, until it fails too.
func (s *search) faceFailures(d *archive.Design, most int) {
	for _, y := range s.failures(d, most) {
		if d.Violation() == 0 && !s.budget.Halted() {
			s.archive.At(d, y)
		}
	}
}

// hasFacedFailures reports whether a design has failed, or has met the nearest failures of others.
func (s *search) hasFacedFailures(d *archive.Design) bool {
	unknown := func(y []float64) bool { return !s.archive.Knows(d, y) }
	return d.Violation() > 0 || !slices.ContainsFunc(s.failures(d, nearestFailures), unknown)
}

// spare is the values that only the last look at the answer may spend.
func (s *search) spare() int {
	if len(s.archive.Violators()) == 0 || len(s.problem.Xs.Movable()) == 0 {
		return 0
	}
	const share = 50
	return min(s.schedule.Budget()/share, nearestFailures*nearestFailures)
}

// lastLook has the answer face all failures of other designs, some of which came after its check.
// What is left of the spare values goes to fresh cases. If the answer falls, the next best has its turn.
func (s *search) lastLook(how ending) {
	s.budget.Allow(s.end, 0)
	s.budget.Revive()
	for before := -1; s.spare() > 0 && s.problem.Model.Used() != before; {
		before = s.problem.Model.Used()
		s.recallFeasible()
		s.faceFailures(s.pool.Answer().Design, s.budget.Left()+nearestFailures)
		if !how.stalled && !how.exhausted && !s.reached() && s.budget.Left() <= s.spare() {
			s.archive.At(s.pool.Answer().Design, s.adversary.Sampler.Next((s.budget.Left()+1)/2)...)
		}
	}
	s.notify()
}

// widestGap estimates how far a y can lie from all the cases that a design has faced, as a share of the range.
func (s *search) widestGap(d *archive.Design) (widest float64) {
	probes := 500
	if !s.adversary.Few() { // nearly any point is then far from them
		probes = 10
	}
	var faced [][]float64
	for _, e := range s.archive.Entries() {
		if e.Design == d && !e.Failed() {
			faced = append(faced, e.Y)
		}
	}
	// The probes are independent. An even sequence would be a shifted copy of the cases, and would miss their gaps.
	random := rng.New(0)
	for range probes {
		probe := s.problem.Ys.Random(s.problem.Start.Y, 1, false, random)
		nearest := math.Inf(1)
		for i := 0; i < len(faced) && nearest > widest; i++ {
			nearest = min(nearest, s.problem.Ys.Distance(probe, faced[i]))
		}
		widest = max(widest, nearest)
	}
	return min(widest, 1)
}
