package noise

import (
	"cmp"
	"math"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive/archivetest"
	"gonum.org/v1/gonum/stat"
)

// model has an objective whose worst case is x, at y = 0.3, and the constraint x ≥ 0. Both have normal noise.
type model struct {
	deviation float64
	// stray, if set, gives the noise in place of the seeds.
	stray *rng.Source

	used, size int
	seed       uint64
	shared     bool
}

func (m *model) Used() int     { return m.used }
func (m *model) Reach() int    { return 1_000_000 }
func (m *model) Price() int    { return m.size }
func (m *model) Stopped() bool { return false }

func (m *model) Sample(seed uint64, size int, shared bool) {
	m.seed, m.size, m.shared = seed, size, shared
}

func (m *model) Evaluate(entries []*archive.Entry) {
	for i, e := range entries {
		random := rng.New(m.seed)
		if !m.shared {
			random = rng.New(rng.At(m.seed, i))
		}
		random = cmp.Or(m.stray, random)
		x, y := e.Design.X[0], e.Y[0]
		for output, mean := range []float64{x - (y-0.3)*(y-0.3), -x} {
			e.Values[output] = mean + m.deviation*random.Normal()/math.Sqrt(float64(m.size))
		}
		e.Made = true
		m.used += m.size
	}
}

// begin returns an estimator, and a design that seems to be worth 9 in a case that is not quite its worst.
func begin(m *model, x float64, seed uint64) (Estimator, *archive.Archive, *archive.Design) {
	m.Sample(seed, 1, true)
	a := archive.New(archive.NewBudget(m, archive.Unlimited), 2)
	a.Add([]float64{x}, []float64{0.29}, []float64{9, -x})
	box := archivetest.Cube(1)
	e := Estimator{Model: m, Outputs: 2, Xs: box, Ys: box, Scale: archivetest.UnitScale(a), UpTo: 6000}
	e.Random = rng.New(seed)
	return e, a, a.Design([]float64{x})
}

func TestAnEstimateIsOffByAboutItsStandardError(t *testing.T) {
	var scores []float64
	for seed := range uint64(200) {
		m := &model{deviation: 1}
		e, _, d := begin(m, 0.5, seed)
		got := e.Estimate(d, nil)
		if !got.Feasible || m.used > e.UpTo {
			t.Fatalf("%d evaluations give %+v", m.used, got)
		}
		scores = append(scores, (got.Worst[0].Value-0.5)/got.StdErr)
	}
	if mean, deviation := stat.MeanStdDev(scores, nil); math.Abs(mean) > 0.2 || math.Abs(deviation-1) > 0.15 {
		t.Errorf("the scores have the mean %v and the deviation %v", mean, deviation)
	}
}

func TestADesignOnANoisyLimitIsFeasibleOnlyAfterBackingOff(t *testing.T) {
	const seeds = 50
	before, after := 0, 0
	for seed := range uint64(seeds) {
		e, _, d := begin(&model{deviation: 0.1}, 0, seed)
		if e.Estimate(d, nil).Feasible {
			before++
		}
		e.UpTo *= 2
		moved := e.BackOff(d)
		e.UpTo += 6000
		if e.Estimate(moved, nil).Feasible && moved.X[0] < 0.05 {
			after++
		}
	}
	if before > seeds/10 || after < seeds*9/10 {
		t.Errorf("of %d designs, %d are feasible before and %d after", seeds, before, after)
	}
}

func TestOnlyNoiseThatTheSeedsDoNotFixIsMeasured(t *testing.T) {
	for want, m := range map[float64]*model{0: {deviation: 0.01}, 0.01: {deviation: 0.01, stray: rng.New(1)}} {
		e, a, d := begin(m, 0.5, 1)
		e.Measure(a, d.X, []float64{0.3}, true)
		if got := e.Scale.Noise; math.Abs(got-want) > want/2 || (e.Scale.YStencil > 0) != (want > 0) {
			t.Errorf("got %+v, want the noise %v", e.Scale, want)
		}
	}
}

// The samples have the mean 2 and the standard error 1.
func TestAMeanMustClearALimitByTwoStandardErrors(t *testing.T) {
	if samples := []float64{1, 3}; SurelyAtMost(samples, 3.9) || !SurelyAtMost(samples, 4.1) {
		t.Error("the limit is not at 4")
	}
}

// Without noise, all that an estimate can miss is the top of a peak from which its climbs stop short.
func TestTheStandardErrorCoversClimbsThatDisagree(t *testing.T) {
	e, a, _ := begin(&model{}, 0.5, 1)
	a.Add([]float64{0}, []float64{-0.5}, []float64{-0.64, 0})
	e.Scale.YStencil = 0.01
	if got := e.Estimate(a.Design([]float64{0}), nil); got.StdErr < 0.01 {
		t.Errorf("the value %v, whose truth is 0, has the standard error %v", got.Worst[0].Value, got.StdErr)
	}
}
