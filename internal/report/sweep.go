package report

import (
	"fmt"
	"image/color"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Sweep is an experiment's results at each value of one flag, or at each combination of two.
type Sweep struct {
	Points []Point
	Score  Measure
}

// Point is the results with some flags set.
type Point struct {
	// Values has each swept flag, with its value.
	Values plan.Key
	Results
}

// Records returns a row for each run. It starts with the swept values and the run's table. A column of
// that table which has a swept flag's name gets the prefix run_.
func (s Sweep) Records() [][]string {
	var header []string
	var rows []plan.Key
	for _, p := range s.Points {
		for _, table := range slices.DeleteFunc(slices.Clone(p.Tables),
			func(t plan.Table) bool { return !t.HasRuns() }) {
			records := p.Rows[table.Name].Records()
			for _, record := range records[1:] {
				row := p.Values.With("table", table.Name)
				for c, column := range records[0] {
					if p.Values.Has(column) {
						column = "run_" + column
					}
					row = append(row, column, record[c])
				}
				rows = append(rows, row)
			}
			for pair := range slices.Chunk(rows[len(rows)-1], 2) {
				if !slices.Contains(header, pair[0]) {
					header = append(header, pair[0])
				}
			}
		}
	}
	records := [][]string{header}
	for _, row := range rows {
		records = append(records, plan.Table{Keys: header}.Cells(row))
	}
	return records
}

// curve is the score of one series at each value of the first flag.
type curve struct {
	panel string
	chart.Line
}

// curves returns those of the series in the first table. Series that differ in their method, its rate, their case
// or the second flag share a panel. A key column that changes with the flags does not tell series apart.
func (s Sweep) curves() (curves []*curve) {
	table, flags := s.Points[0].Series[0].Table, s.Points[0].Values
	follows := func(column string) bool {
		return slices.ContainsFunc(s.Points, func(p Point) bool {
			return !slices.Equal(p.Results.Values(table, column), s.Points[0].Results.Values(table, column))
		})
	}
	for _, p := range s.Points {
		for _, series := range p.Select(table) {
			panel, label := []string{}, []string{series.Method.Label}
			for pair := range slices.Chunk(slices.Concat(series.Key, p.Values[2:]), 2) {
				switch text := pair[0] + " = " + pair[1]; {
				case pair[0] == "method" || pair[1] == "" || follows(pair[0]) &&
					text != strings.Join(p.Values[2:], " = "):
				case pair[0] == "lr" || pair[0] == "case" || flags.Has(pair[0]):
					label = append(label, text)
				default:
					panel = append(panel, text)
				}
			}
			series.Style.Label = strings.TrimPrefix(strings.Join(slices.Compact(label), ", "), ", ")
			c := curveOf(&curves, strings.Join(panel, "\n"), series.Style)
			c.add(results.Parse(p.Values[1]), s.Score.Mean(series.Attempts))
		}
	}
	return curves
}

// curveOf finds a curve, or adds it.
func curveOf(curves *[]*curve, panel string, style chart.Style) *curve {
	for _, c := range *curves {
		if c.panel == panel && c.Label == style.Label {
			return c
		}
	}
	style.Marker = chart.Dot
	*curves = append(*curves, &curve{panel, chart.Line{Style: style, Whiskers: true}})
	return (*curves)[len(*curves)-1]
}

func (c *curve) add(x float64, score stats.Interval) {
	at, _ := slices.BinarySearch(c.X, x)
	c.X = slices.Insert(c.X, at, x)
	c.Y = slices.Insert(c.Y, at, score.Mean)
	c.Low = slices.Insert(c.Low, at, score.Low)
	c.High = slices.Insert(c.High, at, score.High)
}

// Figure plots the score against the first flag.
func (s Sweep) Figure() chart.Figure {
	const across, leastLogRange = 3, 10
	curves, flag := s.curves(), s.Points[0].Values[0]
	var values []float64
	labels := map[color.NRGBA][]string{} // the series of each method
	for _, c := range curves {
		values = append(values, c.X...)
		if !slices.Contains(labels[c.Color], c.Label) {
			labels[c.Color] = append(labels[c.Color], c.Label)
		}
	}
	x := chart.Axis{
		Label: flag, Log: stats.Least(values) > 0 && stats.Most(values) >= leastLogRange*stats.Least(values),
	}
	var panels []chart.Panel
	for _, c := range curves {
		i := slices.IndexFunc(panels, func(p chart.Panel) bool { return p.Title == c.panel })
		if i < 0 {
			i = len(panels)
			panels = append(panels, chart.Panel{Title: c.panel, X: x, Y: chart.Axis{Label: s.Score.Name}})
		}
		if alike := labels[c.Color]; len(alike) > 1 {
			c.Style = c.Shade(slices.Index(alike, c.Label), len(alike))
		}
		panels[i].Add(c.Line)
	}
	return chart.Figure{
		Title: fmt.Sprintf("The %s against -%s", s.Score.Name, flag), Rows: chart.Grid(chart.Row{}, across, panels...),
		Note: fmt.Sprintf("Means over the runs in %s.csv, with 95%% intervals. A run that failed has the worst score.",
			s.Points[0].Series[0].Table),
	}
}

// Summary tabulates what the figure shows.
func (s Sweep) Summary() Table {
	t := NewTable("sweep", "The mean "+s.Score.Name, "Series", s.Points[0].Values[0], "Mean (95% interval)")
	for _, c := range s.curves() {
		name := strings.Trim(c.Label+", "+strings.ReplaceAll(c.panel, "\n", ", "), ", ")
		for i, x := range c.X {
			t.Add(name, results.Number(x), Interval(stats.Interval{Mean: c.Y[i], Low: c.Low[i], High: c.High[i]}))
		}
	}
	return t
}
