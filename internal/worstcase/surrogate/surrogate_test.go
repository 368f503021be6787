package surrogate

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive/archivetest"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
)

func samples(count int) (points [][]float64, values []float64) {
	random := rng.New(1)
	for range count {
		x := random.Between(0, 1)
		y := random.Between(0, 1)
		points = append(points, []float64{x, y})
		values = append(values, math.Sin(5*x)+x*y)
	}
	return points, values
}

func (p *process) at(x, y float64) (guess, uncertainty float64) {
	inX := make([]float64, len(p.points))
	inY := make([]float64, len(p.points))
	p.correlations(inX, []float64{x}, 0)
	p.correlations(inY, []float64{y}, 1)
	return p.guess(floats.MulTo(make([]float64, len(inX)), inX, p.weights), inY), p.uncertainty(inX, inY)
}

func TestAProcessMeetsItsDataAndIsUncertainFarAway(t *testing.T) {
	points, values := samples(60)
	p := newProcess(1, 1)
	if !p.fit(points, values) {
		t.Fatal("there is no fit")
	}
	known, sure := p.at(points[0][0], points[0][1])
	between, _ := p.at(0.5, 0.5)
	_, unsure := p.at(3, 3)
	if math.Abs(known-values[0]) > 1e-3 || math.Abs(between-math.Sin(2.5)-0.25) > 0.01 || sure > unsure/100 {
		t.Errorf("the guesses are %v and %v, and the uncertainties %v and %v", known, between, sure, unsure)
	}
}

func TestTheLikelihoodsGradientMatchesFiniteDifferences(t *testing.T) {
	points, values := samples(15)
	p := newProcess(1, 1)
	likelihood := func(logs []float64) float64 {
		p.logs = logs
		p.fit(points, values)
		sum := -float64(len(points)) / 2 * math.Log(p.variance)
		for i, row := range p.lower {
			sum -= math.Log(row[i])
		}
		return sum
	}
	logs := []float64{-1, -0.3, -5}
	want := fd.Gradient(nil, likelihood, logs, &fd.Settings{Formula: fd.Central})
	likelihood(logs)
	if got := p.gradient(); !floats.EqualApprox(got, want, 1e-5) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFortyEvaluationsFindASmoothSaddle(t *testing.T) {
	saddle := func(x, y []float64) float64 { return portable.Square(x[0]-0.3) + (x[0]-0.3)*y[0] - y[0]*y[0] }
	model := &archivetest.Model{Func: saddle, Budget: 40}
	random := rng.New(1)
	box := archivetest.Cube(1)
	s := New(model.Archive(), box, box, adversary.NewSampler(box, random), random)
	for step := range 30 {
		s.Step(float64(step) / 30)
	}
	s.Refit()
	if best, _ := s.Safest(); best == nil || math.Abs(best.X[0]-0.3) > 0.02 {
		t.Errorf("the safest design is %+v, want 0.3", best)
	}
}

func TestAProcessSuitsOnlyAFewBoundedVariablesWithoutAList(t *testing.T) {
	small, listed := archivetest.Cube(2), archivetest.Cube(1)
	listed.AddList(5)
	open := localsearch.NewBox([]float64{0}, func(int) (lower, upper float64) { return 0, math.Inf(1) })
	if !Suits(small, small, 1) || Suits(small, small, 2) {
		t.Error("it does not suit a small problem, or suits a constraint")
	}
	for _, ys := range []*localsearch.Box{archivetest.Cube(3), listed, open} {
		if Suits(small, ys, 1) {
			t.Errorf("it suits %+v", ys)
		}
	}
}
