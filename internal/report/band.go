package report

import (
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Band returns the median of column y at each value of column x, in a band that
// leaves out a share tail of the rows on each side.
func Band(t results.Table, x, y string, style chart.Style, tail float64) chart.Line {
	xs, groups := t.Groups(x, y)
	quantile := func(share float64) []float64 {
		return stats.Each(groups, func(values []float64) float64 { return stats.Quantile(values, share) })
	}
	return chart.Line{Style: style, X: xs, Y: quantile(0.5), Low: quantile(tail), High: quantile(1 - tail)}
}

// MeanCurve returns the means of the columns x and y, at each value of the column by.
func MeanCurve(t results.Table, by, x, y string, style chart.Style) chart.Line {
	_, xs := t.Groups(by, x)
	_, ys := t.Groups(by, y)
	return chart.Line{Style: style, X: stats.Each(xs, stats.Mean), Y: stats.Each(ys, stats.Mean)}
}
