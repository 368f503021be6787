package descent

import (
	"math"
	"slices"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive/archivetest"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
	"github.com/dsminmax/dsminmax/internal/worstcase/minimax"
)

// newPlayer is for a function of two variables in x and one in y.
func newPlayer(f func(x, y []float64) float64, seed uint64) (*Player, *archivetest.Model) {
	model := archivetest.Unlimited(f)
	a := model.Archive()
	xs, ys := archivetest.Cube(2), archivetest.Cube(1)
	return NewPlayer(a, archivetest.UnitScale(a), xs, ys, []float64{0}, rng.New(seed)), model
}

// lineMiss is the error of a line as a fit of y². The best is the constant ½, which is off by ½ at -1, 0 and 1.
func lineMiss(x, y []float64) float64 { return math.Abs(x[0] + x[1]*y[0] - y[0]*y[0]) }

func trueMiss(x []float64) float64 {
	top := []float64{x[1] / 2}
	return max(lineMiss(x, []float64{-1}), lineMiss(x, top), lineMiss(x, []float64{1}))
}

func TestAnExchangeSolvesAKinkInFewEvaluations(t *testing.T) {
	for seed := range uint64(5) {
		p, model := newPlayer(lineMiss, seed)
		model.Budget = 400
		e := p.NewExchange(p.archive.Design([]float64{-0.7, 0.8}), p.Adversary.Known(), Ample)
		e.Begin()
		for over := false; !over && !p.archive.Halted(); {
			over = e.Step(1e-10)
		}
		if regret := trueMiss(e.Centre.X) - 0.5; regret > 1e-6 {
			t.Errorf("seed %d: the regret is %g after %d evaluations", seed, regret, model.Used())
		}
	}
}

func TestAPolishDescendsOnTheWorstCase(t *testing.T) {
	saddle := func(x, y []float64) float64 {
		return portable.Square(x[0]-0.3) + portable.Square(x[1]) - portable.Square(y[0]-x[1]-0.2)
	}
	p, _ := newPlayer(saddle, 1)
	const tolerance = 1e-9
	end, _ := p.Polish(Polish{Tolerance: tolerance}, p.Value([]float64{-0.5, 0.6}, math.Inf(1), tolerance), nil)
	if math.Hypot(end.At[0]-0.3, end.At[1]) > 1e-3 {
		t.Errorf("it ends at %v, want (0.3, 0)", end.At)
	}
}

// The larger y is, the nearer x must be to one point. A five-hundredth of the box is safe.
func TestSafetyIsFoundByFollowingTheFiniteValues(t *testing.T) {
	f := func(x, y []float64) float64 {
		return 1 / max(0.05+(1-y[0])-math.Hypot(x[0]-0.6, x[1]+0.4), 0)
	}
	p, model := newPlayer(f, 1)
	model.Budget = 1000
	p.archive.At(p.archive.Design([]float64{0, 0}), []float64{0}, []float64{1})
	for !p.archive.Halted() {
		if f(p.SeekSafety().X, []float64{1}) < math.Inf(1) {
			return
		}
	}
	t.Error("no safe design was found")
}

// Both sites start at one end, where the worst case does not depend on the farther one.
func TestAGoodAveragePutsAnIdleVariableToUse(t *testing.T) {
	nearest := func(x, y []float64) float64 { return min(math.Abs(x[0]-y[0]), math.Abs(x[1]-y[0])) }
	apart := 0
	for seed := range uint64(20) {
		p, _ := newPlayer(nearest, seed)
		start := []float64{-1, -0.9}
		e := p.NewExchange(p.archive.Design(start), p.Adversary.Known(), Modest)
		e.Begin()
		e.Step(1e-6)
		if !p.HasIdleVariables() {
			t.Fatal("the idle site was not noticed")
		}
		if x := p.GoodOnAverage(start); x[0]*x[1] < 0 {
			apart++
		}
	}
	if apart < 17 {
		t.Errorf("only %d of 20 designs put a site in each half", apart)
	}
}

// The least x₀ + x₁ in a circle of radius ½ is -√½. The larger case draws that circle.
func TestSQPEndsOnACurvedConstraintFromInside(t *testing.T) {
	model := archivetest.Unlimited(func(x, _ []float64) float64 { return x[0] + x[1] })
	model.Limit = func(x, y []float64) float64 { return x[0]*x[0] + x[1]*x[1] + y[0] - 0.5 }
	a := model.Archive()
	q := NewSQP(a, archivetest.Cube(2), []float64{1, 1}, a.Design([]float64{0.9, -0.2}))
	a.At(q.Centre, []float64{0}, []float64{0.25})
	q.Face(q.Centre.Worst, math.Inf(-1))
	for going := true; going; {
		going = q.Step()
	}
	if !q.Feasible() || math.Abs(q.Centre.Value()+math.Sqrt(0.5)) > 1e-5 {
		t.Errorf("it ends at %v, where feasible is %t", q.Centre.X, q.Feasible())
	}
}

func TestAnUpdatedHessianMeetsTheSecantCondition(t *testing.T) {
	step, change := []float64{1, 2}, []float64{3, 1}
	h := hessian{{2, 0}, {0, 1}}.updated(step, slices.Clone(change))
	for i, row := range h {
		if got := portable.Dot(row, step); math.Abs(got-change[i]) > 1e-12 {
			t.Errorf("row %d takes the step to %v, want %v", i, got, change[i])
		}
	}
}

// Planes are mirrored in zero only for an objective that stays above it.
func TestAnExchangeDescendsBelowZero(t *testing.T) {
	p, _ := newPlayer(func(x, y []float64) float64 { return x[0] + x[1] - y[0]*y[0] }, 1)
	e := p.NewExchange(p.archive.Design([]float64{0.5, 0.2}), p.Adversary.Known(), Ample)
	e.Begin()
	for over := false; !over; {
		over = e.Step(1e-10)
	}
	if !slices.Equal(e.Centre.X, []float64{-1, -1}) {
		t.Errorf("it ends at %v, want (-1, -1)", e.Centre.X)
	}
}

// With x₀ whole, the least of max(|x₀ - 3.4|, |x₀ + x₁ - 5|) needs x₀ = 3, and so x₁ within 0.4 of 2.
func TestAStepSolvesForTheOtherVariablesOnceTheWholeOnesAreRounded(t *testing.T) {
	xs := localsearch.NewBox(make([]float64, 2), func(int) (lower, upper float64) { return 0, 10 })
	xs.MakeWhole(0)
	problem := minimax.Problem{
		Planes: []minimax.Plane{
			{Height: -3.4, Slope: []float64{10, 0}}, {Height: 3.4, Slope: []float64{-10, 0}},
			{Height: -5, Slope: []float64{10, 10}}, {Height: 5, Slope: []float64{-10, -10}},
		},
		Hessian: scaledIdentity(2, 1e-6), Lower: []float64{0, 0}, Upper: []float64{1, 1}, Price: 1,
	}
	got := wholeStep(problem, xs, []float64{0, 0}, xs.Movable())
	if math.Abs(got.Step[0]-0.3) > 1e-9 || math.Abs(got.Value-0.4) > 1e-6 {
		t.Errorf("got %+v", got)
	}
}
