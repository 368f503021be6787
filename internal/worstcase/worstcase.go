// Package worstcase is the method behind solver.WorstCase. Its main loop is [search.run], and each of
// the loop's steps has a file. They join these parts, each of which uses only those before it:
//
//   - localsearch and minimax are plain optimisers;
//   - archive holds every evaluation, and the budget;
//   - adversary searches for the worst case of one design;
//   - surrogate and descent propose designs;
//   - contender ranks and checks the designs that may become the answer;
//   - schedule divides the budget;
//   - noise measures and estimates a noisy function.
//
// A part is handed only what it needs. Only this package can move the budget, and the schedule evaluates nothing.
package worstcase

import (
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
	"github.com/dsminmax/dsminmax/internal/worstcase/noise"
)

// Evaluation is a point with its outputs: the objective, and then any constraints.
type Evaluation struct{ X, Y, Values []float64 }

// Problem is what a search is given.
type Problem struct {
	Model   noise.Model
	Outputs int
	Noisy   bool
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

func (p Problem) variables() int { return p.Xs.Dim() + p.Ys.Dim() }

// Solve searches for as long as the budget and the time allow.
func Solve(p Problem) Answer {
	if p.Noisy {
		return solveNoisy(p)
	}
	s := resume(p, p.Seed)
	s.keepReserve()
	s.open()
	how := s.run()
	return s.describe(s.pool.Answer(), how)
}
