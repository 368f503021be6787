package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// Minimize is Algorithm 1 of the paper, Direct-search. It polls the points
// x + σd, moves to the best if that lowers the objective by more than cσ², and
// then multiplies σ by γ. Otherwise it divides σ by γ.
//
// If the objective is noisy and the search has no settings for its polls, Minimize turns to
// stochastic approximation, as [MinMax] does.
//
// The paper runs a fixed number of iterations. Minimize also stops at a least
// step size, at the budget, and when the callback or the context says so.
func Minimize(ctx context.Context, problem Problem, x0 []float64, settings Settings) (Result, error) {
	return runAlone(ctx, problem, x0, settings, func(p *player, after hook) Status {
		if p.game.noisy() && p.Forcing == 0 && p.leavesPolls(p.polls) {
			p.fitAxes()
			p.oracle.reserveFresh()
		}
		return p.directSearch(after)
	})
}

// directSearch is Algorithm 1.
func (p *player) directSearch(after hook) Status {
	for k := 0; p.Iterations == 0 || k < p.Iterations; k++ {
		successful := p.poller.poll(p)
		switch {
		case successful:
			p.sigma = min(p.sigmaMax, p.Gamma*p.sigma)
		case p.oracle.halted():
			return p.oracle.halt
		default:
			p.sigma /= p.Gamma
		}
		if status := p.ended(after, successful); status != 0 {
			return status
		}
	}
	return IterationLimit
}

// hook is called after each iteration of a search that runs alone.
type hook func(successful bool) (stop bool)

// ended returns the reason to stop after an iteration, or zero.
func (p *player) ended(after hook, successful bool) Status {
	switch {
	case after != nil && after(successful):
		return Stopped
	case p.poller.converged(p, successful), p.adaptive.nearEnough(successful):
		return Converged
	}
	return 0
}

// capStep applies the step-size schedule for an iteration or epoch.
func (p *player) capStep(iteration int) {
	if p.StepCap == nil {
		return
	}
	limit := p.StepCap(iteration)
	if !(limit > 0) {
		p.oracle.err = fmt.Errorf("solver: StepCap(%d) is %v; it must be positive", iteration, limit)
		p.oracle.halt = Stopped
		return
	}
	p.sigmaMax = min(p.MaxStep, limit)
	p.sigma = min(p.sigma, p.sigmaMax)
}

// runAlone runs Algorithm 1 or 3 with no opponent.
func runAlone(
	ctx context.Context, problem Problem, x0 []float64, s Settings, algorithm func(*player, hook) Status,
) (Result, error) {
	game := problem.game()
	search, searchErr := s.Search.resolve("Search", len(x0))
	o, oracleErr := newOracle(ctx, s.Budget, s.Workers, search.Iterations)
	if err := cmp.Or(game.checkObjective(), problem.Bounds.check("x", x0), searchErr, oracleErr,
		search.checkSupply("Search", problem.Polls)); err != nil {
		return Result{}, err
	}
	if err := o.track(game, x0, nil); err != nil {
		return Result{}, err
	}
	p := newPlayer(o, game, search, side{x0, problem.Bounds, problem.Polls}, rng.At(s.Seed, 0))
	state := State{X: p.x}
	p.capStep(0)
	status := algorithm(p, func(successful bool) bool {
		state = State{
			X: p.answer(), Value: p.value, Step: p.sigma, Moved: successful, Iterations: state.Iterations + 1,
			Evaluations: o.used,
		}
		stop := false
		if s.Callback != nil {
			stop = s.Callback(state)
			o.trail.noteAll()
		}
		if state.Iterations != search.Iterations {
			p.capStep(state.Iterations)
		}
		return stop
	})
	state.Value, state.Step = p.value, p.sigma
	stdErr := 0.0
	if q, ok := p.poller.(*noisyPoll); ok {
		var value float64
		value, stdErr = o.estimateAfresh(&game, q.mean, nil, p.random.Uint64())
		if !math.IsNaN(value) {
			state.Value = value
		}
	}
	result, err := o.finish(state, status)
	result.StdErr = stdErr
	result.Stalled = (result.Status == BudgetSpent || result.Status == IterationLimit) && p.stalled()
	return result, err
}
