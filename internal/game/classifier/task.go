package classifier

import (
	"fmt"
	"math"
	"strconv"

	"github.com/dsminmax/dsminmax/data"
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
	m := MomentsOf(k.Train.Rows)
	k.Train.Rows = m.Apply(k.Train.Rows, p.Standardize)
	k.Test.Rows = m.Apply(k.Test.Rows, p.Standardize)
	return k
}

// Moments holds each feature's mean and standard deviation, without missing values.
type Moments struct{ Mean, Deviation []float64 }

// MomentsOf returns the moments of some rows.
func MomentsOf(rows [][]float64) Moments {
	n := len(rows[0])
	m := Moments{make([]float64, n), make([]float64, n)}
	counts := make([]float64, n)
	for _, row := range rows { // Welford's method, which is exact for a constant feature
		for c, v := range row {
			if !math.IsNaN(v) {
				counts[c]++
				before := v - m.Mean[c]
				m.Mean[c] += before / counts[c]
				m.Deviation[c] += float64(before * (v - m.Mean[c]))
			}
		}
	}
	for c, squares := range m.Deviation {
		m.Deviation[c] = 1
		if squares > 0 {
			m.Deviation[c] = math.Sqrt(squares / counts[c])
		}
	}
	return m
}

// Apply returns a copy of rows with means in place of missing values, standardised if asked.
func (m Moments) Apply(rows [][]float64, standardize bool) [][]float64 {
	out := make([][]float64, len(rows))
	for i, row := range rows {
		out[i] = make([]float64, len(row))
		for c, v := range row {
			if math.IsNaN(v) {
				v = m.Mean[c]
			}
			if standardize {
				v = (v - m.Mean[c]) / m.Deviation[c]
			}
			out[i][c] = v
		}
	}
	return out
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
	return nn.Net{
		{In: len(k.Train.Rows[0]), Out: k.Hidden, Activation: nn.Leaky, Slope: k.Protocol.Slope},
		{In: k.Hidden, Out: 1},
	}
}

// start returns the initial weights.
func (k Task) start() []float64 {
	net := k.net()
	spreads := []nn.Spread{{Weight: 1, Bias: 1}, {Weight: 1, Bias: 1}}
	for i := 0; i < len(net) && k.Protocol.Initial != 0; i++ {
		spreads[i] = nn.Spread{Weight: k.Protocol.Initial * math.Sqrt(float64(net[i].In))}
	}
	theta := net.Init(rng.New(k.StartSeed), spreads...)
	if k.Scale != 0 {
		portable.Scale(theta, k.Scale)
	}
	return theta
}
