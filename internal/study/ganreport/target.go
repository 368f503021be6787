package ganreport

import (
	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/game/metric"
)

// Target is a distribution, with the scores of its own samples and of two controls.
type Target struct {
	Name              string
	Modes             int
	Floor, Even, Blob gan.Score
	truth             *metric.Cells
	// circles are the modes of a target that are narrower than a cell, and so hard to see.
	circles [][2]float64
}

// NewTarget returns the target of a game, scored on so many samples.
func NewTarget(name string, game gan.Setup, samples int) Target {
	const cell = 2.0 / (metric.Levels - 1)
	const width = cell * metric.Levels // of a map, whose outer cells are centred on ±1
	mixture := game.Mixture()
	t := Target{
		Name: name, Modes: len(mixture.Centres), truth: game.Truth(),
		Floor: game.Floor(samples, 0), Even: game.EvenSpread(samples, 0), Blob: game.Blob(samples, 0),
	}
	for _, c := range mixture.Centres {
		if mixture.StdDev < cell/2 {
			t.circles = append(t.circles, [2]float64{0.5 + c[0]/width, 0.5 + c[1]/width})
		}
	}
	return t
}

// control is a generator that has not been trained.
type control struct {
	name string
	gan.Score
}

func (t Target) controls() []control {
	return []control{{"an even spread", t.Even}, {"a blob", t.Blob}, {"true samples", t.Floor}}
}
