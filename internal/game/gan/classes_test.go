package gan

import (
	"encoding/json"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/numeric/stripes"
)

func classStart(s *Setup) {
	s.Head, s.Classes, s.Width, s.Batch, s.Spread = Argmax, true, 20, 512, [3]float64{0, 0, 1}
}

func inClasses() (g *networks, x, y []float64) { return gentle(classStart) }

func TestTheClassStartMakesEveryCategoryEquallyOften(t *testing.T) {
	g, x, _ := inClasses()
	var margins [2][metric.Levels]float64
	for i, row := range g.score(x, 102_000, 1).Counts {
		for j, count := range row {
			margins[0][i] += count
			margins[1][j] += count
		}
	}
	for _, margin := range margins {
		if least, most := slices.Min(margin[:]), slices.Max(margin[:]); least < 1000 || most > 3000 {
			t.Errorf("a category has %v samples and another %v, where each is due 2,000", least, most)
		}
	}
}

// The discriminator still gets each category's coordinate, as in the paper. So a shuffle of the categories
// is one of the generator's outputs, and the guidance must then be that shuffle of itself.
func TestGuidanceNeverUsesTheOrderOfTheCategories(t *testing.T) {
	random := rng.New(3)
	order, shuffle := stripes.NewOrder(metric.Levels, random), stripes.NewOrder(metric.Levels, random)
	shuffled := func(values []float64) []float64 {
		moved := make([]float64, len(values))
		for k, v := range values {
			moved[shuffle[k]] = v
		}
		return moved
	}
	other := slices.Clone(order)
	for rank, k := range order {
		other[rank] = shuffle[k]
	}
	scores, plain, got := make([]float64, metric.Levels), make([]float64, metric.Levels), make([]float64, metric.Levels)
	random.Direction(scores)
	other.Tilt(got, shuffled(order.Even()), shuffled(scores))
	order.Tilt(plain, order.Even(), scores)
	if !floats.EqualApprox(got, shuffled(plain), 1e-12) || floats.Norm(plain, 2) == 0 {
		t.Errorf("the direction is %v, and for shuffled categories %v", plain, got)
	}
}

// The generator's outputs are shuffled. The discriminator still gets each category's coordinate, as in the paper.
func TestGuidedSearchLearnsARingWhoseCategoriesAreShuffled(t *testing.T) {
	text, _ := os.ReadFile("../../study/ganstudy/recipes/wide-ds-guided.json")
	var r struct {
		Game     Setup
		Settings *methods.Guided
	}
	if err := json.Unmarshal(text, &r); err != nil {
		t.Fatal(err)
	}
	r.Game.Epochs /= 2
	x, y := r.Game.start(rng.New(1))
	random, size := rng.New(2), r.Game.Width+1
	for logits := range slices.Chunk(r.Game.generator().Part(x, projection), metric.Levels*size) {
		before := slices.Clone(logits)
		for k, other := range stripes.NewOrder(metric.Levels, random) {
			copy(logits[k*size:][:size], before[other*size:])
		}
	}
	problem := newOracle(newNetworks(r.Game, x, y, 1), x).problem(x, y, 1)
	played, err := methods.Play(t.Context(), r.Settings, problem, methods.Curve{})
	if err != nil {
		t.Fatal(err)
	}
	// A single Gaussian has 0.62.
	if distance := metric.Hellinger(r.Game.score(played.X, 50_000, 1).Counts, r.Game.Truth()); distance > 0.3 {
		t.Errorf("the distance is %v", distance)
	}
}

func TestOneHotInputsHaveOneCategoryForEachVariable(t *testing.T) {
	g, x, y := gentle(func(s *Setup) { s.Head, s.OneHot = Sampled, true })
	g.Relax(0.5)
	g.judgeFake(x, y)
	for row := range g.rows {
		for unit := range g.fake.Input.Units {
			want := metric.Nearest(float64(g.points.At(row, unit/metric.Levels))) == unit%metric.Levels
			if got := g.fake.Input.At(row, unit); (got == 1) != want || got != 0 && got != 1 {
				t.Fatalf("row %d has %v in unit %d", row, got, unit)
			}
		}
	}
}
