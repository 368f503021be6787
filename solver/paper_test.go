package solver_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/solver"
)

// These tests follow the published algorithms by hand, and compare every point that is evaluated.

func trace(x0, y0 float64, s solver.GameSettings) string {
	var points []string
	_, _ = solver.MinMax(context.Background(), solver.Game{Func: func(x, y []float64) float64 {
		points = append(points, fmt.Sprintf("(%v,%v)", x[0], y[0]))
		return sq(x[0]) - sq(y[0]-1)
	}}, []float64{x0}, []float64{y0}, s)
	return strings.Join(points, " ")
}

// On x² - (y-1)² from (4, 0), y polls twice in each epoch, and then x takes one successful step.
func TestMinMaxFollowsAlgorithm2(t *testing.T) {
	s := solver.GameSettings{
		Min: solver.Search{Step: 0.5, Forcing: 0.1}, Max: solver.Search{Step: 0.25, Forcing: 0.1, Iterations: 2},
		Epochs: 2,
	}
	const first = "(4,0) (4,0.25) (4,-0.25) (4,0.75) (4,-0.25) " + // y succeeds at 0.25 and at 0.5
		"(5,0.75) (3,0.75) " // x starts at γσ₀, against the new y
		// y starts at σ₀ again, and x at γσ₁.
	if got, want := trace(4, 0, s), first+"(3,1) (3,0.5) (3,1.5) (3,0.5) (5,1) (1,1)"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	s.KeepMaxStep = true
	if got, want := trace(4, 0, s), first+"(3,1.75) (3,-0.25) (3,1.25) (3,0.25) (5,0.75) (1,0.75)"; got != want {
		t.Errorf("with KeepMaxStep:\ngot  %s\nwant %s", got, want)
	}
}

// A step of σ from x lowers x² by 2xσ - σ², which must exceed cσ².
func TestSufficientDecreaseIsStrictAndQuadratic(t *testing.T) {
	for forcing, want := range map[float64]float64{2.9: 2, 3: 3, 7: 3.5} {
		result, err := solver.Step(t.Context(), solver.Problem{Func: func(x []float64) float64 {
			return sq(x[0])
		}}, []float64{4}, solver.Settings{Search: solver.Search{Forcing: forcing}})
		if err != nil || result.X[0] != want {
			t.Errorf("c = %v leads to %v, want %v; %v", forcing, result.X, want, err)
		}
	}
}

// At σ = 0.5 and σ_f = 2, the factor σ_f²/σ⁴ is 64.
func TestSampleSizeHasBothTerms(t *testing.T) {
	for want, sampling := range map[int]solver.Sampling{
		1889: {Accuracy: 0.5, Confidence: 0.9, Deviation: 1},     // 64·2·log(40)/0.25 = 1888.7
		3068: {Accuracy: 0.5, Confidence: 0.99, Deviation: 1},    // 64·2·log(400)/0.25 = 3067.6
		4096: {Accuracy: 0.5, Confidence: 0.9, Deviation: 0.125}, // 64/0.125²
		473:  {},                                                 // ε_f = l_f = c/5 = 1, and p_f = 0.9
		500:  {Batch: 500},
		100:  {Cap: 100},
	} {
		got := 0
		sampling.Noise = 2
		result, err := solver.Minimize(t.Context(), solver.Problem{Mean: func(_ []float64, _ uint64, n int) float64 {
			got = n
			return 0
		}}, []float64{0},
			solver.Settings{Search: solver.Search{Step: 0.5, Forcing: 5, Iterations: 1, Sampling: sampling}})
		if err != nil || got != want || result.Capped != (want == 100) {
			t.Errorf("%+v: %d samples, want %d; capped %t; %v", sampling, got, want, result.Capped, err)
		}
	}
}

func TestAMeanLeavesOutFailedSamples(t *testing.T) {
	calls := 0
	result, err := solver.Minimize(t.Context(), solver.Problem{Sample: func([]float64, uint64) float64 {
		calls++
		return []float64{1, math.NaN(), 5, math.Inf(-1)}[calls%4]
	}}, []float64{0}, solver.Settings{Search: solver.Search{Iterations: 1, Sampling: solver.Sampling{Batch: 4}}})
	if err != nil || result.Value != 3 || result.Failures != 6 || result.Evaluations != 12 {
		t.Errorf("%+v, %v; want the mean 3, and 6 failures in 12 evaluations", result, err)
	}
}

// From 0 on |x - 1/2|, Algorithm 3 fails at the step sizes 2 and 1, and succeeds at 1/2.
func TestStepReportsEachPoll(t *testing.T) {
	var moved []bool
	result, err := solver.Step(t.Context(), solver.Problem{Func: func(x []float64) float64 {
		return math.Abs(x[0] - 0.5)
	}}, []float64{0}, solver.Settings{
		Search:   solver.Search{Forcing: 0.1},
		Callback: func(s solver.State) bool { moved = append(moved, s.Moved); return false },
	})
	if err != nil || result.X[0] != 0.5 || !slices.Equal(moved, []bool{false, false, true}) {
		t.Errorf("moved %v to %v, %v", moved, result.X, err)
	}
}

// On a slope every poll succeeds, so the steps are 1, 2, 4, and then the cap of 5.
func TestAStepCapOnlyLowersTheStep(t *testing.T) {
	result, err := solver.Minimize(t.Context(), solver.Problem{Func: func(x []float64) float64 {
		return -x[0]
	}}, []float64{0}, solver.Settings{
		Search: solver.Search{Forcing: 0.01, Iterations: 5, StepCap: func(int) float64 { return 5 }},
	})
	if err != nil || result.X[0] != 1+2+4+5+5 {
		t.Errorf("reached %v, %v", result.X, err)
	}
}

func TestAGameFarFromTheOriginHasNotDiverged(t *testing.T) {
	const far = 1e120
	game := solver.Game{Func: func(x, y []float64) float64 { return sq(x[0]-1) - sq(y[0]-2) + 0*x[1] }}
	result, err := solver.MinMax(t.Context(), game, []float64{0, far}, []float64{0}, solver.GameSettings{Epochs: 100})
	if err != nil || result.Status == solver.Diverged || math.Abs(result.X[0]-1) > 1e-3 {
		t.Errorf("%+v, %v", result, err)
	}
}
