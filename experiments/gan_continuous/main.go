// Gan_continuous trains GANs on three mixtures in the plane, by direct search
// and by gradient descent-ascent: the paper's check for mode collapse, Figure 5.
//
//	go run ./experiments/gan_continuous
package main

import (
	"io"

	"github.com/dsminmax/dsminmax/internal/chart"
	"github.com/dsminmax/dsminmax/internal/gan"
	"github.com/dsminmax/dsminmax/internal/gan/study"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/report"
)

func main() { harness.Main(defaults()) }

var targets = []string{"ring", "spiral", "grid"}

type settings struct{ study.Settings }

func defaults() *settings {
	var recipes []gan.Recipe
	for _, target := range targets {
		recipes = append(recipes, gan.Tuned(target, gan.DirectSearch), gan.Tuned(target, gan.GDA))
	}
	return &settings{study.Defaults(recipes)}
}

// Layout implements harness.Experiment.
func (*settings) Layout() harness.Layout {
	return harness.Layout{
		Name:    "gan_continuous",
		Purpose: "Trains GANs on a ring, a spiral and a grid, by direct search and by GDA: the paper's Figure 5.",
		Tables:  study.Tables("target", "method", "seed"),
	}
}

// Plan implements harness.Experiment.
func (s *settings) Plan(seed uint64, _ io.Writer) ([]harness.Run, error) {
	var runs []harness.Run
	for _, r := range s.Recipes {
		v := study.Variation{Share: 1, Curve: true, Snapshots: r.Method == gan.DirectSearch}
		runs = append(runs, s.Runs(seed, harness.Key{"target", r.Target, "method", r.Method}, r, v)...)
	}
	return runs, s.Check()
}

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	var all, searches []study.Group
	var pairs [][2]study.Group
	var maps, curves []chart.Row
	for _, name := range targets {
		target := s.Target(name, false)
		ds := target.Group(t, name+", direct search", gan.DirectSearch, "target", name)
		gda := target.Group(t, name+", GDA", gan.GDA, "target", name)
		all, searches, pairs = append(all, ds, gda), append(searches, ds), append(pairs, [2]study.Group{ds, gda})
		maps = append(maps, chart.Row{Panels: append(ds.Story(), gda.Map("GDA, last")), Square: true})
	}
	for _, axes := range [][2]string{{"epoch", "hellinger"}, {"evaluations", "hellinger"}, {"evaluations", "mmd"}} {
		row := chart.Row{Height: 125}
		for i, pair := range pairs {
			panel := study.Curves(axes[0], axes[1], pair[1], pair[0])
			if panel.Title = targets[i]; i > 0 {
				panel.Y.Label = ""
			}
			row.Panels = append(row.Panels, panel)
		}
		curves = append(curves, row)
	}
	return report.Report{
		Title: "GANs on continuous mixtures",
		Intro: []string{"Both players of direct search see function values only. The paper shows no baseline for these targets; GDA with Adam is our addition."},
		Figures: []report.Figure{
			{Name: "fig5_continuous_modes", Paper: 5, Compare: "The paper checks three continuous targets for mode collapse under direct search.", Chart: chart.Figure{
				Title: "Figure 5. Three continuous targets, as direct search learns them", Rows: maps, ColorBar: study.ColorBar,
				Note: study.MapNote + "The four middle columns are one run of direct search; the last column is GDA, for comparison.",
			}},
			{Name: "curves", Chart: chart.Figure{Title: "Distance to the target during training", Rows: curves, Note: study.BandNote + study.CostNote}},
		},
		Summaries: []report.Summary{study.Summary(all)},
		Claims:    []report.Claim{study.NoCollapse("continuous", searches...), study.DistancesFall("continuous", searches...), study.StandsComparison("GDA", pairs...)},
	}
}
