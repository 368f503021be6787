package solver_test

import (
	"math"
	"slices"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/solver"
)

func bowl(x []float64) float64 {
	return total(len(x), func(i int) float64 { return float64(i+1) * sq(x[i]-1) })
}

// The trace is worked out by hand from Algorithm 1, for f = (x-1)², c = 0.5 and σ_max = 3.
func TestMinimizeFollowsAlgorithm1(t *testing.T) {
	var got [][2]float64
	result, err := solver.Minimize(t.Context(), solver.Problem{Func: bowl}, []float64{7}, solver.Settings{
		Search:   solver.Search{Step: 1, MaxStep: 3, Forcing: 0.5, Iterations: 5},
		Callback: func(s solver.State) bool { got = append(got, [2]float64{s.X[0], s.Step}); return false },
	})
	want := [][2]float64{{6, 2}, {4, 3}, {1, 3}, {1, 1.5}, {1, 0.75}}
	if err != nil || !slices.Equal(got, want) || result.Status != solver.IterationLimit || result.Evaluations != 11 {
		t.Errorf("got %v and %+v, %v; want %v in 11 evaluations", got, result, err, want)
	}
}

// From x = 2, a step of 1 lowers f by exactly cσ², which is not enough.
func TestStepFollowsAlgorithm3(t *testing.T) {
	result, err := solver.Step(t.Context(), solver.Problem{Func: bowl}, []float64{2},
		solver.Settings{Search: solver.Search{Step: 2, Forcing: 1}})
	if err != nil || result.Status != solver.Succeeded || result.X[0] != 1.5 || result.Step != 0.5 ||
		result.Iterations != 4 {
		t.Errorf("got %+v, %v; want σ = 4, 2 and 1 to fail, and 0.5 to succeed", result, err)
	}
	result, err = solver.Step(t.Context(), solver.Problem{Func: bowl}, []float64{1}, solver.Settings{})
	if err != nil || result.Status != solver.Converged || result.X[0] != 1 {
		t.Errorf("at a stationary point: %+v, %v", result, err)
	}
}

func TestEveryPollSetConverges(t *testing.T) {
	for kind := solver.Coordinates; kind <= solver.RandomSigns; kind++ {
		for _, first := range []bool{false, true} {
			search := solver.Search{Directions: kind, Pairs: 4, FirstSuccess: first}
			result, err := solver.Minimize(t.Context(), solver.Problem{Func: bowl}, []float64{4.1, -2.3, 0.7, 9},
				solver.Settings{Search: search})
			if err != nil || result.Status != solver.Converged || result.Value > 1e-12 {
				t.Errorf("kind %d, first success %t: %+v, %v", kind, first, result, err)
			}
		}
	}
}

func TestFirstSuccessStopsThePoll(t *testing.T) {
	for first, want := range map[bool]int{false: 7, true: 2} {
		result, _ := solver.Minimize(t.Context(), solver.Problem{Func: bowl}, []float64{-5, -5, -5},
			solver.Settings{Search: solver.Search{Iterations: 1, FirstSuccess: first}})
		if result.Evaluations != want {
			t.Errorf("first success %t: %d evaluations, want %d", first, result.Evaluations, want)
		}
	}
}

// The max player's best reply is y = x, which leaves (x-1)² + x²: least at x = 1/2.
func quadraticGame(x, y []float64) float64 { return sq(x[0]-1) + 2*x[0]*y[0] - sq(y[0]) }

func TestMinMaxFindsTheSaddle(t *testing.T) {
	for _, keep := range []bool{false, true} {
		result, err := solver.MinMax(t.Context(), solver.Game{Func: quadraticGame}, []float64{4.3}, []float64{-3},
			solver.GameSettings{Min: solver.Search{Forcing: 2}, KeepMaxStep: keep})
		if err != nil || result.Status != solver.Converged || math.Hypot(result.X[0]-0.5, result.Y[0]-0.5) > 1e-6 ||
			result.Value != quadraticGame(result.X, result.Y) {
			t.Errorf("keep %t: %+v, %v", keep, result, err)
		}
	}
}

