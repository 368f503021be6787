package report

import (
	"github.com/dsminmax/dsminmax/internal/chart"
	"github.com/dsminmax/dsminmax/internal/metric"
	"github.com/dsminmax/dsminmax/internal/table"
)

// Band returns the median of column y at each value of column x, in a band that
// leaves out a share tail of the rows on each side.
func Band(t table.Table, x, y string, style chart.Style, tail float64) chart.Line {
	xs, groups := t.Groups(x, y)
	quantile := func(share float64) []float64 {
		return metric.Each(groups, func(values []float64) float64 { return metric.Quantile(values, share) })
	}
	return chart.Line{Style: style, X: xs, Y: quantile(0.5), Low: quantile(tail), High: quantile(1 - tail)}
}
