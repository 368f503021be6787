package solver

// An optimistic player polls its own loss against where the opponent is heading: beyond the opponent's point,
// and away from the running mean of its points.

const (
	// lead is how far beyond, as a share of the distance from that mean.
	lead = 1
	// optimismRate is the share of the newest point in the running mean.
	optimismRate = 0.2
)

func optimism(own, opponent *memory) {
	for i, v := range opponent.x {
		own.forecast[i] = opponent.bounds.clip(i, v+float64(lead*(v-opponent.mean[i])))
	}
	own.other = own.forecast
}
