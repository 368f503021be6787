package main

import (
	"cmp"
	_ "embed"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/classreport"
	"github.com/dsminmax/dsminmax/internal/results"
)

//go:embed page.md.tmpl
var page string

// view is the results, as this report reads them.
type view struct{ classreport.Results }

func write(in report.Results) report.Report {
	v := view{classreport.Results{Results: in}}
	r := report.Report{
		Title: "Robust classification: " + v.Data.Name(), Page: page, Notes: v.Notes(), Score: v.Error(),
		Figures: []report.Figure{v.errorFigure(), v.convergenceFigure(), v.objectiveFigure()},
		Tables:  []report.Table{v.errorTable(), v.equilibriumTable()},
	}
	r.Fact("folds", results.Int(v.Training().Folds))
	for _, configuration := range v.Configurations()[:min(1, len(v.Configurations()))] {
		r.Claims = append(r.Claims, v.Lower(report.Claim{
			Name: "split", Section: classreport.Experiment, Source: "These are the runs of Figure 1.",
			Statement: "On one split with " + classreport.Features(configuration) +
				", direct search has a lower test error than GDA at every λ",
		}, configuration))
	}
	r.Claims = append(r.Claims, v.constantOutputs(), report.Untested(classreport.Appendix,
		"LeakyReLU helps GDA, by giving it more gradient information",
		"The paper gives this as its reason for a choice, and we keep that choice."))
	r.Compare(v.Contrasts())
	return r
}

// constantOutputs judges the paper's reading of its flat curves.
func (v view) constantOutputs() report.Claim {
	const most = 0.9
	large := v.Rows[results.Own].Where("method", methods.PaperGDA).Without("status", results.Failed)
	testErrors := large.Floats("error")
	large = large.Keep(func(row int) bool { return testErrors[row] > v.Data.MajorityError()/2 })
	constant := report.Comparison{
		Quantity: "the fraction of GDA's runs with a large test error that predict one class", Side: report.AtLeast,
		Bound: most,
	}
	constant.Count("", large.Mean("one_class"))
	return report.Claim{
		Name: "constant", Section: classreport.Appendix, Statement: "Large errors come from a constant output",
	}.Judged(constant)
}

// label tells the series of GDA apart by their rates.
func label(s report.Series) string {
	if rate := s.Key.Get("lr"); rate != "" {
		return "GDA, lr " + rate
	}
	return s.Method.Label
}

// errorTable has a column for each game, and a row for each method and rate.
func (v view) errorTable() report.Table {
	table := report.NewTable("errors", "Mean test error", "Method")
	var labels []string
	var columns []map[string]string
	for _, configuration := range v.Configurations() {
		references := v.Select(results.Own, "protocol", configuration, "lambda", "")
		lambdas := v.Lambdas(configuration)
		if lambdas == nil {
			lambdas = []string{""}
		}
		for _, lambda := range lambdas {
			table.Rows[0] = append(table.Rows[0], strings.TrimSuffix(configuration+", λ="+lambda, ", λ="))
			column := map[string]string{}
			for _, s := range append(v.Select(results.Own, "protocol", configuration, "lambda", lambda),
				references...) {
				if !slices.Contains(labels, label(s)) {
					labels = append(labels, label(s))
				}
				column[label(s)] = classreport.MeanError(s)
			}
			columns = append(columns, column)
		}
	}
	for _, name := range labels {
		row := []string{name}
		for _, column := range columns {
			row = append(row, cmp.Or(column[name], "-"))
		}
		table.Add(row...)
	}
	return table
}

func (v view) equilibriumTable() report.Table {
	table := report.NewTable("equilibrium", "", "Configuration", "Method", "Objective", "‖∇θ‖", "‖∇p‖", "Negative pᵢ")
	for _, configuration := range v.Configurations() {
		for _, s := range v.Tuned(results.Own, "protocol", configuration, "lambda", v.Middle(configuration)) {
			mean := func(column string) string { return report.Digits(s.Runs.Mean(column), 2) }
			if s.Runs.Has("objective") {
				table.Add(configuration, s.Method.Label, mean("objective"), mean("gradient_theta"), mean("gradient_p"),
					report.Percent(s.Runs.Mean("negative_p")))
			}
		}
	}
	return table
}
