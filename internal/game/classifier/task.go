package classifier

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/numeric/features"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Task is one fold of a game, ready for a method.
type Task struct {
	Game
	Train, Test Sample
	// Seed is the run's own, and StartSeed gives the initial weights.
	Seed, StartSeed uint64
}

// Sample is some rows, ready for a classifier.
type Sample struct {
	Rows     [][]float64
	Positive []bool
	Index    []int // of each row in the table
}

// Deal returns the stratified fold of each row.
func (g Game) Deal(seed uint64) ([]int, error) {
	return g.Examples.Folds(g.Folds, rng.Derive(seed, "folds"))
}

// Task returns a fold for the run that has some names. As in the paper, all methods
// and folds start from the same weights. With a scale, each fold has its own draw.
func (g Game) Task(seed uint64, fold int, names []string) (Task, error) {
	folds, err := g.Deal(seed)
	if err != nil {
		return Task{}, err
	}
	k := Task{Game: g, Seed: rng.Derive(seed, names...), StartSeed: rng.Derive(seed, "start", g.Configuration.Name)}
	if g.Scale != 0 {
		k.StartSeed = rng.Derive(k.StartSeed, results.Number(g.Scale), results.Int(fold))
	}
	k.fill(folds, fold)
	return k, nil
}

// fill gives the task its rows.
func (k *Task) fill(folds []int, fold int) {
	scored := fold
	if k.Validate {
		scored = (fold + 1) % k.Folds
	}
	for i, own := range folds {
		switch own {
		case scored:
			k.Test.add(k.Examples, i)
		case fold:
		default:
			k.Train.add(k.Examples, i)
		}
	}
	k.scaleFeatures()
}

func (s *Sample) add(examples data.Table, i int) {
	s.Rows = append(s.Rows, examples.Rows[i])
	s.Positive = append(s.Positive, examples.Positive[i])
	s.Index = append(s.Index, i)
}

// onAllRows returns the task that trains on the whole table. Its test error means nothing.
func (k Task) onAllRows() Task {
	k.Train, k.Test = Sample{}, Sample{}
	for i := range k.Examples.Rows {
		k.Train.add(k.Examples, i)
	}
	k.Test.add(k.Examples, 0)
	k.scaleFeatures()
	return k
}

// scaleFeatures fills in and scales both samples, by the training rows alone.
func (k *Task) scaleFeatures() {
	m := features.MomentsOf(k.Train.Rows)
	k.Train.Rows = m.Impute(k.Train.Rows)
	k.Test.Rows = m.Impute(k.Test.Rows)
	var scaling features.Scaling
	switch {
	case k.Configuration.Standardize:
		scaling = m.Standard()
	case k.Configuration.UnitRange:
		scaling = features.UnitRange(k.Train.Rows)
	default:
		return
	}
	scaling.Apply(k.Train.Rows)
	scaling.Apply(k.Test.Rows)
}

// labels reports for each training row whether the network's output should be 1.
func (k Task) labels() []bool {
	labels := make([]bool, len(k.Train.Positive))
	for i, positive := range k.Train.Positive {
		labels[i] = positive != k.Configuration.Swapped
	}
	return labels
}

func (s Sample) matrix() nn.Matrix {
	m := nn.NewMatrix(len(s.Rows[0]), len(s.Rows))
	for i, row := range s.Rows {
		for c, v := range row {
			m.Set(i, c, float32(v))
		}
	}
	return m
}

func (k Task) net() nn.Net {
	if k.Configuration.Convex != 0 {
		return nn.Net{{In: len(k.Train.Rows[0]), Out: 1}}
	}
	return nn.Net{
		{In: len(k.Train.Rows[0]), Out: k.Hidden, Activation: nn.Leaky, Slope: k.Configuration.Slope},
		{In: k.Hidden, Out: 1},
	}
}

// start returns the initial weights.
func (k Task) start() []float64 {
	net := k.net()
	random := rng.New(k.StartSeed)
	var spreads []nn.Spread
	for _, layer := range net {
		spreads = append(spreads, k.Configuration.spread(layer))
	}
	theta := net.Init(random, spreads...)
	for i := 0; i < len(net) && k.Configuration.Normal != 0; i++ {
		for unit := range slices.Chunk(net.Part(theta, i), net[i].In+1) {
			for j := 1; j < len(unit); j++ {
				unit[j] = k.Configuration.Normal * random.Normal()
			}
		}
	}
	if k.Scale != 0 {
		portable.Scale(theta, k.Scale)
	}
	return theta
}

// spread is the range of a layer's uniform initial values.
func (p Configuration) spread(l nn.Layer) nn.Spread {
	switch {
	case p.Normal != 0:
		return nn.Spread{}
	case p.Glorot:
		return nn.Spread{Weight: math.Sqrt(float64(6*l.In) / float64(l.In+l.Out))}
	}
	return nn.Spread{Weight: 1, Bias: 1}
}
