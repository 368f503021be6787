package methods

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dsminmax/dsminmax/solver"
)

// saddle is (x - 0.3)² + (x - 0.3)(y - 0.6) - (y - 0.6)², with every oracle. answer follows its epochs.
func saddle(answer []float64) Problem {
	unit := solver.Bounds{Lower: []float64{0}, Upper: []float64{1}}
	return Problem{
		X: Player{Start: []float64{0.9}, Bounds: unit}, Y: Player{Start: []float64{0.1}, Bounds: unit},
		Value:     func(x, y []float64) float64 { return (x[0]-0.3)*(x[0]-0.3+y[0]-0.6) - (y[0]-0.6)*(y[0]-0.6) },
		GradX:     func(g, x, y []float64) { g[0] = 2*(x[0]-0.3) + y[0] - 0.6 },
		GradY:     func(g, x, y []float64) { g[0] = x[0] - 0.3 - 2*(y[0]-0.6) },
		Concavity: 2, Head: &recorder{}, EndEpoch: func(x, y []float64) { answer[0], answer[1] = x[0], y[0] },
	}
}

// recorder is a head that notes what it is told.
type recorder struct {
	temperatures []float64
	reinforced   bool
}

func (r *recorder) Relax(temperature float64) { r.temperatures = append(r.temperatures, temperature) }
func (r *recorder) Reinforce()                { r.reinforced = true }

// A method that a user adds need not be this good, so they are listed by name.
func TestEveryMethodFindsASaddleWithWhatItNeeds(t *testing.T) {
	const names = "global ds ds-untuned ds-metric gda gda-equal adam extragradient multistep zo-gda nested " +
		"gumbel reinforce"
	for name := range strings.FieldsSeq(names) {
		m := Named(name)
		answer := make([]float64, 2)
		p := saddle(answer)
		p.Epochs = 10_000
		if m.Needs == Values {
			p.GradX, p.GradY, p.Epochs, p.Budget = nil, nil, 0, 20_000
		}
		_, err := Play(t.Context(), m.Candidates(Traits{})[0], p, Curve{})
		if err != nil ||
			math.Hypot(answer[0]-0.3, answer[1]-0.6) > 0.01 {
			t.Errorf("%s ends at %v; %v", m.Name, answer, err)
		}
		if p.Head.(*recorder).reinforced != (m.Name == "reinforce") {
			t.Errorf("%s has chosen the wrong head", m.Name)
		}
	}
}

func TestSettingsSurviveJSON(t *testing.T) {
	for _, m := range all {
		for _, game := range []Traits{{}, {Noise: PerCall}, {Network: true}, {Noise: PerEpoch, Network: true}} {
			for _, c := range m.Candidates(game) {
				if back, err := m.Decode([]byte(Encode(c))); err != nil || !reflect.DeepEqual(back, c) {
					t.Errorf("%s: %+v comes back as %+v; %v", m.Name, c, back, err)
				}
			}
		}
	}
}

// On x·y, a step at the rate r from (1, 1) leads plain GDA to (1 - r, 1 + r). Extragradient takes its gradients there.
func TestOneEpochOnABilinearGame(t *testing.T) {
	steps := Steps{Min: Update{Rate: 0.1}, Max: Update{Rate: 0.1}}
	twice := Steps{Min: Update{Rate: 0.1}, Max: Update{Rate: 0.1, Steps: 2}}
	alternating := steps
	alternating.Alternating = true
	for want, s := range map[string]Solver{
		"0.900 1.100 2": &GDA{steps},
		"0.890 1.100 2": &GDA{alternating},
		"0.890 1.090 4": &Extragradient{steps},
		"0.880 1.200 3": &MultiStep{twice},
		"0.900 1.100 4": &ZerothOrder{Steps: steps, Radius: 0.01, MinPairs: 1, MaxPairs: 1},
	} {
		o, err := Play(t.Context(), s, bilinear(1), Curve{})
		if got := fmt.Sprintf("%.3f %.3f %d", o.X[0], o.Y[0], o.Evaluations()); err != nil || got != want {
			t.Errorf("%T: x, y and the evaluations are %s, want %s; %v", s, got, want, err)
		}
	}
}

func bilinear(epochs int) Problem {
	return Problem{
		X: Player{Start: []float64{1}}, Y: Player{Start: []float64{1}}, Limit: Limit{Epochs: epochs},
		Value: func(x, y []float64) float64 { return x[0] * y[0] },
		GradX: func(g, _, y []float64) { g[0] = y[0] },
		GradY: func(g, x, _ []float64) { g[0] = x[0] },
	}
}

// mostMoved returns the most variables of x, and of y, in which a trial point of the first epoch leaves the start.
func mostMoved(t *testing.T, s Solver) (most [2]int) {
	parts := func(count int) Player {
		return Player{Start: make([]float64, 12), Blocks: []solver.Block{{Len: 12, Parts: count}}}
	}
	flat := func(x, y []float64) float64 {
		for side, point := range [][]float64{x, y} {
			most[side] = max(most[side], floats.Count(func(v float64) bool { return v != 0 }, point))
		}
		return 0
	}
	p := Problem{X: parts(4), Y: parts(6), Value: flat, Limit: Limit{Epochs: 1}}
	if _, err := Play(t.Context(), s, p, Curve{}); err != nil {
		t.Fatal(err)
	}
	return most
}

