package poisoning

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/numeric/features"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/solver"
)

// The setting of Liu et al.
const (
	// Reach bounds each entry of δ.
	Reach = 2.0
	// Penalty times ‖θ‖² is added to the learner's mean log-loss.
	Penalty = 1e-3
	// MainRate is the fraction of the training rows that they poison.
	MainRate = 0.1

	syntheticRows, syntheticFeatures = 1000, 100
	labelNoise                       = 1e-3
	// Of so many parts of a table, so many test the learner.
	Parts, testParts = 10, 3
	// Overlap is the test rows over the training rows.
	Overlap = float64(testParts) / (Parts - testParts)
	// FewestParts is what a table with a rare class must still allow.
	FewestParts = 3
)

// Sample is some rows with their classes.
type Sample struct {
	Rows     [][]float64
	Positive []bool
}

func (s *Sample) add(row []float64, positive bool) {
	s.Rows = append(s.Rows, row)
	s.Positive = append(s.Positive, positive)
}

// Task is a table in two parts. The training rows are in random order, and δ is
// added to the first Poisoned of them.
type Task struct {
	Train, Test Sample
	Poisoned    int
	// Intercept gives the learner one, as the last entry of θ. It has no penalty.
	Intercept bool
	// Fixed marks the features that δ leaves alone, since a shift would give them impossible values.
	Fixed []bool
	// Scaling has standardized the rows of a table, and Order is each training row's place in that table.
	Scaling features.Scaling
	Order   []int
	// Domains, which only a table has, keep each poisoned value one that could stand in it.
	Domains []Domain
}

// Seed returns the seed of table i. All methods and rates have it in common.
func Seed(base uint64, i int) uint64 { return rng.Derive(base, "table", results.Int(i)) }

// Synthetic draws standard normal rows, whose class is the sign of their noisy sum.
func Synthetic(seed uint64) Task {
	random := rng.New(rng.Derive(seed, "rows"))
	var k Task
	for i := range syntheticRows {
		row := make([]float64, syntheticFeatures)
		sum := 0.0
		for c := range row {
			row[c] = random.Normal()
			sum += row[c]
		}
		part := &k.Train
		if i%Parts < testParts {
			part = &k.Test
		}
		part.add(row, sum+float64(labelNoise*random.Normal()) > 0)
	}
	return k
}

// FromTable splits a user's table, and standardises it by the training rows, so that
// δ may reach as many standard deviations as on the synthetic one.
func FromTable(t data.Table, seed uint64) (Task, error) {
	parts := min(Parts, t.MostFolds())
	folds, err := t.Folds(parts, rng.Derive(seed, "folds"))
	if err != nil {
		return Task{}, err
	}
	order := make([]int, len(folds))
	for i := range order {
		order[i] = i
	}
	rng.New(rng.Derive(seed, "order")).Shuffle(order)
	k := Task{Intercept: true, Fixed: twoValued(t.Rows), Domains: DomainsOf(t.Rows)}
	for _, i := range order {
		if folds[i] < max(parts*testParts/Parts, 1) {
			k.Test.add(t.Rows[i], t.Positive[i])
			continue
		}
		k.Train.add(t.Rows[i], t.Positive[i])
		k.Order = append(k.Order, i)
	}
	moments := features.MomentsOf(k.Train.Rows)
	k.Scaling = moments.Standard()
	for _, sample := range []*Sample{&k.Train, &k.Test} {
		sample.Rows = moments.Impute(sample.Rows)
		k.Scaling.Apply(sample.Rows)
	}
	return k, nil
}

// twoValued marks the features with at most two values, such as those of a one-hot encoded column.
func twoValued(rows [][]float64) []bool {
	marks := make([]bool, len(rows[0]))
	for c := range marks {
		var values []float64
		for i := 0; i < len(rows) && len(values) <= 2; i++ {
			if v := rows[i][c]; !math.IsNaN(v) && !slices.Contains(values, v) {
				values = append(values, v)
			}
		}
		marks[c] = len(values) <= 2
	}
	return marks
}

// Parameters is the length of θ.
func (k Task) Parameters() int {
	if k.Intercept {
		return k.Features() + 1
	}
	return k.Features()
}

// Bounds is the box of δ.
func (k Task) Bounds() solver.Bounds {
	box := solver.Bounds{Lower: make([]float64, k.Features()), Upper: make([]float64, k.Features())}
	for c := range box.Lower {
		if k.Fixed == nil || !k.Fixed[c] {
			box.Lower[c], box.Upper[c] = -Reach, Reach
		}
	}
	return box
}

// split returns the weights in θ, and its intercept, which is zero if it has none.
func split(theta []float64, features int) (weights []float64, intercept float64) {
	if len(theta) > features {
		intercept = theta[features]
	}
	return theta[:features], intercept
}

// Poisoning returns the task in which a fraction of the training rows is poisoned.
func (k Task) Poisoning(rate float64) Task {
	k.Poisoned = int(math.Round(rate * float64(len(k.Train.Rows))))
	return k
}

// Features is the length of a row, and of δ.
func (k Task) Features() int { return len(k.Train.Rows[0]) }

// Apply returns the training rows as the learner gets them.
func (k Task) Apply(delta []float64) Sample {
	rows := slices.Clone(k.Train.Rows)
	for i := range k.Poisoned {
		rows[i] = slices.Clone(rows[i])
		portable.AddScaled(rows[i], 1, delta)
		for c := range k.Domains {
			if delta[c] != 0 {
				rows[i][c] = (k.Shifted(i, c, delta) - k.Scaling.Shift[c]) / k.Scaling.Unit[c]
			}
		}
	}
	return Sample{rows, k.Train.Positive}
}

// Shifted returns a poisoned value of a table, in its own unit.
func (k Task) Shifted(row, column int, delta []float64) float64 {
	standardized := k.Train.Rows[row][column] + delta[column]
	return k.Domains[column].Nearest(k.Scaling.Shift[column] + float64(standardized*k.Scaling.Unit[column]))
}
