package adversary_test

import (
	"math"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive/archivetest"
)

func newAdversary(f func(x, y []float64) float64, m int, seed uint64) (*adversary.Adversary, *archivetest.Model) {
	model := archivetest.Unlimited(f)
	shared := &adversary.Context{
		Archive: archive.New(model, 1), Xs: archivetest.Cube(1), Ys: archivetest.Cube(m), Spreads: []float64{1},
	}
	return adversary.New(shared, make([]float64, m), seed), model
}

// twoPeaks has a wide peak of height 1 at the centre, and a narrow one of height 2 far from it.
func twoPeaks(_, y []float64) float64 {
	return max(1-math.Hypot(y[0], y[1]), 2-30*portable.Square(math.Hypot(y[0]-0.7, y[1]+0.6)))
}

func TestAResponseClimbsTheNearestPeak(t *testing.T) {
	v, _ := newAdversary(func(_, y []float64) float64 {
		return -portable.Square(y[0]-0.3) - portable.Square(y[1]-2)
	}, 2, 1)
	peak := v.Respond(v.Design([]float64{0}), math.Inf(1), 1e-10)
	if math.Abs(peak.Y[0]-0.3) > 1e-4 || peak.Y[1] != 1 || math.Abs(peak.Value+1) > 1e-8 {
		t.Errorf("got %v, want -1 at (0.3, 1)", peak.Case)
	}
}

func TestACheckFindsAPeakThatNoClimbLeadsTo(t *testing.T) {
	for seed := range uint64(20) {
		v, _ := newAdversary(twoPeaks, 2, seed)
		d := v.Design([]float64{0})
		peaks, complete := v.Check(d, v.Known(), v.Need(), 1e-8)
		if !complete || math.Abs(d.Value()-2) > 1e-4 || peaks[0].Value != d.Value() {
			t.Errorf("seed %d: the value is %v, and complete is %t", seed, d.Value(), complete)
		}
	}
}

func TestACheckThatTheBudgetCutsShortSaysSo(t *testing.T) {
	v, model := newAdversary(twoPeaks, 2, 1)
	model.Budget = v.Need() / 3
	if _, complete := v.Check(v.Design([]float64{0}), v.Known(), v.Need(), 1e-8); complete {
		t.Errorf("%d of %d evaluations count as a check", model.Used(), v.Need())
	}
}

func TestAnUnsafeCaseIsTriedOnTheNextDesign(t *testing.T) {
	v, model := newAdversary(func(_, y []float64) float64 { return 1 / math.Abs(y[0]-0.375) }, 1, 1)
	v.At(v.Design([]float64{0}), []float64{0.375})
	next := v.Design([]float64{0.5})
	v.TryHazards(next)
	if !v.Barred(next) || model.Used() != 2 {
		t.Errorf("after %d evaluations, barred is %t", model.Used(), v.Barred(next))
	}
}
