// Package descent proposes better designs near a given one.
//
// An Exchange steps to the best design under planes for the worst cases. A Polish is a
// direct search on the worst case itself, which is slower, but which no kink misleads.
// An SQP solves a problem with constraints for a few fixed cases. A Player starts the
// first two, and finds a design from which to restart, or one that is safe.
package descent

import (
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

// Player is the minimising player of one line of search.
type Player struct {
	// Adversary answers its moves.
	Adversary *adversary.Adversary

	archive *archive.Archive
	scale   *archive.Scale
	xs, ys  *localsearch.Box
	random  *rng.Source
	sparse  bool // whether a case has been seen to depend on at most half of the design's variables
}

// NewPlayer returns a player and its adversary, which knows the case y.
func NewPlayer(
	a *archive.Archive, scale *archive.Scale, xs, ys *localsearch.Box, y []float64, random *rng.Source,
) *Player {
	return &Player{
		Adversary: adversary.New(a, scale, xs.Dim(), ys, y, random),
		archive:   a, scale: scale, xs: xs, ys: ys, random: random,
	}
}

// Fork returns the player of another line of search on the same archive.
func (p *Player) Fork(y []float64, random *rng.Source) *Player {
	fork := *p
	fork.Adversary = p.Adversary.Fork(y, random)
	fork.random = random
	return &fork
}
