package solver

import "github.com/dsminmax/dsminmax/internal/numeric/portable"

// Negative momentum steps back along a player's last move. With values alone that step could not be tested, so it
// is part of what the player polls: its loss plus a spring that pulls toward the running mean of its own points.

const (
	// springShare is the spring's stiffness as a share of c. A weaker one suits a worse condition, and is slower.
	springShare = 0.25
	// momentumRate is the share of the newest point in the running mean.
	momentumRate = 0.1
)

func momentum(own, _ *memory) {
	own.penalty = func(point []float64) (sum float64) {
		for i, v := range point {
			sum += portable.Square(v - own.mean[i])
		}
		return float64(springShare * own.Forcing * sum)
	}
}
