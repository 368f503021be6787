// Package worstcase is the schedule of the method behind solver.WorstCase. It decides
// who spends next, and which design is the answer. Its parts, each of which uses only
// those before it, are the packages archive, minimax, adversary, surrogate and descent.
package worstcase

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// Model is the user's function behind a budget.
type Model interface {
	archive.Model
	// Sample makes each value of a noisy function the mean of size observations, which
	// all points share or not.
	Sample(seed uint64, size int, shared bool)
}

// Evaluation is a point with its outputs: the objective, and then any constraints.
type Evaluation struct{ X, Y, Values []float64 }

// Problem is what a search is given.
type Problem struct {
	Model   Model
	Outputs int
	Xs, Ys  *localsearch.Box
	// Start has been evaluated. Earlier holds what earlier runs have paid for.
	Start   Evaluation
	Earlier []Evaluation
	// Incumbent is the answer of an earlier run, or nil. IncumbentChecked says that
	// it has been checked against the present range of y.
	Incumbent        []float64
	IncumbentChecked bool

	Seed uint64
	// Target is a worst case that is good enough, or -Inf.
	Target float64
	// Stall, if not zero, is the evaluations without a gain after which to conclude.
	Stall int
	// Batch is the number of points to propose at once. Zero adds none to what each step needs.
	Batch int
	// Notify is called with the answer so far, each time that it has changed or been checked.
	Notify func(Answer)
}

// search is one run on one archive.
type search struct {
	field
	pace
	problem Problem
	v       *adversary.Adversary
	// bar is the cases that a design must have faced to count as checked, after an earlier answer.
	bar int
}

// Solve searches an exact function for as long as the budget and the time allow.
func Solve(p Problem) Answer {
	s := newSearch(p, p.Seed)
	s.Add(p.Start.X, p.Start.Y, p.Start.Values)
	s.resume()
	s.run(math.MaxInt)
	return s.describe(s.answer())
}

func newSearch(p Problem, seed uint64) *search {
	shared := &adversary.Context{
		Archive: archive.New(p.Model, p.Outputs), Xs: p.Xs, Ys: p.Ys, Spreads: make([]float64, p.Outputs),
	}
	s := &search{
		problem: p, field: field{Context: shared}, v: adversary.New(shared, p.Start.Y, rng.Derive(seed, "global")),
	}
	s.measureSpreads()
	s.enter(s.Design(p.Start.X)).peaks = s.v.Known()
	return s
}

// run is the method, until so many evaluations have been used.
func (s *search) run(upTo int) {
	s.plan(upTo)
	s.open()
	endRestarts := s.fillBatches()
	for s.searching() {
		switch leader := s.leader(); {
		case s.Barred(leader.Design):
			s.seekSafety()
		case !leader.settled:
			s.exchange(leader)
		case leader.scrutiny < checked && s.checkIsDue(leader):
			s.check(leader)
		case s.polishIsDue(leader):
			s.polish(leader)
		default:
			s.restart(s.v)
		}
	}
	endRestarts()
	s.conclude()
}

// reached reports whether a checked answer meets the target.
func (s *search) reached() bool {
	return !math.IsInf(s.problem.Target, -1) && !s.rounds && s.certified(s.answer()) && s.meetsTarget(s.answer())
}

func (s *search) meetsTarget(c *contender) bool {
	return c.Standing().Class == archive.Feasible && c.Value() <= s.problem.Target
}

func (s *search) measureSpreads() {
	for output := range s.Spreads {
		s.Spreads[output] = s.Spread(output)
	}
}
