package report

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Band returns the median of column y at each value of column x, in a band that
// leaves out a fraction tail of the rows on each side.
func Band(t results.Table, x, y string, style chart.Style, tail float64) chart.Line {
	xs, groups := t.Groups(x, y)
	quantile := func(fraction float64) []float64 {
		return stats.Each(groups, func(values []float64) float64 { return stats.Quantile(values, fraction) })
	}
	return chart.Line{Style: style, X: xs, Y: quantile(0.5), Low: quantile(tail), High: quantile(1 - tail)}
}

// Along returns the median of column y against that of x, at each place of some curves, in a band that spans
// them. The columns by tell the curves apart. Curves end together, so their places are counted from the end.
func Along(curves results.Table, by []string, x, y string, style chart.Style) chart.Line {
	var xs, ys [][]float64
	for _, curve := range curves.Split(by...) {
		ownX, ownY := curve.Floats(x), curve.Floats(y)
		for place := range ownX {
			if place == len(xs) {
				xs, ys = append(xs, nil), append(ys, nil)
			}
			xs[place] = append(xs[place], ownX[len(ownX)-1-place])
			ys[place] = append(ys[place], ownY[len(ownX)-1-place])
		}
	}
	line := chart.Line{Style: style}
	for place := range slices.Backward(xs) {
		if stats.Least(xs[place]) > 0 { // the axis is logarithmic
			line.X = append(line.X, stats.Median(xs[place]))
			line.Y = append(line.Y, stats.Median(ys[place]))
			line.Low = append(line.Low, stats.Least(ys[place]))
			line.High = append(line.High, stats.Most(ys[place]))
		}
	}
	return line
}
