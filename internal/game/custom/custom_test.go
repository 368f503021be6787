package custom

import (
	"cmp"
	"context"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/solver"
)

func open(t *testing.T, d Definition) (Game, error) {
	g := Game{Name: "test", Budget: 3000, source: lend(d)}
	return g, g.use(t.Context(), g.examine)
}

// saddle has its equilibrium at x = 0.8·unit and y = 0.4, and the worst case (x/unit - 1)² + (x/unit)²/4.
func saddle(unit, height float64) Definition {
	return Definition{
		X: methods.Player{
			Start: []float64{3 * unit}, Bounds: solver.Bounds{Lower: []float64{0}, Upper: []float64{5 * unit}},
		},
		Y: methods.Player{Start: []float64{0}},
		F: func(x, y []float64, _ uint32) float64 {
			return height * (portable.Square(x[0]/unit-1) + x[0]/unit*y[0] - y[0]*y[0])
		},
		GradX: func(grad, x, y []float64, _ uint32) { grad[0] = height * (2*(x[0]/unit-1) + y[0]) / unit },
		GradY: func(grad, x, y []float64, _ uint32) { grad[0] = height * (x[0]/unit - 2*y[0]) },
	}
}

func TestTheCandidatesSuitAnyScaleAndTheScoreIsTheWorstCase(t *testing.T) {
	for _, c := range [][2]float64{{1, 1}, {1e-5, 1e8}, {1e6, 1e-7}} {
		g, err := open(t, saddle(c[0], c[1]))
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range []string{"ds", "gda", "adam", "extragradient", "multistep", "zo-gda", "ds-metric"} {
			candidates, best := methods.Named(name).Candidates(g.Traits()), math.Inf(1)
			for _, candidate := range candidates {
				if score, _ := g.Trial(t.Context(), candidate, game.Run{}); score.Loss < best {
					best = score.Loss
				}
			}
			if len(candidates) != 8 || math.Abs(best/c[1]-0.2) > 0.01 {
				t.Errorf("%s at the scales %v: the best of %d candidates has %v", name, c, len(candidates), best/c[1])
			}
		}
	}
}

func TestAFaultyDefinitionIsNamed(t *testing.T) {
	calls := 0.0
	for want, spoil := range map[string]func(*Definition){
		"grad_x is not": func(d *Definition) { d.GradX = saddle(1, 1.05).GradX },
		"grad_y is not": func(d *Definition) { d.GradY = saddle(1, -1).GradY },
		"outside":       func(d *Definition) { d.X.Start = []float64{6} },
		"at the start":  func(d *Definition) { d.F = func(_, _ []float64, _ uint32) float64 { return math.NaN() } },
		"argument seed": func(d *Definition) { d.F = func(_, _ []float64, _ uint32) float64 { calls++; return calls } },
	} {
		d := saddle(1, 1)
		spoil(&d)
		if _, err := open(t, d); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTheManualShowsAGameThatIsListed(t *testing.T) {
	example, _ := os.ReadFile("dirac.go")
	manual, _ := os.ReadFile("../../../docs/your-game.md")
	_, definition, _ := strings.Cut(string(example), ")\n\n")
	if _, err := Open(t.Context(), "dirac", "", 0); err != nil || !strings.Contains(string(manual), definition) {
		t.Errorf("docs/your-game.md must show dirac.go; %v", err)
	}
}

// BenchmarkValue times a value of a game in Python. python/benchmark.py has that of the same function alone.
func BenchmarkValue(b *testing.B) {
	b.Setenv("PYTHONPATH", "../../../python")
	python := cmp.Or(os.Getenv("PYTHON"), "python3")
	g, err := Open(b.Context(), "mine", python+" -B ../../../python/examples/bilinear_game.py", time.Minute)
	if err != nil {
		b.Skip(err)
	}
	_ = g.use(b.Context(), func(_ context.Context, d Definition) error {
		for b.Loop() {
			d.F(d.X.Start, d.Y.Start, 0)
		}
		return nil
	})
}
