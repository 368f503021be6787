// Package stats summarises samples, and compares methods by confidence intervals.
package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// Mean is the mean of some values, summed in order, or NaN if there are none.
func Mean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return sum / float64(len(values))
}

// StdDev is the sample standard deviation, or NaN for fewer than two values.
func StdDev(values []float64) float64 {
	mean, sum := Mean(values), 0.0
	for _, v := range values {
		sum += portable.Square(v - mean)
	}
	return math.Sqrt(sum / float64(max(len(values)-1, 0)))
}

// StandardError is the standard deviation of the mean of independent values.
func StandardError(values []float64) float64 { return StdDev(values) / math.Sqrt(float64(len(values))) }

// Quantile interpolates between sorted values. It is NaN if there are none.
func Quantile(values []float64, fraction float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	sorted := slices.Sorted(slices.Values(values))
	at := float64(fraction * float64(len(values)-1))
	low := sorted[int(at)]
	high := sorted[int(math.Ceil(at))]
	if low == high {
		return low
	}
	return low + float64((high-low)*(at-math.Floor(at)))
}

// Median is the middle value.
func Median(values []float64) float64 { return Quantile(values, 0.5) }

// Least is the smallest value, or NaN if there are none.
func Least(values []float64) float64 { return Quantile(values, 0) }

// Most is the largest value, or NaN if there are none.
func Most(values []float64) float64 { return Quantile(values, 1) }

// Each applies a summary to every group.
func Each(groups [][]float64, summary func([]float64) float64) []float64 {
	values := make([]float64, len(groups))
	for i, g := range groups {
		values[i] = summary(g)
	}
	return values
}

// Slope is that of the least-squares line of y on x.
func Slope(x, y []float64) float64 {
	meanX, meanY := Mean(x), Mean(y)
	var xy, xx float64
	for i := range x {
		xy += float64((x[i] - meanX) * (y[i] - meanY))
		xx += portable.Square(x[i] - meanX)
	}
	return xy / xx
}

// Interval is a mean with its 95% confidence interval. With fewer than two values,
// or none that differ, the ends are NaN, so that no comparison with them is true.
type Interval struct{ Mean, Low, High float64 }

// MeanInterval is Student's interval for the mean of independent values, such
// as the differences between paired runs.
func MeanInterval(values []float64) Interval { return SplitInterval(values, 0) }

// rounding is the relative spread below which values count as equal.
const rounding = 1e-12

// SplitInterval is MeanInterval for splits of the same rows, such as folds, whose training sets overlap. It has the
// variance of Nadeau and Bengio's corrected resampled t-test, s²(1/n + overlap), with test rows over training rows.
func SplitInterval(values []float64, overlap float64) Interval {
	n := float64(len(values))
	mean := Mean(values)
	half := math.NaN()
	if StdDev(values) > rounding*math.Abs(mean) {
		t := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975)
		half = float64(t * StdDev(values) * math.Sqrt(1/n+overlap))
	}
	return Interval{mean, mean - half, mean + half}
}

// WelchInterval is that of the difference between the means of two independent samples.
func WelchInterval(a, b []float64) Interval {
	mean := Mean(a) - Mean(b)
	varianceA, varianceB := portable.Square(StandardError(a)), portable.Square(StandardError(b))
	variance, half := varianceA+varianceB, math.NaN()
	if math.Sqrt(variance) > rounding*math.Abs(mean) {
		freedom := variance * variance /
			(varianceA*varianceA/float64(len(a)-1) + varianceB*varianceB/float64(len(b)-1))
		half = float64(distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.975) * math.Sqrt(variance))
	}
	return Interval{mean, mean - half, mean + half}
}

// Exactly is a number that has no uncertainty.
func Exactly(v float64) Interval { return Interval{v, v, v} }

// Nearest returns the index of the positive value that is nearest to a target, by their ratio.
func Nearest(values []float64, target float64) (best int) {
	ratio := func(v float64) float64 { return max(v/target, target/v) }
	for i, v := range values {
		if ratio(v) < ratio(values[best]) {
			best = i
		}
	}
	return best
}
