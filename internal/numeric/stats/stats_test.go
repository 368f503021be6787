package stats

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestStatistics(t *testing.T) {
	values := []float64{3, 1, 4, 1, 5, 9, 2, 6, 5, 3}
	x := []float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}
	_, slope := stat.LinearRegression(x, values, nil, false)
	const t9 = 2.262157 // from a table of Student's t
	near(t, "the median", Median(values), 3.5, 0)
	near(t, "the upper quartile", Quantile(values, 0.75), 5, 0)
	near(t, "the slope", Slope(x, values), slope, 1e-12)
	near(t, "the interval's end", MeanInterval(values).High, 3.9+t9*stat.StdDev(values, nil)/math.Sqrt(10), 1e-5)
	near(t, "the corrected end", SplitInterval(values, 1.0/9).Low, 3.9-t9*stat.StdDev(values, nil)*math.Sqrt(0.1+1.0/9),
		1e-5)
	if one := MeanInterval(values[:1]); !math.IsNaN(one.Low) {
		t.Errorf("one value gives the interval %v", one)
	}
	if alike := MeanInterval([]float64{2, 2, 2}); alike.Mean != 2 || !math.IsNaN(alike.High) {
		t.Errorf("values that are all alike give the interval %v", alike)
	}
}

func TestEndsAndQuantiles(t *testing.T) {
	values := []float64{3, 1, 4, 1, 5, 9, 2, 6, 5, 3}
	near(t, "the least", Least(values), 1, 0)
	near(t, "the most", Most(values), 9, 0)
	near(t, "a quantile between values", Quantile([]float64{10, 0, 20}, 0.1), 2, 1e-15)
	near(t, "an interval from two values", MeanInterval([]float64{0, 2}).High, 1+12.706205, 1e-5)
	if !math.IsNaN(Median(nil)) {
		t.Error("nothing has a median")
	}
}

// Both variances of the mean are 1/3 and 20/12, so the interval has 4/(1/18 + 25/27) = 4.075 degrees of freedom.
func TestWelchsIntervalUsesEveryValue(t *testing.T) {
	got := WelchInterval([]float64{1, 2, 3}, []float64{2, 4, 6, 8})
	if got.Mean != -3 || math.Abs(got.High+3-2.756*math.Sqrt2) > 2e-3 {
		t.Errorf("got %+v", got)
	}
}
