package main

import (
	"cmp"
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/files"
	"github.com/dsminmax/dsminmax/internal/game/categorical"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/ganreport"
	"github.com/dsminmax/dsminmax/internal/results"
)

//go:embed table.md.tmpl
var tablePage string

// writeTable reports on a user's table.
func writeTable(in report.Results) report.Report {
	all := report.WithRuns(in.Select(results.Own))
	measure := ganreport.Distance
	measure.Name = "mean Hellinger distance"
	r := report.Report{
		Title: "A GAN on categorical columns: " + in.Data.File, Page: tablePage, Score: measure, Files: files.Set{},
	}
	scores := report.NewTable("scores",
		"The mean Hellinger distance over all pairs of columns, as medians over the seeds",
		"Generator", "Seeds", "To the training rows", "To the held-out rows")
	var generators []report.Series
	for _, s := range all {
		scores.Add(s.Method.Label, s.Counting(results.Int(s.Runs.Len())), s.WithRange("hellinger", 3),
			s.WithRange("held_out", 3))
		if !slices.Contains(controls, s.Method.Name) {
			generators = append(generators, s)
			r.Files["samples_"+s.Method.Name+".csv"] = samplesFile(in.Data, generated(in.Data, s))
		}
	}
	if em := in.First(results.Own, "method", methods.LatentClasses); em.Runs.Len() > 0 && generators != nil {
		r.Findings = []string{winner(em, generators)}
		r.Fact("winner", r.Findings[0])
	}
	r.Tables = []report.Table{scores}
	r.Figures = []report.Figure{pairsFigure(in, generators)}
	compared := slices.DeleteFunc(all, func(s report.Series) bool { return s.Method.Name == methods.TrainingRows })
	r.Compare(measure.Contrasts(in.Data.File, methods.DS, report.Attempts(compared)...))
	return r
}

// winner says whether the plain model or a GAN is nearer to each part of the rows.
func winner(em report.Series, generators []report.Series) string {
	var sentences []string
	for _, part := range [][2]string{{"hellinger", "training"}, {"held_out", "held-out"}} {
		best := slices.MinFunc(generators, func(a, b report.Series) int {
			return cmp.Compare(a.Runs.Median(part[0]), b.Runs.Median(part[0]))
		})
		outcome := "the plain latent-class model wins against every GAN"
		if best.Runs.Median(part[0]) < em.Runs.Median(part[0]) {
			outcome = best.Method.Label + " beats the plain latent-class model"
		}
		sentences = append(sentences, "On the "+part[1]+" rows, "+outcome+".")
	}
	return strings.Join(sentences, " ")
}

// generated returns the rows that a series's median seed has kept.
func generated(d plan.Data, s report.Series) categorical.Table {
	var sizes []int
	for _, categories := range d.Categories {
		sizes = append(sizes, len(categories))
	}
	words := s.In("generated").Where("seed", s.MedianSeed("hellinger")).Strings("rows")
	return categorical.Decode(strings.Join(words, ""), sizes)
}

// samplesFile returns some rows with the categories as they were typed.
func samplesFile(d plan.Data, t categorical.Table) []byte {
	records := make([][]string, 1+t.Len())
	for c, name := range d.Columns {
		records[0] = append(records[0], results.Text(name))
		for row := range t.Len() {
			records[1+row] = append(records[1+row], results.Text(d.Categories[c][t.Row(row)[c]]))
		}
	}
	return results.Encode(records)
}

// mostDependent returns the pairs of columns that are furthest from being independent.
func mostDependent(t categorical.Table) (pairs [][2]int) {
	const most = 3
	dependence := map[[2]int]float64{}
	for second := range t.Sizes {
		for first := range second {
			pairs = append(pairs, [2]int{first, second})
			dependence[pairs[len(pairs)-1]] = t.Dependence(first, second)
		}
	}
	slices.SortStableFunc(pairs, func(a, b [2]int) int { return cmp.Compare(dependence[b], dependence[a]) })
	return pairs[:min(most, len(pairs))]
}

// pairsFigure draws those pairs, true beside learned.
func pairsFigure(in report.Results, generators []report.Series) report.Figure {
	const across, mostNames, longest = 5, 12, 10
	d := in.Data
	truth := generated(d, in.First(results.Own, "method", methods.TrainingRows))
	figure := chart.Figure{
		Title: "The pairs of columns that depend most on each other: " + d.File, ColorBar: ganreport.ColorBar,
		Note: "Each map has up to 10,000 rows of the median seed, with the first column across and the second up. " +
			"H is the Hellinger distance from the map of the training rows.",
	}
	axis := func(column int) (a chart.Axis) {
		a.Hidden = len(d.Categories[column]) > mostNames // their names would cover each other
		for i := 0; i < len(d.Categories[column]) && !a.Hidden; i++ {
			a.Names = append(a.Names, chart.Shorten(d.Categories[column][i], longest))
		}
		return a
	}
	if truth.Len() == 0 {
		return report.Figure{}
	}
	for _, pair := range mostDependent(truth) {
		want := truth.Joint(pair[0], pair[1])
		panel := func(title string, cells [][]float64) chart.Panel {
			p := chart.Panel{Title: title, X: axis(pair[0]), Y: chart.Axis{Hidden: true}}
			p.X.Upright = true
			p.Add(chart.Heat{Cells: cells, Max: 2 * slices.Max(slices.Concat(want...))})
			return p
		}
		panels := []chart.Panel{panel("training rows\n ", want)}
		panels[0].Y = axis(pair[1])
		for _, s := range generators {
			got := generated(d, s).Joint(pair[0], pair[1])
			label := chart.Shorten(cmp.Or(shortLabels[s.Method.Name], s.Method.Label), 2*longest)
			panels = append(panels, panel(fmt.Sprintf("%s\nH %.2f", label, categorical.Hellinger(got, want)), got))
		}
		like := chart.Row{Heading: d.Columns[pair[0]] + " and " + d.Columns[pair[1]], Square: true}
		figure.Rows = append(figure.Rows, chart.Grid(like, across, panels...)...)
	}
	return report.Figure{Name: "table", Chart: figure}
}
