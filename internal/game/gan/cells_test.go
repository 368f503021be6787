package gan

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// discrete returns a small game with an argmax head and steps of rank one.
func discrete() (g *game, x, y []float64) {
	return gentle(func(s *Setup) {
		s.Head, s.RankOne, s.Aids, s.L2, s.L2D, s.Width = Argmax, true, NoAids(), 0.01, 0.02, 20
	})
}

// Direct search asks for the values, so that the cells see every kind of step that they have a shortcut for.
func TestCellsGiveTheValuesOfTheRows(t *testing.T) {
	g, x, y := discrete()
	p := newOffer(g, x).problem(x, y, 1)
	rows, _, _ := discrete()
	calls := 0
	compare := func(byCells, byRows func(x, y []float64) float64) func(x, y []float64) float64 {
		return func(x, y []float64) float64 {
			got := byCells(x, y)
			copy(rows.generator.pass.Input.Data, g.generator.pass.Input.Data)
			copy(rows.real.Input.Data, g.real.Input.Data)
			rows.generator.pass.Invalidate()
			rows.real.Invalidate()
			if want := byRows(x, y); math.Abs(got-want) > 1e-5 {
				t.Fatalf("value %d is %v by cells and %v by rows", calls, got, want)
			}
			calls++
			return got
		}
	}
	p.Value, p.MinLoss = compare(p.Value, rows.value), compare(p.MinLoss, rows.generatorLoss)
	endEpoch := p.EndEpoch
	p.EndEpoch = func(x, y []float64) {
		endEpoch(x, y)
		rows.discriminator.Load(y)
		rows.discriminator.PowerIterate()
	}
	if _, err := methods.Play(t.Context(), methods.Named("ds").Candidates(Traits)[0], p, methods.Curve{}); err != nil {
		t.Fatal(err)
	}
	if calls < 100 {
		t.Errorf("only %d values were compared", calls)
	}
}

// BenchmarkDiscrete runs direct search on the narrow ring, with the values computed cell by cell or row by row.
func BenchmarkDiscrete(b *testing.B) {
	row, _ := tuning.Committed("gan").Chosen(tuning.Key{Problem: "printed narrow", Method: "ds"}, tuning.BestLoss)
	var r Recipe
	if err := json.Unmarshal([]byte(row.Settings), &r); err != nil {
		b.Fatal(err)
	}
	r.Game.Epochs = 2000
	for _, by := range []string{"cells", "rows"} {
		b.Run(by, func(b *testing.B) {
			for b.Loop() {
				x, y := r.Game.start(rng.New(1))
				o := newOffer(newGame(r.Game, x, y, 1), x)
				if by == "rows" {
					o.values = o.game
				}
				played, err := methods.Play(b.Context(), r.Settings, o.problem(x, y, 1), methods.Curve{})
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(played.Values), "evaluations")
			}
		})
	}
}
