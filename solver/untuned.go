package solver

// This file is not in the paper. It chooses the polls of a player in MinMax who has no settings.

// leastHelped is the number of variables from which on a player gets the search step. With
// fewer, a poll along the axes is as good.
const leastHelped = 3

// help gives the search step and the metric to each player of an exact zero-sum game whose
// polls are left to the solver. It reports to whom.
//
// A poll along the axes costs 2n evaluations and moves one variable, so with many of them a
// search gets nowhere. The search step moves them all. Where a full metric fits, the
// directions also turn, so that it can learn valleys that no axis follows.
func (s *GameSettings) help(g Game, n, m int) (helpMin, helpMax bool) {
	if g.noisy() || g.MinLoss != nil || s.Min.Forcing != 0 || s.Variant != 0 {
		return false, false
	}
	return g.XPolls == nil && s.Min.help(n), g.YPolls == nil && s.Max.help(m)
}

// fitsAxes reports whether both players get the poll of approximation.go, or without noise that of parabolas.go.
func (s *GameSettings) fitsAxes(g Game) bool {
	adapts := g.noisy() && g.MinLoss == nil && s.Min.Forcing == 0 && s.Max.Forcing == 0
	return (adapts || s.Variant != 0) && s.Min.leavesPolls(g.XPolls) && s.Max.leavesPolls(g.YPolls)
}

// leavesPolls reports whether a search leaves its polls and its samples to the solver.
func (s Search) leavesPolls(polls PollSet) bool {
	return polls == nil && s.Directions == Coordinates && !s.FirstSuccess && !s.Metric && !s.SearchStep &&
		s.Sampling.Noise == 0 && s.Sampling.Batch <= 1 && s.Sampling.Sharing != PerEpoch
}

// fitAxes gives a player that poll.
func (p *player) fitAxes() {
	p.poller, p.adaptive = newParabolaPoll(p), adaptation{}
	if p.game.noisy() {
		p.poller = newNoisyPoll(p)
	}
}

func (s *Search) help(n int) bool {
	if n < leastHelped || s.Forcing != 0 || s.Directions != Coordinates || s.FirstSuccess || s.Metric || s.SearchStep {
		return false
	}
	s.SearchStep, s.Metric = true, true
	if n <= mostFull {
		s.Directions = RotatedCoordinates
	}
	return true
}

// keepAxes lets a player who has been given rotated directions go back to the axes at times.
func (p *player) keepAxes(helped bool) {
	if l, ok := p.poller.(*learner); ok && helped && p.Directions == RotatedCoordinates {
		l.axes = newStandardSet(Search{}, len(p.x), nil)
	}
}

// followSearchStep shortens the step size after a search step that was shorter, where c
// adapts. Success alone would keep it so long that the pairs measure nothing near x.
func (p *player) followSearchStep(length float64) {
	const mostShrink = 4
	if p.adaptive.on {
		p.sigma = max(min(p.sigma, length/p.Gamma), p.sigma/mostShrink, p.MinStep)
	}
}
