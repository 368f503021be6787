package main

import (
	"cmp"
	_ "embed"
	"fmt"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
	"github.com/dsminmax/dsminmax/internal/study/classification"
)

//go:embed page.md.tmpl
var page string

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	runs := t["runs"].Without("status", harness.Failed)
	r := report.Report{
		Title: "Robust classification: " + s.Name(), Page: page, Notes: s.Notes(),
		Figures: []report.Figure{s.errorFigure(runs), s.convergenceFigure(runs, t["curves"])},
		Claims:  []report.Claim{s.outperforms(s.Drawn(runs)[0], runs)},
		Tables:  []report.Table{s.errorTable(runs)},
	}
	r.Fact("folds", results.Int(s.Folds))
	if r.Needs(runs, "objective", "the game's objective") {
		r.Figures = append(r.Figures, s.objectiveFigure(runs, t["curves"]))
		r.Tables = append(r.Tables, s.equilibriumTable(runs))
	}
	return r
}

// errorTable has a row for each method and setting, and a column for each protocol and λ.
func (s *settings) errorTable(runs results.Table) report.Table {
	table := report.NewTable("errors", "Mean test error", "Method")
	protocols := s.Drawn(runs)
	all := s.series(protocols)
	players := len(all)
	for _, r := range references {
		all = append(all, series{method: r.name, style: r.style})
	}
	for _, p := range protocols {
		for _, lambda := range p.Lambdas {
			table.Rows[0] = append(table.Rows[0], fmt.Sprintf("%s, λ=%v", p.Name, lambda))
		}
	}
	for i, e := range all {
		row := []string{e.style.Label}
		for _, p := range protocols {
			for _, lambda := range p.Lambdas {
				own := e.in(runs).Where("protocol", p.Name)
				if i < players {
					own = own.Where("lambda", results.Number(lambda))
				}
				cell := report.Fixed(own.Mean("error"), 3)
				if n := classification.Diverged(own); n > 0 {
					cell += fmt.Sprintf(" (%d diverged)", n)
				}
				row = append(row, cell)
			}
		}
		if e.in(runs).Len() > 0 {
			table.Add(row...)
		}
	}
	return table
}

// tuned returns the runs of direct search, and those of GDA at its tuned rate, on the folds that both have.
func (s *settings) tuned(p classifier.Protocol, lambda float64, runs results.Table) (ds, gda results.Table) {
	own := runs.Where("protocol", p.Name, "lambda", results.Number(lambda))
	ds = own.Where("method", methods.DS)
	gda = own.Where("method", methods.PaperGDA, "lr", results.Number(s.Rate(p, lambda, s.Rates)))
	return ds.Shared(gda, "fold"), gda.Shared(ds, "fold")
}

func (s *settings) equilibriumTable(runs results.Table) report.Table {
	table := report.NewTable("equilibrium", "", "Protocol", "Method", "Objective", "‖∇θ‖", "‖∇p‖", "Negative pᵢ")
	for _, p := range s.Drawn(runs) {
		ds, gda := s.tuned(p, p.Middle(), runs)
		for _, own := range []results.Table{ds, gda} {
			if own.Len() == 0 {
				continue
			}
			mean := func(column string) string { return report.Digits(own.Mean(column), 2) }
			table.Add(p.Name, methods.Named(own.Strings("method")[0]).Label, mean("objective"), mean("gradient_theta"),
				mean("gradient_p"), report.Percent(own.Mean("negative_p")))
		}
	}
	return table
}

func (s *settings) outperforms(p classifier.Protocol, runs results.Table) report.Claim {
	gap, unfit := classification.ErrorGap(), ""
	for _, lambda := range p.Lambdas {
		ds, gda := s.tuned(p, lambda, runs)
		unfit = cmp.Or(unfit, s.Unfit(ds), s.Unfit(gda))
		gap.Add(fmt.Sprint("λ = ", lambda), stats.FoldInterval(results.Differences(gda, ds, "fold", "error"), s.Folds))
	}
	claim := report.Claim{
		Name: "split", Section: classification.Experiment,
		Statement: "On this one split, under " + p.Name + ", direct search errs less than GDA at every λ",
	}
	if p.Mean {
		claim.Section = report.Ours
	}
	return claim.Judged(gap).Unless(unfit)
}
