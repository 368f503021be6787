package report

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Results is all that a report reads: the plan, and the tables by name. A table that has no rows is absent.
type Results struct {
	plan.Plan
	Rows map[string]results.Table
}

// Series is a planned series with its rows. The zero value has none.
type Series struct {
	plan.Series
	Method methods.Method
	// Style is its look in every figure.
	Style chart.Style
	// Attempts has a row for every run, and Runs for those that have not failed.
	Attempts, Runs results.Table

	tables map[string]results.Table
}

// Select returns the series in a table whose keys match each pair of a column and a value.
func (r Results) Select(table string, pairs ...string) (all []Series) {
	for _, planned := range r.Series {
		if planned.Table != table || !planned.Key.Matches(pairs...) {
			continue
		}
		s := Series{Series: planned, Method: r.Method(planned.Key.Get("method")), tables: r.Rows}
		s.Style = Style(s.Method)
		s.Attempts = s.In(table)
		s.Runs = s.Attempts.Without("status", results.Failed)
		all = append(all, s)
	}
	return all
}

// First returns the first such series, or one without rows.
func (r Results) First(table string, pairs ...string) Series {
	return append(r.Select(table, pairs...), Series{})[0]
}

// Values returns those that a key column has in the matching series of a table, in the order of the plan.
func (r Results) Values(table, column string, pairs ...string) (values []string) {
	for _, s := range r.Series {
		v := s.Key.Get(column)
		if s.Table == table && s.Key.Matches(pairs...) && v != "" && !slices.Contains(values, v) {
			values = append(values, v)
		}
	}
	return values
}

// Method returns a method. Each of the user's has a colour of its own.
func (r Results) Method(name string) methods.Method {
	m := methods.Named(name)
	if m.Role != methods.User {
		return m
	}
	earlier := map[string]bool{}
	for _, s := range r.Series {
		if other := s.Key.Get("method"); other < name && methods.Named(other).Role == methods.User {
			earlier[other] = true
		}
	}
	m.Color = palette.Users[len(earlier)%len(palette.Users)]
	return m
}

// Style returns the look that a method has in every figure.
func Style(m methods.Method) chart.Style { return chart.Style{Label: m.Label, Color: m.Color} }

// In returns the series's rows in a table, such as that of the curves.
func (s Series) In(table string) results.Table {
	var pairs []string
	for pair := range slices.Chunk(s.Key, 2) {
		if s.tables[table].Names(pair[0]) { // a column with one value in the whole table is not written
			pairs = append(pairs, pair...)
		}
	}
	return s.tables[table].Where(pairs...)
}

// GameOf returns the game that a series has played. One that cannot be read gives zeros.
func GameOf[G any](s plan.Series) (g G) {
	_ = json.Unmarshal(s.Game, &g)
	return g
}

// WithRuns leaves out the series that have no runs.
func WithRuns(all []Series) []Series {
	return slices.DeleteFunc(slices.Clone(all), func(s Series) bool { return s.Runs.Len() == 0 })
}

// Attempts returns those of each series.
func Attempts(all []Series) (tables []results.Table) {
	for _, s := range all {
		tables = append(tables, s.Attempts)
	}
	return tables
}

// MedianSeed is the seed whose run has the median of a column; of two, the higher.
func (s Series) MedianSeed(column string) string {
	seeds, values := s.Runs.Strings("seed"), s.Runs.Floats(column)
	if len(seeds) == 0 {
		return ""
	}
	return seeds[max(0, slices.Index(values, slices.Sorted(slices.Values(values))[len(values)/2]))]
}

// WithRange writes the median of a column, and its range over the runs.
func (s Series) WithRange(column string, decimals int) string {
	values := s.Runs.Floats(column)
	median := Digits(stats.Median(values), 3)
	if decimals > 0 {
		median = Fixed(stats.Median(values), decimals)
	}
	if !(stats.Least(values) < stats.Most(values)) {
		return median
	}
	return fmt.Sprintf("%s (%.*f–%.[2]*[4]f)", median, decimals, stats.Least(values), stats.Most(values))
}

// Diverged counts the runs that diverged.
func (s Series) Diverged() int { return s.Runs.Where("status", results.Diverged).Len() }

// Counting ends a cell with the number of runs that diverged, if any did.
func (s Series) Counting(cell string) string {
	if n := s.Diverged(); n > 0 {
		return fmt.Sprintf("%s (%d diverged)", cell, n)
	}
	return cell
}
