package solver

import "context"

// Step is Algorithm 3 of the paper, One-Step-Direct-search. It multiplies the
// step size by γ and polls, dividing it by γ after each failure, until a poll
// succeeds. The result holds the new point and the step size that reached it.
//
// As published, the algorithm never returns from a stationary point. Step then
// returns x0, with the status [Converged].
func Step(ctx context.Context, problem Problem, x0 []float64, settings Settings) (Result, error) {
	return runAlone(ctx, problem, x0, settings, (*player).oneStep)
}

// oneStep is Algorithm 3.
func (p *player) oneStep(after hook) Status {
	p.sigma = min(p.Gamma*p.sigma, p.sigmaMax)
	p.turn.gained = 0
	for k := 0; p.Iterations == 0 || k < p.Iterations; k++ {
		if p.poller.poll(p) {
			p.ended(after, true)
			return Succeeded
		}
		if p.oracle.halted() {
			return p.oracle.halt
		}
		p.sigma /= p.Gamma
		if status := p.ended(after, false); status != 0 {
			return status
		}
	}
	return IterationLimit
}
