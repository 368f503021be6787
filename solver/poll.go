package solver

// paperPoll is the three steps that Algorithms 1 and 3 share.
type paperPoll struct{ set directionSet }

// directionSet is where a poll gets 𝒟 from: the solver's settings, or the objective.
type directionSet interface {
	// drawAt returns the directions for a poll around x, which are valid until the next call.
	drawAt(x []float64, sigma float64) []direction
}

func (paper paperPoll) poll(p *player) (successful bool) {
	if !p.estimateCentre() {
		return false
	}
	threshold := p.threshold(p.sigma)

	// 1. Offspring generation: xⁱ = x + σdⁱ for each dⁱ in 𝒟.
	offspring := p.leaving(paper.set.drawAt(p.x, p.sigma), p.sigma)

	// 2. Parent selection: x′ = argmin f_k(xⁱ).
	best, bestValue := p.bestTrial(offspring, threshold)

	// 3. Sufficient decrease: f_k(x′) < f_k(x_k) - ρ(σ_k).
	return p.accept(best, bestValue, threshold)
}

func (paperPoll) converged(p *player, successful bool) bool {
	return !successful && p.sigma < p.MinStep
}
