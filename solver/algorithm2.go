package solver

import (
	"context"
)

// MinMax is Algorithm 2 of the paper, Min-Max-Direct-search. In each epoch it
// maximises over y by Algorithm 1 and then takes one successful step in x by
// Algorithm 3.
//
// It reaches a first-order Nash equilibrium if the objective is smooth, if -f
// satisfies the Polyak-Łojasiewicz condition in y, and if Min.Forcing is large
// enough to outweigh y's response to a step of x (Theorem 7). An equilibrium need
// not be the min over x of the max over y; [WorstCase] looks for that.
//
// With both players' Forcing set, this is the paper's algorithm. Nobody knows in
// advance how large is enough, so an unset Min.Forcing finds that out as it goes.
// Unless Max.MinStep is set, each search for y is then only as accurate as it must be. If the
// objective is exact, a player with three variables or more and no settings for its polls
// then gets [Search.Metric] and [Search.SearchStep] too. If it is noisy, each player takes one step
// of stochastic approximation in an epoch, and the answer is a mean of the later points. Where no
// setting gives a length, each variable is measured in about a quarter of its range, and so is State.Step.
//
// Beyond the paper, the run ends as [Converged] when neither player can move, and
// [Result] says if the players were circling or running away.
func MinMax(ctx context.Context, game Game, x0, y0 []float64, settings GameSettings) (Result, error) {
	m, err := newMatch(ctx, game, x0, y0, settings)
	if err != nil {
		return Result{}, err
	}
	for t := 0; settings.Epochs == 0 || t < settings.Epochs; t++ {
		m.beginEpoch(t)

		// y_t = Direct-search(-f(x_{t-1}, ·), y_{t-1})
		maxStatus := m.max.directSearch(nil)
		m.handOver(m.max, m.min)
		m.adapt()

		// x_t, σ_t = One-Step-Direct-search(f(·, y_t), x_{t-1}, σ_{t-1})
		minStatus := m.min.oneStep(nil)
		m.handOver(m.min, m.max)

		if status := m.endEpoch(maxStatus, minStatus); status != 0 {
			return m.finish(status)
		}
	}
	return m.finish(IterationLimit)
}
