package main

import (
	_ "embed"
	"fmt"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/ganreport"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

//go:embed page.md.tmpl
var page string

// ofBlurred is the fraction of the blurred target's Hellinger distance below which a fit shows the target's shape.
const ofBlurred = 0.75

func blurred(t ganreport.Target) ganreport.Control { return t.Blurred }

func write(in report.Results) report.Report {
	var targets []ganreport.Target
	var curves []chart.Panel
	var contrasts []report.Contrast
	for _, name := range in.Values(results.Own, "target") {
		t := ganreport.NewTarget(name, in.Select(results.Own, "target", name))
		panel := t.Curves("cost", "hellinger", t.Series)
		panel.Title = name
		targets, curves = append(targets, t), append(curves, panel)
		contrasts = append(contrasts, t.Contrasts()...)
	}
	controls := func(t ganreport.Target) []ganreport.Control { return []ganreport.Control{t.Blurred} }
	r := report.Report{
		Title: "GANs on continuous mixtures", Page: page, Score: ganreport.Distance,
		Tables: []report.Table{ganreport.Scores(controls, targets...)},
		Figures: []report.Figure{figure5(targets), {Name: "curves", Chart: chart.Figure{
			Title: "Distance to the target during training",
			Rows:  chart.Grid(chart.Row{}, len(ganstudy.Targets), curves...),
			Note:  ganreport.BandNote + ganreport.CostNote,
		}}},
		// A blurred fit may cover every mode, so the fit must also be far better than that.
		Claims: []report.Claim{report.Claim{
			Name: "modes", Section: ganreport.ToyExamples, Figure: 5,
			Statement: "A GAN that direct search trains loses no mode of a continuous mixture",
		}.Judged(ganreport.CoversEveryMode(targets...), ganreport.Beats(blurred, ofBlurred, targets...))},
	}
	var standings []string
	for _, c := range contrasts {
		if c.Method == methods.DS && c.Baseline == methods.PaperGDA {
			standings = append(standings, c.Standing()+" on the "+c.Table)
		}
	}
	if standings != nil {
		r.Findings = []string{"Beside a tuned GDA with gradients, direct search is " + report.List(standings) + "."}
	}
	r.Compare(contrasts)
	return r
}

func figure5(targets []ganreport.Target) report.Figure {
	var rows []chart.Row
	var covered, distances []string
	for _, t := range targets {
		for _, s := range t.Series {
			if inFigure5(s.Method) {
				rows = append(rows, t.Story(s, report.Capital(t.Name)+", "+s.Method.Label))
			}
		}
		if shown := ganreport.Shown(t.One(methods.DS)); shown.Has("filled") {
			covered = append(covered, fmt.Sprintf("%v of the %s's %d", shown.Mean("filled"), t.Name, t.Modes))
			distances = append(distances, report.Fixed(shown.Mean("hellinger"), 2))
		}
	}
	ours := ""
	if covered != nil {
		ours = fmt.Sprintf("The pictured runs cover %s modes, at Hellinger distances of %s.",
			report.List(covered), report.List(distances))
	}
	figure := chart.Figure{
		Title: "Figure 5. GANs on three continuous mixtures", Rows: rows, ColorBar: ganreport.ColorBar,
		Note: ganreport.MapNote,
	}
	return report.Figure{Name: "fig5_continuous_modes", Chart: figure, Paper: report.Published{
		Number: 5, Section: ganreport.ToyExamples, Ours: ours,
		Says: "GANs that direct search trains learn three mixtures in the plane, with no mode collapse.",
		Differs: "The paper names only the grid, so the mixtures and the directions of search are ours. " +
			"The outcome takes the median count of modes over all seeds.",
	}}
}
