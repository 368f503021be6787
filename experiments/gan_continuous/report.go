package main

import (
	_ "embed"
	"fmt"
	"strings"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/study/ganreport"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

//go:embed page.md.tmpl
var page string

// blobShare is the share of a blob's Hellinger distance below which a fit shows the target's shape.
const blobShare = 0.75

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	r := report.Report{Title: "GANs on continuous mixtures", Page: page, Choices: s.TuningNotes()}
	setup := ganreport.Drawn(&r, t)
	figure5 := chart.Figure{
		Title:    ganreport.Title(setup, "Figure 5. Direct search on three continuous mixtures"),
		ColorBar: ganreport.ColorBar, Note: ganreport.MapNote,
	}
	var curves chart.Row
	var contests [][]ganreport.Results
	var searches, aided []ganreport.Results
	var contrasts []report.Contrast
	for _, name := range ganstudy.Targets {
		series := s.series(setup, name, methods.DS)
		target := ganreport.NewTarget(name, series.Recipe.Game, s.Samples)
		search := ganreport.Read(t, target, series)[0]
		contest := ganreport.Read(t, target, s.contest(setup, name)...)
		searches, contests = append(searches, search), append(contests, contest)
		aided = append(aided, ganreport.Read(t, target, s.contest(gan.Aided, name)...)...)
		contrasts = append(contrasts, ganreport.Contrasts(contest)...)

		figure5.Rows = append(figure5.Rows, search.Story(report.Capital(name)))
		panel := ganreport.Curves("cost", "hellinger", contest...)
		panel.Title = name
		curves.Panels = append(curves.Panels, panel)
	}
	r.Figures = []report.Figure{
		{Name: "fig5_continuous_modes", Paper: 5, Chart: figure5},
		{Name: "curves", Chart: chart.Figure{
			Title: "Distance to the target during training", Rows: []chart.Row{curves},
			Note: ganreport.BandNote + ganreport.CostNote,
		}},
	}
	r.Tables = []report.Table{ganreport.Scores(contests...)}
	judge(&r, searches)
	findRivals(&r, contrasts)
	r.Compare(contrasts)
	ganreport.DescribeAids(&r, aided)
	return r
}

// judge asks of each target that every mode is filled. A blob may do that, so the fit must also be far better than its.
func judge(r *report.Report, searches []ganreport.Results) {
	blob := func(t ganreport.Target) gan.Score { return t.Blob }
	r.Claims = append(r.Claims, report.Claim{
		Name: "modes", Section: ganreport.ToyExamples,
		Statement: "Direct search fills every mode of each target, and fits it far better than a blob",
	}.Judged(ganreport.FillsEveryMode(searches...), ganreport.Beats("a blob", blob, blobShare, searches...)))
	var filled []string
	for _, search := range ganreport.WithRuns(searches) {
		target := search.Target
		if search.Setup == gan.Printed {
			filled = append(filled, fmt.Sprintf("%v of the %s's %d, at a Hellinger distance of %.2f where a blob "+
				"has %.2f",
				search.Median("filled"), target.Name, target.Modes, search.Median("hellinger"), target.Blob.Hellinger))
		}
	}
	r.Answer(report.Answer{
		Figure: 5, Claim: "A GAN that direct search trains loses no mode of a continuous mixture.",
		Measured: "As medians, it fills these modes: " + strings.Join(filled, "; ") + ".", Searched: true,
	}, "modes")
}

// findRivals says where direct search and GDA clearly differ.
func findRivals(r *report.Report, contrasts []report.Contrast) {
	var parts []string
	for _, c := range contrasts {
		if c.Method == methods.DS && c.Rival == methods.PaperGDA {
			parts = append(parts, c.Standing()+" on the "+c.Table)
		}
	}
	if parts != nil {
		r.Findings = append(r.Findings, "Beside a tuned GDA with gradients, direct search is "+strings.Join(parts,
			", ")+".")
		r.Fact("rivals", r.Findings[0])
	}
}
