package classifier

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/numeric/features"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// Task is one fold of a table, ready for a method.
type Task struct {
	Training
	Protocol    Protocol
	Lambda      float64
	Train, Test Sample
	// Seed is the run's own. StartSeed gives the initial weights, which Scale
	// multiplies unless it is zero.
	Seed, StartSeed uint64
	Scale           float64
}

// Sample is some rows, ready for a classifier.
type Sample struct {
	Rows     [][]float64
	Positive []bool
	Index    []int // of each row in the table
}

// Split is a table dealt into folds, with the seed behind that.
type Split struct {
	Training
	examples data.Table
	folds    []int
	seed     uint64
}

// Split deals a table into stratified folds.
func (t Training) Split(examples data.Table, seed uint64) (Split, error) {
	if t.Validate && t.Folds < 3 {
		return Split{}, fmt.Errorf("-validate needs at least 3 folds, not %d", t.Folds)
	}
	folds, err := examples.Folds(t.Folds, rng.Derive(seed, "folds"))
	return Split{t, examples, folds, seed}, err
}

// Task returns a fold for the run with the given key. As in the paper, all methods
// and folds start from the same weights. With a scale, each fold has its own draw.
func (s Split) Task(p Protocol, lambda, scale float64, fold int, key []string) Task {
	k := Task{
		Training: s.Training, Protocol: p, Lambda: lambda, Scale: scale, Seed: rng.Derive(s.seed, key...),
		StartSeed: rng.Derive(s.seed, "start", p.Name),
	}
	if scale != 0 {
		k.StartSeed = rng.Derive(k.StartSeed, strconv.FormatFloat(scale, 'g', -1, 64), strconv.Itoa(fold))
	}
	scored := fold
	if s.Validate {
		scored = (fold + 1) % s.Folds
	}
	for i, own := range s.folds {
		part := &k.Train
		if own == scored {
			part = &k.Test
		} else if own == fold {
			continue
		}
		part.Rows = append(part.Rows, s.examples.Rows[i])
		part.Positive = append(part.Positive, s.examples.Positive[i])
		part.Index = append(part.Index, i)
	}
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
	case k.Protocol.Standardize:
		scaling = m.Standard()
	case k.Protocol.UnitRange:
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
		labels[i] = positive != k.Protocol.Swapped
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
	if k.Protocol.Convex != 0 {
		return nn.Net{{In: len(k.Train.Rows[0]), Out: 1}}
	}
	return nn.Net{
		{In: len(k.Train.Rows[0]), Out: k.Hidden, Activation: nn.Leaky, Slope: k.Protocol.Slope},
		{In: k.Hidden, Out: 1},
	}
}

// start returns the initial weights.
func (k Task) start() []float64 {
	net := k.net()
	random := rng.New(k.StartSeed)
	var spreads []nn.Spread
	for _, layer := range net {
		spreads = append(spreads, k.Protocol.spread(layer))
	}
	theta := net.Init(random, spreads...)
	for i := 0; i < len(net) && k.Protocol.Normal != 0; i++ {
		for unit := range slices.Chunk(net.Part(theta, i), net[i].In+1) {
			for j := 1; j < len(unit); j++ {
				unit[j] = k.Protocol.Normal * random.Normal()
			}
		}
	}
	if k.Scale != 0 {
		portable.Scale(theta, k.Scale)
	}
	return theta
}

// spread is the range of a layer's uniform initial values.
func (p Protocol) spread(l nn.Layer) nn.Spread {
	switch {
	case p.Normal != 0:
		return nn.Spread{}
	case p.Initial != 0:
		return nn.Spread{Weight: p.Initial * math.Sqrt(float64(l.In))}
	case p.Glorot:
		return nn.Spread{Weight: math.Sqrt(float64(6*l.In) / float64(l.In+l.Out))}
	}
	return nn.Spread{Weight: 1, Bias: 1}
}