func TestMinLossAndStepCapSteerX(t *testing.T) {
	game := solver.Game{Func: quadraticGame, MinLoss: func(x, _ []float64, _ uint64) float64 { return sq(x[0] + 2) }}
	last := 0.0
	result, err := solver.MinMax(t.Context(), game, []float64{0}, []float64{0}, solver.GameSettings{
		Min: solver.Search{StepCap: func(epoch int) float64 { return 1 / float64(epoch+2) }},
		Callback: func(s solver.State) bool {
			if move := math.Abs(s.X[0] - last); move > 1/float64(s.Iterations+1)+1e-12 {
				t.Errorf("epoch %d moved x by %v", s.Iterations, move)
			}
			last = s.X[0]
			return false
		},
	})
	if err != nil || math.Hypot(result.X[0]+2, result.Y[0]+2) > 1e-6 {
		t.Errorf("%+v, %v; want x = y = -2", result, err)
	}
}

func TestSampleSizeGrowsAsTheFourthPower(t *testing.T) {
	var sizes []int
	problem := solver.Problem{Mean: func(_ []float64, _ uint64, n int) float64 { sizes = append(sizes, n); return 0 }}
	// The variance condition leads: σ_f²/l_f² = 16.
	sampling := solver.Sampling{Noise: 2, Accuracy: 10, Deviation: 0.5, Cap: 5000}
	for iterations, want := range map[int][]int{3: {16, 256, 4096}, 4: {16, 256, 4096, 5000}} {
		sizes = nil
		result, err := solver.Minimize(t.Context(), problem, []float64{0},
			solver.Settings{Search: solver.Search{Iterations: iterations, Sampling: sampling}})
		if err != nil || !slices.Equal(slices.Compact(sizes), want) || result.Capped != (iterations == 4) {
			t.Errorf("sizes %v, capped %t, %v; want %v", sizes, result.Capped, err, want)
		}
	}
}

func TestSharedSamplesCancelAdditiveNoise(t *testing.T) {
	problem := solver.Problem{Sample: func(x []float64, seed uint64) float64 {
		return bowl(x) + rng.New(seed).Normal()
	}}
	for sharing, cancels := range map[solver.Sharing]bool{solver.Independent: false, solver.PerPoll: true} {
		result, err := solver.Minimize(t.Context(), problem, []float64{3.3, 5.1}, solver.Settings{
			Budget: 5000, Search: solver.Search{Sampling: solver.Sampling{Batch: 4, Sharing: sharing}},
		})
		if err != nil || (bowl(result.X) < 1e-10) != cancels {
			t.Errorf("sharing %d ends %v above the minimum, %v", sharing, bowl(result.X), err)
		}
	}
}

func TestPerEpochGivesBothPlayersOneSampleInEachEpoch(t *testing.T) {
	const epochs = 4
	search := solver.Search{
		Step: 0.1, Forcing: 0.01, Iterations: 3, Sampling: solver.Sampling{Batch: 1, Sharing: solver.PerEpoch},
	}
	seen := map[uint64]bool{}
	game := solver.Game{Sample: func(x, y []float64, seed uint64) float64 {
		seen[seed] = true
		return sq(x[0]) - sq(y[0])
	}}
	_, err := solver.MinMax(t.Context(), game, []float64{50}, []float64{50},
		solver.GameSettings{Min: search, Max: search, Epochs: epochs})
	if err != nil || len(seen) != epochs {
		t.Errorf("%d samples in %d epochs: %v", len(seen), epochs, err)
	}
}

// x is at its best from the start. y gets one poll in each epoch, with steps that are too long for most directions.
func TestMinMaxGoesOnWhileNewDirectionsMayHelpY(t *testing.T) {
	game := solver.Game{Func: func(x, y []float64) float64 { return sq(x[0]) - sq(y[0]-0.6) - sq(y[1]) }}
	for seed := range uint64(10) {
		s := solver.GameSettings{
			Min:    solver.Search{Forcing: 0.01},
			Max:    solver.Search{Step: 1, Forcing: 0.01, Iterations: 1, Directions: solver.RandomSphere, Pairs: 1},
			Epochs: 60, Seed: seed,
		}
		r, err := solver.MinMax(t.Context(), game, []float64{0}, []float64{0, 0}, s)
		if err != nil || !(r.Value > -0.36) {
			t.Errorf("seed %d: y never left its start: %+v, %v", seed, r, err)
		}
	}
}