func TestADirectionMovesOnePartUnlessItIsDense(t *testing.T) {
	sparse := Search{Step: 1, Forcing: 1, Pairs: 2, Polls: 2}
	dense := sparse
	dense.Dense = true
	rate := Update{Rate: 1}
	for s, want := range map[Solver][2]int{
		&DirectSearch{Min: sparse, Max: sparse}:                                               {3, 2},
		&DirectSearch{Min: dense, Max: sparse}:                                                {12, 2},
		&MetricSearch{DirectSearch: DirectSearch{Min: sparse, Max: dense}}:                    {3, 12},
		&ZerothOrder{Steps: Steps{Min: rate, Max: rate}, Radius: 1, MinPairs: 2, MaxPairs: 2}: {3, 2},
	} {
		if got := mostMoved(t, s); got != want {
			t.Errorf("%s moves %v variables, want %v", Encode(s), got, want)
		}
	}
}

func TestSettingsReachTheSolver(t *testing.T) {
	own := Search{
		Step: 0.5, First: 0.25, Forcing: 0.1, Relative: true, Polls: 7,
		Pairs: 3, Signs: true, Weight: []float64{2}, Scale: []float64{4},
	}
	s := DirectSearch{Min: own, Max: own, Gamma: 1.5, Batch: 9, KeepMaxStep: true}
	p := Problem{X: Player{Blocks: []solver.Block{{Len: 6, Parts: 2}}}, Noise: PerEpoch, Concavity: 20}
	want := solver.Search{
		Step: 0.25, MaxStep: 0.5, Forcing: 2, Gamma: 1.5, Iterations: 7,
		Directions: solver.RandomSigns, Pairs: 3, Sampling: solver.Sampling{Batch: 9, Sharing: solver.PerEpoch},
		Blocks: []solver.Block{{Len: 6, Parts: 2, Weight: 2, Scale: 4}},
	}
	if got := s.ownDirections(p); !reflect.DeepEqual(got.Min, want) || !got.KeepMaxStep {
		t.Errorf("got %+v, want %+v", got, want)
	}
	s.KeepMaxStep = false
	if got := s.ownDirections(p); got.KeepMaxStep || got.Max.MaxStep != 0.5/20 {
		t.Errorf("a search that starts afresh has %+v", got)
	}
}

func TestGumbelAnnealsAndClips(t *testing.T) {
	answer := make([]float64, 2)
	p := saddle(answer)
	s := gumbelSoftmax.Candidates(Traits{Noise: PerEpoch})[0].(*Gumbel)
	p.Epochs = 4
	p.GradX = func(g, _, _ []float64) { g[0] = 1000 }
	s.Min = Update{Rate: 0.1, Clip: 0.5}
	s.Temperature.Start = 1
	s.Temperature.End = 0.125
	s.Temperature.Stages = 4
	err := s.Solve(t.Context(), p)
	got := p.Head.(*recorder).temperatures[:4]
	if err != nil || fmt.Sprintf("%.4f %.4f", got, answer[0]) != "[1.0000 0.5000 0.2500 0.1250] 0.7000" {
		t.Errorf("the temperatures are %v, and four clipped steps of 0.05 lead from 0.9 to %v; %v", got, answer[0], err)
	}
}

func TestEachPlayerHasItsOwnDecayAndRate(t *testing.T) {
	answer := make([]float64, 2)
	p := saddle(answer)
	p.Epochs = 2
	p.GradX = func(g, _, _ []float64) { g[0] = 1 }
	p.GradY = p.GradX
	s := &GDA{Steps{Min: Update{Rate: 0.1, Decay: Decay{Floor: 0.2, Power: 2}}, Max: Update{Rate: 0.2, Relative: true}}}
	// 0.9 - 0.1·(1 + 0.4), and 0.1 + 2·0.2/2.
	if err := s.Solve(t.Context(), p); err != nil || fmt.Sprintf("%.4f", answer) != "[0.7600 0.3000]" {
		t.Errorf("the players end at %v; %v", answer, err)
	}
}

// Adam's first step has the length of its rate, whatever the gradient's.
func TestAdamsFirstStepIsItsRate(t *testing.T) {
	p := bilinear(1)
	p.Y.Start[0] = 50
	o, err := Play(t.Context(), &GDA{Steps{Min: Update{Rate: 0.1, Beta1: 0.9, Beta2: 0.99}, Max: Update{Rate: 1}}}, p,
		Curve{})
	if err != nil || math.Abs(o.X[0]-0.9) > 1e-6 {
		t.Errorf("x moves from 1 to %v; %v", o.X, err)
	}
}

func TestZerothOrderFollowsTheMinPlayersOwnLoss(t *testing.T) {
	p := bilinear(1)
	p.MinLoss = func(x, _ []float64) float64 { return -3 * x[0] }
	rate := Update{Rate: 0.1}
	s := &ZerothOrder{Steps: Steps{Min: rate, Max: rate}, Radius: 0.01, MinPairs: 1, MaxPairs: 1}
	if o, err := Play(t.Context(), s, p, Curve{}); err != nil || math.Abs(o.X[0]-1.3) > 1e-9 {
		t.Errorf("x moves from 1 to %v, want 1.3; %v", o.X, err)
	}
}

func TestTheMetricCrossesAValley(t *testing.T) {
	valley := func(x, y []float64) float64 {
		along, across := x[0]+x[1]+x[2]-3, x[0]-x[1]
		return along*along + 1e6*across*across + 1e3*(x[2]-x[1])*(x[2]-x[1]) - y[0]*y[0]
	}
	search := Search{Step: 1, Forcing: 1e-9, Pairs: 4, Polls: 1}
	s := &MetricSearch{DirectSearch: DirectSearch{Min: search, Max: search}}
	p := Problem{X: Player{Start: make([]float64, 3)}, Y: Player{Start: []float64{0}}, Value: valley}
	p.Budget = 1500
	o, err := Play(t.Context(), s, p, Curve{})
	if err != nil || valley(o.X, o.Y) > 1e-6 {
		t.Errorf("after %d values it is at %v; %v", o.Values, o.X, err)
	}
}
