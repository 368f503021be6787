package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/files"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Contrast is a method's score minus a baseline's, on one table or target.
type Contrast struct {
	Table, Method, Baseline string
	// Runs counts the runs that both have, or in a row over all tables, the tables. Failed counts the failures.
	Runs, Failed int
	Gap          stats.Interval
	// Measure names the score, and Higher says whether a higher one is better.
	Measure string
	Higher  bool
	// Corrected says that the interval allows for training sets that overlap.
	Corrected bool
	overall   bool
}

// The standings of a method whose interval leaves out zero.
const (
	Better = "significantly better"
	Worse  = "significantly worse"
)

// Standing says in words where the interval puts the method.
func (c Contrast) Standing() string {
	switch {
	case !(c.Gap.Low > 0 || c.Gap.High < 0):
		return "not significantly different"
	case (c.Gap.Mean > 0) == c.Higher:
		return Better
	}
	return Worse
}

func (c Contrast) better() string {
	if c.Higher {
		return "higher"
	}
	return "lower"
}

// AllTables names the rows over all tables.
const AllTables = "all"

// Overall returns a row for each method and baseline over all tables, each of which counts once.
func Overall(name string, rows []Contrast) (all []Contrast) {
	var gaps [][]float64
	for _, c := range rows {
		i := slices.IndexFunc(all, func(d Contrast) bool { return d.Method == c.Method && d.Baseline == c.Baseline })
		if i < 0 {
			i, gaps = len(all), append(gaps, nil)
			all = append(all, Contrast{
				Table: name, Method: c.Method, Baseline: c.Baseline, Measure: c.Measure, Higher: c.Higher,
				overall: true,
			})
		}
		gaps[i] = append(gaps[i], c.Gap.Mean)
		all[i].Runs++
		all[i].Failed += c.Failed
		all[i].Gap = stats.MeanInterval(gaps[i])
	}
	return all
}

const contrastSection = `
{{if has "comparison"}}
[comparison.csv](comparison.csv) and [comparison.tex](comparison.tex) hold the gaps between pairs of methods.

{{figure "comparison"}}
{{end}}`

// longestName is the letters of a name that are shown.
const longestName = 24

// Compare sets the report's contrasts, and plots their intervals.
func (r *Report) Compare(contrasts []Contrast) {
	if len(contrasts) == 0 {
		return
	}
	const rowHeight, axisHeight = 10, 30
	r.Contrasts = contrasts
	r.Fact("comparison", contrasts[0].Measure)
	shown := r.shownContrasts()
	panel := chart.Panel{X: chart.Axis{Label: contrasts[0].Measure + " of the first method, minus that of the second"}}
	panel.Add(chart.Line{
		Style: chart.Style{Color: palette.Grey}, X: []float64{0, 0}, Y: []float64{-1, float64(len(shown))},
	})
	for _, c := range slices.Backward(shown) {
		at := float64(len(panel.Y.Names))
		panel.Y.Names = append(panel.Y.Names, fmt.Sprintf("%s: %s − %s (%d)", chart.Shorten(c.Table, longestName),
			chart.Shorten(c.Method, longestName), chart.Shorten(c.Baseline, longestName), c.Runs))
		style := chart.Style{Color: palette.Black}
		panel.Add(chart.Line{Style: style, X: []float64{c.Gap.Low, c.Gap.High}, Y: []float64{at, at}})
		style.Marker = chart.Dot
		panel.Add(chart.Line{Style: style, X: []float64{c.Gap.Mean}, Y: []float64{at}})
	}
	r.Figures = append(r.Figures, Figure{Name: "comparison", Chart: chart.Figure{
		Title: "Gaps between methods: " + contrasts[0].better() + " is better for the first",
		Rows:  []chart.Row{{Panels: []chart.Panel{panel}, Height: float64(axisHeight + rowHeight*len(shown))}},
		Note: "Lines are 95% intervals, and a gap that is the same in every run has none. Brackets count the runs " +
			"that both methods have. In a row named \"all\", they count the tables or problems. " +
			"A run that failed has the worst score. " + r.remarks(),
	}})
}

// mostShown rows fit a page of two columns, even if each takes two lines and has a heading.
const mostShown = 18

// shownContrasts returns only the rows over all tables, or the first of those, if the others would not fit a page.
func (r *Report) shownContrasts() []Contrast {
	shown := slices.DeleteFunc(slices.Clone(r.Contrasts), func(c Contrast) bool { return !c.overall })
	if len(r.Contrasts) <= mostShown || len(shown) == 0 {
		shown = r.Contrasts
	}
	return shown[:min(len(shown), mostShown)]
}

// remarks says how the intervals were made, and what is not shown.
func (r *Report) remarks() (text string) {
	if slices.ContainsFunc(r.shownContrasts(), func(c Contrast) bool { return c.Corrected }) {
		text = "Intervals over splits of the same rows have Nadeau and Bengio's correction. "
	}
	if hidden := len(r.Contrasts) - len(r.shownContrasts()); hidden > 0 {
		text += fmt.Sprintf("comparison.csv has %d more rows. ", hidden)
	}
	return text
}

// ContrastFiles returns comparison.csv and comparison.tex by their names, if there are contrasts.
func (r *Report) ContrastFiles() files.Set {
	if len(r.Contrasts) == 0 {
		return nil
	}
	records := [][]string{{"table", "method", "rival", "runs", "gap", "low", "high", "measure", "better", "failed"}}
	for _, c := range r.Contrasts {
		records = append(records, []string{
			results.Text(c.Table), results.Text(c.Method), results.Text(c.Baseline), results.Int(c.Runs),
			results.Short(c.Gap.Mean), results.Short(c.Gap.Low), results.Short(c.Gap.High), c.Measure, c.better(),
			results.Int(c.Failed),
		})
	}
	tex := [][]string{{"Method − baseline", "Runs", "Gap in " + r.Contrasts[0].Measure + " (95% interval)"}}
	table := ""
	for _, c := range r.shownContrasts() {
		if c.Table != table {
			table, tex = c.Table, append(tex, []string{chart.Shorten(c.Table, 2*longestName)})
		}
		pair := chart.Shorten(c.Method, longestName) + " − " + chart.Shorten(c.Baseline, longestName)
		tex = append(tex, []string{pair, results.Int(c.Runs), Interval(c.Gap)})
	}
	if last := strings.TrimSpace(r.remarks() + r.Warning); last != "" {
		tex = append(tex, []string{last})
	}
	return files.Set{
		"comparison.csv": results.Encode(records),
		"comparison.tex": tabular("footnotesize", []float64{0.42, 0.11, 0.47}, tex),
	}
}
