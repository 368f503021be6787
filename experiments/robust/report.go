package main

import (
	_ "embed"
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study/classification"
)

//go:embed page.md.tmpl
var page string

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	drawn := s.Drawn(t["runs"])[0]
	claim := report.Claim{
		Name: "split", Section: classification.Experiment,
		Statement: "On this one split, under " + drawn.Name + ", direct search errs less than GDA at every λ",
	}
	if drawn.Mean {
		claim.Section = report.Ours
	}
	r := report.Report{
		Title: "Robust classification: " + s.Name(), Page: page, Notes: s.Notes(), Choices: s.TuningNotes(),
		Figures: []report.Figure{s.errorFigure(t), s.convergenceFigure(t)},
		Claims:  []report.Claim{s.Lower(claim, t, drawn, s.OverFolds(), s.contenders)},
		Tables:  []report.Table{s.errorTable(t), s.startTable(t)},
	}
	r.Fact("folds", results.Int(s.Folds))
	if ds, gda := s.contenders(classification.Middle(drawn)); ds.Runs(t).Len() > 0 && gda.Runs(t).Len() > 0 {
		r.Findings = []string{fmt.Sprintf("On one split, under the reading %s at λ = %v, direct search errs %.3f "+
			"and GDA %.3f.",
			drawn.Name, drawn.Middle(), ds.Runs(t).Mean("error"), gda.Runs(t).Mean("error"))}
	}
	if r.Needs(t["runs"], "objective", "the game's objective") {
		r.Figures = append(r.Figures, s.objectiveFigure(t))
		r.Tables = append(r.Tables, s.equilibriumTable(t))
	}
	r.Compare(s.Contrasts(t, s.OverFolds(), func(g game) []series {
		return append(s.contest(g, []float64{s.Rate(g.Protocol, g.Lambda, s.Rates)}), s.references(g.Protocol)...)
	}))
	return r
}

// contenders returns direct search, and GDA at its tuned rate.
func (s *settings) contenders(g game) (ds, gda series) {
	return s.series(g, methods.DS, 0), s.series(g, methods.PaperGDA, s.Rate(g.Protocol, g.Lambda, s.Rates))
}

// errorsOf has a column for each contest that has runs, and a row for each method and rate.
func errorsOf(t harness.Tables, table report.Table, headings []string, contests [][]series) report.Table {
	rows := make([][]string, len(contests[0]))
	ran := make([]bool, len(rows))
	for column, contest := range contests {
		if !slices.ContainsFunc(contest, func(e series) bool { return e.Runs(t).Len() > 0 }) {
			continue
		}
		table.Rows[0] = append(table.Rows[0], headings[column])
		for i, e := range contest {
			if rows[i] == nil && e.Rate != 0 {
				rows[i] = []string{"GDA, lr " + results.Number(e.Rate)}
			} else if rows[i] == nil {
				rows[i] = []string{e.Style.Label}
			}
			rows[i], ran[i] = append(rows[i], classification.MeanError(e.Runs(t))), ran[i] || e.Runs(t).Len() > 0
		}
	}
	for i, row := range rows {
		if ran[i] {
			table.Add(row...)
		}
	}
	return table
}

func (s *settings) errorTable(t harness.Tables) report.Table {
	var headings []string
	var contests [][]series
	for _, p := range slices.Backward(s.AllProtocols()) {
		for _, lambda := range p.Lambdas {
			headings = append(headings, fmt.Sprintf("%s, λ=%v", p.Name, lambda))
			contests = append(contests, append(s.contest(game{Protocol: p, Lambda: lambda}, s.Rates),
				s.references(p)...))
		}
	}
	return errorsOf(t, report.NewTable("errors", "Mean test error", "Method"), headings, contests)
}

func (s *settings) startTable(t harness.Tables) report.Table {
	var headings []string
	var contests [][]series
	for _, p := range slices.Backward(s.Protocols) {
		for _, scale := range s.Scales {
			headings = append(headings, fmt.Sprintf("%s, × %v", p.Name, scale))
			contests = append(contests, s.poorStarts(p, scale))
		}
	}
	return errorsOf(t, report.NewTable("starts", "", "Method"), headings, contests)
}

func (s *settings) equilibriumTable(t harness.Tables) report.Table {
	table := report.NewTable("equilibrium", "", "Protocol", "Method", "Objective", "‖∇θ‖", "‖∇p‖", "Negative pᵢ")
	for _, p := range s.Drawn(t["runs"]) {
		ds, gda := s.contenders(classification.Middle(p))
		for _, e := range []series{ds, gda} {
			runs := e.Runs(t)
			mean := func(column string) string { return report.Digits(runs.Mean(column), 2) }
			if runs.Len() > 0 {
				table.Add(p.Name, e.Method.Label, mean("objective"), mean("gradient_theta"), mean("gradient_p"),
					report.Percent(runs.Mean("negative_p")))
			}
		}
	}
	return table
}
