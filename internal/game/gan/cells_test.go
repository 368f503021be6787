package gan

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// discrete returns a small game with an argmax head and steps of rank one.
func discrete() (g *networks, x, y []float64) {
	return gentle(func(s *Setup) {
		s.Head, s.RankOne, s.L2, s.L2D, s.Width = Argmax, true, 0.01, 0.02, 20
	})
}

// mixed polls with every kind of direction that the game has.
func mixed() *methods.DirectSearch {
	search := func(kinds int) methods.Search {
		ones := slices.Repeat([]float64{1}, kinds)
		return methods.Search{Step: 0.2, Forcing: 1e-6, Polls: 8, Pairs: 2, Weight: ones, Scale: ones}
	}
	return &methods.DirectSearch{Min: search(generatorKinds), Max: search(discriminatorKinds)}
}

// Direct search asks for the values, so that the game sees every kind of step that it has a shortcut for.
func TestShortcutsGiveTheValuesOfTheRows(t *testing.T) {
	continuous := func() (*networks, []float64, []float64) {
		return gentle(func(s *Setup) {
			s.Width, s.Orthogonal, s.WhitePolls = 20, true, [2]float64{0.1, 0.1}
		})
	}
	for _, newNetworks := range []func() (*networks, []float64, []float64){discrete, continuous, inClasses} {
		for _, settings := range []methods.Solver{methods.Named("ds").Candidates(Game{}.Traits())[0], mixed()} {
			g, x, y := newNetworks()
			if search := settings.(*methods.DirectSearch); g.Classes {
				settings = &methods.Guided{DirectSearch: *search}
			}
			p := newOracle(g, x).problem(x, y, 1)
			rows, _, _ := newNetworks()
			calls := 0
			compare := func(byShortcut, byRows func(x, y []float64) float64) func(x, y []float64) float64 {
				return func(x, y []float64) float64 {
					got := byShortcut(x, y)
					copy(rows.generated.Input.Data, g.generated.Input.Data)
					copy(rows.real.Input.Data, g.real.Input.Data)
					rows.generated.Invalidate()
					rows.real.Invalidate()
					if want := byRows(x, y); math.Abs(got-want) > 1e-5 {
						t.Fatalf("%s: value %d is %v by its shortcut and %v by rows", g.Head, calls, got, want)
					}
					calls++
					return got
				}
			}
			p.Value, p.MinLoss = compare(p.Value, rows.value), compare(p.MinLoss, rows.minLoss)
			endEpoch := p.EndEpoch
			p.EndEpoch = func(x, y []float64) {
				endEpoch(x, y)
				rows.discriminator.Load(y)
				rows.discriminator.PowerIterate()
			}
			if _, err := methods.Play(t.Context(), settings, p, methods.Curve{}); err != nil || calls < 100 {
				t.Errorf("%d values were compared; %v", calls, err)
			}
		}
	}
}

func TestAnEpochWhosePollsAllFailIsNotCountedAsStepped(t *testing.T) {
	g, _, _ := discrete()
	for forcing, want := range map[float64]float64{1e-9: 1, 1e12: 0} {
		settings := mixed()
		settings.Min.Forcing = forcing
		result, err := Game{Setup: g.Setup, Samples: 100}.train(t.Context(), settings, nil, 1)
		if err != nil || result.stepped != want {
			t.Errorf("at c = %v the fraction is %v; %v", forcing, result.stepped, err)
		}
	}
}

func TestTheBatchGrowsAndItsSamplesAreCounted(t *testing.T) {
	g, _, _ := gentle(func(s *Setup) { s.Batch, s.FinalBatch, s.Epochs = 64, 256, 300 })
	if got := []int{g.batchAt(0), g.batchAt(2.0 / 3), g.batchAt(1)}; !slices.Equal(got, []int{64, 128, 256}) {
		t.Errorf("the batches are %v", got) // their inverses lie on a line
	}
	rows := 0
	for epoch := range g.Epochs {
		rows += g.batchAt(float64(epoch) / 300)
	}
	result, err := Game{Setup: g.Setup, Samples: 100}.train(t.Context(), methods.PlainGDA(1e-3), nil, 1)
	if err != nil || result.last().samples != 2*rows {
		t.Errorf("two gradients in each epoch take %d samples, want %d; %v", result.last().samples, 2*rows, err)
	}
}

func TestWhitenedWeightsGiveUncorrelatedOutputs(t *testing.T) {
	g, x, y := gentle(func(s *Setup) { s.Batch = 512 })
	g.judgeFake(x, y)
	hidden, w := g.generated.Hidden(0), newWhitener(g.Width, 1e-12)
	w.observe(hidden, nil)
	outputs := mat.NewDense(hidden.Rows, g.Width+1, nil)
	for column := range g.Width + 1 {
		weights := make([]float64, g.Width+1)
		weights[column] = 1
		w.apply(weights)
		for row := range hidden.Rows {
			sum := weights[0]
			for unit, weight := range weights[1:] {
				sum += weight * float64(hidden.At(row, unit))
			}
			outputs.Set(row, column, sum/math.Sqrt(float64(hidden.Rows)))
		}
	}
	var moments mat.Dense
	moments.Mul(outputs.T(), outputs)
	if !mat.EqualApprox(&moments, mat.NewDiagDense(g.Width+1, slices.Repeat([]float64{1}, g.Width+1)), 1e-4) {
		t.Errorf("the second moments are\n%.3f", mat.Formatted(&moments))
	}
}

// BenchmarkDiscrete runs direct search on the narrow ring, with the values computed cell by cell or row by row.
func BenchmarkDiscrete(b *testing.B) {
	text, _ := os.ReadFile("../../study/ganstudy/recipes/narrow-ds.json")
	var r struct {
		Game     Setup
		Settings *methods.DirectSearch
	}
	if err := json.Unmarshal(text, &r); err != nil {
		b.Fatal(err)
	}
	r.Game.Epochs = 2000
	for _, by := range []string{"cells", "rows"} {
		b.Run(by, func(b *testing.B) {
			for b.Loop() {
				x, y := r.Game.start(rng.New(1))
				o := newOracle(newNetworks(r.Game, x, y, 1), x)
				p := o.problem(x, y, 1)
				if by == "rows" {
					o.values, p.Polls = o.networks, nil
				}
				played, err := methods.Play(b.Context(), r.Settings, p, methods.Curve{})
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(played.Values), "evaluations")
			}
		})
	}
}
