package adversary_test

import (
	"math"
	"slices"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive/archivetest"
)

func newAdversary(model *archivetest.Model, m int, seed uint64) (*adversary.Adversary, *archive.Archive) {
	a := model.Archive()
	return adversary.New(a, archivetest.UnitScale(a), 1, archivetest.Cube(m), make([]float64, m), rng.New(seed)), a
}

// twoPeaks has a wide peak of height 1 at the centre, and a narrow one of height 2 far from it.
func twoPeaks(_, y []float64) float64 {
	return max(1-math.Hypot(y[0], y[1]), 2-30*portable.Square(math.Hypot(y[0]-0.7, y[1]+0.6)))
}

func TestAResponseClimbsTheNearestPeak(t *testing.T) {
	v, a := newAdversary(archivetest.Unlimited(func(_, y []float64) float64 {
		return -portable.Square(y[0]-0.3) - portable.Square(y[1]-2)
	}), 2, 1)
	peak := v.Respond(a.Design([]float64{0}), math.Inf(1), 1e-10)
	if math.Abs(peak.Y[0]-0.3) > 1e-4 || peak.Y[1] != 1 || math.Abs(peak.Value+1) > 1e-8 {
		t.Errorf("got %v, want -1 at (0.3, 1)", peak.Case)
	}
}

func TestACheckFindsAPeakThatNoClimbLeadsTo(t *testing.T) {
	for seed := range uint64(20) {
		v, a := newAdversary(archivetest.Unlimited(twoPeaks), 2, seed)
		d := a.Design([]float64{0})
		peaks, complete := v.Check(d, v.Known(), v.Need(), 1e-8)
		if !complete || math.Abs(d.Value()-2) > 1e-4 || peaks[0].Value != d.Value() {
			t.Errorf("seed %d: the value is %v, and complete is %t", seed, d.Value(), complete)
		}
	}
}

func TestACheckThatTheBudgetCutsShortSaysSo(t *testing.T) {
	model := archivetest.Unlimited(twoPeaks)
	v, a := newAdversary(model, 2, 1)
	model.Budget = v.Need() / 3
	if _, complete := v.Check(a.Design([]float64{0}), v.Known(), v.Need(), 1e-8); complete {
		t.Errorf("%d of %d evaluations count as a check", model.Used(), v.Need())
	}
}

func TestAnUnsafeCaseIsTriedOnTheNextDesign(t *testing.T) {
	model := archivetest.Unlimited(func(_, y []float64) float64 { return 1 / math.Abs(y[0]-0.375) })
	v, a := newAdversary(model, 1, 1)
	a.At(a.Design([]float64{0}), []float64{0.375})
	next := a.Design([]float64{0.5})
	v.TryHazards(next)
	if !a.Barred(next) || model.Used() != 2 {
		t.Errorf("after %d evaluations, barred is %t", model.Used(), a.Barred(next))
	}
}

func TestSamplesBeginWithTheCornersAndLeaveNoWideGap(t *testing.T) {
	sampler := adversary.NewSampler(archivetest.Cube(1), rng.New(1))
	ys := slices.Concat(sampler.Next(40)...)
	sampler.Rewind()
	if again := slices.Concat(sampler.Next(2)...); ys[0] != -1 || ys[1] != 1 || !slices.Equal(again, ys[:2]) {
		t.Errorf("the first samples are %v, and then %v", ys[:2], again)
	}
	slices.Sort(ys)
	for i, y := range ys[1:] {
		if y-ys[i] > 2.0/20 {
			t.Errorf("there is no sample between %v and %v", ys[i], y)
		}
	}
}

func TestAForkKnowsOnlyItsOwnCaseAndGivesOutOtherIDs(t *testing.T) {
	v, _ := newAdversary(archivetest.Unlimited(nil), 1, 1)
	fork := v.Fork([]float64{0.5}, rng.New(2))
	theirs := fork.NewPeak(0, []float64{1})
	fork.Remember(theirs)
	if ours := v.NewPeak(0, []float64{1}); len(v.Known()) != 1 || len(fork.Known()) != 2 || ours.ID <= theirs.ID {
		t.Errorf("they know %v and %v, and the next ID is %d", v.Known(), fork.Known(), ours.ID)
	}
}

func TestSamplesGoThroughAListInTurn(t *testing.T) {
	ys := archivetest.Cube(1)
	ys.AddList(3)
	for i, y := range adversary.NewSampler(ys, rng.New(1)).Next(7) {
		if y[1] != float64(i%3) {
			t.Errorf("sample %d is %v", i, y)
		}
	}
}

func TestOnlyTheObjectivesPeaksAreRememberedEachOnce(t *testing.T) {
	v, _ := newAdversary(archivetest.Unlimited(nil), 1, 1)
	v.Remember(v.NewPeak(0, []float64{0.5}), v.NewPeak(1, []float64{1}), v.NewPeak(0, []float64{0.5001}))
	if known := v.Known(); len(known) != 2 || known[0].Y[0] != 0.5 || known[1].Y[0] != 0 {
		t.Errorf("it knows %v", known)
	}
}

func TestAClimbBesideAKnownPeakIsCheaperThanOneThatKnowsNothing(t *testing.T) {
	model := archivetest.Unlimited(func(x, y []float64) float64 {
		return -1000*portable.Square(y[0]+y[1]-x[0]) - 30*portable.Square(y[1]-y[2]) - portable.Square(y[2]-0.2)
	})
	v, a := newAdversary(model, 3, 1)
	top := v.Respond(a.Design([]float64{0.3}), math.Inf(1), 1e-10)
	cost := func(x float64, from adversary.Peak) int {
		before := model.Used()
		d := a.Design([]float64{x})
		from.Value = a.At(d, from.Y)[0].Height(0)
		v.Climb(d, from, 1e-10)
		return model.Used() - before
	}
	if knowing, fresh := cost(0.31, v.Nearby(top.Y)), cost(0.29, v.NewPeak(0, top.Y)); knowing >= fresh*3/4 {
		t.Errorf("it took %d evaluations, and %d without the curvature", knowing, fresh)
	}
}
