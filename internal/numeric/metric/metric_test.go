package metric

import (
	"math"
	"strconv"
	"testing"

	"github.com/sjwhitworth/golearn/evaluation"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestDistancesBetweenPoints(t *testing.T) {
	var p, q, half Cells
	p[10][20], q[13][24], half[10][20], half[13][24] = 1, 7, 2, 2 // 5 cells, or 0.2, apart
	near(t, "Hellinger of disjoint tables", Hellinger(&p, &q), 1, 1e-15)
	near(t, "Hellinger to a half", Hellinger(&p, &half), math.Sqrt(1-math.Sqrt(0.5)), 1e-15)
	near(t, "MMD", MMD(&p, &q), math.Sqrt(2-2*math.Exp(-2)), 1e-12)
	near(t, "MMD to itself", MMD(&half, &half), 0, 0)
}

// Two Gaussians of deviation s at the distance d have closed forms, which the cells blur a little.
func TestDistancesBetweenGaussians(t *testing.T) {
	const s, d = 0.15, 0.25
	p := Probabilities(Mixture{Centres: [][2]float64{{-0.1, 0}}, StdDev: s})
	q := Probabilities(Mixture{Centres: [][2]float64{{0.05, 0.2}}, StdDev: s})
	width := Bandwidth*Bandwidth + 2*s*s
	near(t, "Hellinger", Hellinger(p, q), math.Sqrt(1-math.Exp(-d*d/(8*s*s))), 0.003)
	near(t, "MMD", MMD(p, q), math.Sqrt(2*Bandwidth*Bandwidth/width*(1-math.Exp(-d*d/(2*width)))), 0.003)
}

func TestCellsAndTheirEnds(t *testing.T) {
	p := Probabilities(Mixture{Centres: [][2]float64{{0.95, 0}}, StdDev: 0.05})
	normal := distuv.Normal{Sigma: 0.05}
	near(t, "the total", p.Total(), 1, 1e-12)
	near(t, "an end cell", p[50][25], normal.Survival(0.03)*(normal.CDF(0.02)-normal.CDF(-0.02)), 1e-12)
	for v, want := range map[float64]int{-7: 0, -0.981: 0, -0.979: 1, 0: 25, 0.021: 26, 1: 50, 9: 50} {
		near(t, "a level", float64(Nearest(v)), float64(want), 0)
	}
}

func TestCoverage(t *testing.T) {
	m := Mixture{Centres: [][2]float64{{0, 0}, {1, 0}}, StdDev: 0.1}
	points := [][2]float64{{0, 0.29}, {0, 0}, {0, 0}, {0, 0}, {0, 0}, {0, 0.31}, {0.5, 0}, {1, 0}}
	c := Cover(m, points)
	near(t, "quality", c.Quality, 0.75, 0)
	near(t, "modes with exactly a quarter of a fair share", float64(c.Modes), 2, 0)
	c = Cover(m, append(points, [2]float64{}))
	near(t, "modes with less", float64(c.Modes), 1, 0)
}

func TestZeroOneMatchesGolearn(t *testing.T) {
	random := rng.New(1)
	matrix := evaluation.ConfusionMatrix{"true": {}, "false": {}}
	var truth, guess []bool
	for i := range 200 {
		truth = append(truth, random.IntN(3) == 0)
		guess = append(guess, random.IntN(4) == 0)
		matrix[strconv.FormatBool(truth[i])][strconv.FormatBool(guess[i])]++
	}
	got := ZeroOne(truth, func(i int) bool { return guess[i] })
	near(t, "the error", got.All, 1-evaluation.GetAccuracy(matrix), 1e-15)
	near(t, "the positives' error", got.Positive, 1-evaluation.GetRecall("true", matrix), 1e-15)
	near(t, "the negatives' error", got.Negative, 1-evaluation.GetRecall("false", matrix), 1e-15)
}

func TestImbalanceSeesCollapseAndNotBlur(t *testing.T) {
	m := Mixture{Centres: [][2]float64{{0, 0}, {1, 0}, {2, 0}}, StdDev: 0.01}
	near(t, "blurred but even points", Cover(m, [][2]float64{{0.3, 5}, {1.4, 0}, {9, 9}}).Imbalance, 0, 0)
	near(t, "one mode lost", Cover(m, [][2]float64{{0, 0}, {1, 0}}).Imbalance, 1.0/3, 1e-15)
	near(t, "one mode left", Cover(m, [][2]float64{{2, 0}, {2, 0}}).Imbalance, 2.0/3, 1e-15)
	m.Centres = [][2]float64{{0, 0}, {0, 1}, {5, 0}}
	near(t, "centres above each other", Cover(m, [][2]float64{{0, 0}, {0, 1}, {5, 9}}).Imbalance, 0, 0)
	near(t, "two points on the upper centre", Cover(m, [][2]float64{{0, 1}, {0, 1}, {2.6, 9}}).Imbalance, 2.0/3, 1e-15)
}

func TestOnlyAGoodFitCoversEveryMode(t *testing.T) {
	ring := Mixture{StdDev: 0.05}
	for k := range 7 {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / 7)
		ring.Centres = append(ring.Centres, [2]float64{0.7 * cos, 0.7 * sin})
	}
	random := rng.New(1)
	around := func(centre [2]float64, deviation float64) [2]float64 {
		return [2]float64{centre[0] + deviation*random.Normal(), centre[1] + deviation*random.Normal()}
	}
	for name, c := range map[string]struct {
		draw func(i int) [2]float64
		want int
	}{
		"true samples":  {func(i int) [2]float64 { return around(ring.Centres[i%7], 0.05) }, 7},
		"one mode lost": {func(i int) [2]float64 { return around(ring.Centres[i%6], 0.05) }, 6},
		"a blob":        {func(int) [2]float64 { return around([2]float64{}, 0.5) }, 0},
		"blurred modes": {func(i int) [2]float64 { return around(ring.Centres[i%7], 0.2) }, 0},
		"an even spread": {func(int) [2]float64 {
			return [2]float64{2*random.Float64() - 1, 2*random.Float64() - 1}
		}, 0},
	} {
		points := make([][2]float64, 7000)
		for i := range points {
			points[i] = c.draw(i)
		}
		if got := Cover(ring, points).Covered; got != c.want {
			t.Errorf("%s fills %d modes, want %d", name, got, c.want)
		}
	}
}
