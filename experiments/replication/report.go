package main

import (
	"cmp"
	_ "embed"
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/classreport"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study/classification"
)

//go:embed page.md.tmpl
var page string

// view is the results, as this report reads them.
type view struct {
	classreport.Results
	// judged is the configuration in which all of the paper's claims are judged.
	judged string
}

func write(in report.Results) report.Report {
	v := view{Results: classreport.Results{Results: in}}
	v.judged = slices.Concat(v.Configurations(), v.Values(starts, "protocol"), []string{classifier.Clamped.Name})[0]
	r := report.Report{
		Title: "Replications of the robust classifier: " + v.Data.Name(), Page: page, Notes: v.Notes(),
		Score: v.Error(),
	}
	r.Fact("replications", results.Int(append(v.Series, plan.Series{})[0].Count("replication")))
	v.reportErrors(&r)
	v.reportGrid(&r)
	v.reportStarts(&r)
	v.reportSettling(&r)
	v.reportBaselines(&r)
	v.reportOptimum(&r)
	r.Compare(v.Contrasts())
	return r
}

// atMiddle returns a method's series at the middle λ of the judged configuration.
func (v view) atMiddle(method string) report.Series {
	return v.Method(results.Own, method, "protocol", v.judged, "lambda", v.Middle(v.judged))
}

// reportErrors judges the paper's main claim.
func (v view) reportErrors(r *report.Report) {
	table := report.NewTable("errors", "Mean test error", "Configuration", "λ", "Direct search", "GDA")
	for _, configuration := range v.Configurations() {
		for _, lambda := range v.Lambdas(configuration) {
			at := []string{"protocol", configuration, "lambda", lambda}
			table.Add(configuration, lambda, classreport.MeanError(v.Method(results.Own, methods.DS, at...)),
				classreport.MeanError(v.Method(results.Own, methods.PaperGDA, at...)))
		}
		r.Claims = append(r.Claims, v.Lower(report.Claim{
			Name: "lower " + configuration, Section: classreport.Experiment, Figure: 1, Source: v.source(),
			Statement: "On " + classreport.Features(configuration) +
				", direct search has a lower test error than GDA at every λ",
		}, configuration))
	}
	r.Tables = append(r.Tables, table)
}

// source names the runs behind a verdict.
func (v view) source() string {
	return fmt.Sprintf("These are %d further splits.", append(v.Series, plan.Series{})[0].Count("replication"))
}

// reportStarts judges each poor start by the excess harm: by how much more it raises GDA's
// test error than that of direct search.
func (v view) reportStarts(r *report.Report) {
	series := func(scale string) []report.Series {
		at := []string{"protocol", v.judged, "scale", scale}
		return []report.Series{
			v.Method(starts, methods.DS, at...), v.Method(starts, methods.PaperGDA, at...),
			v.First(starts, append(at, "lr", results.Number(classification.SmallRate))...),
		}
	}
	table := report.NewTable("starts", "", "Factor", "Direct search", "GDA", "GDA at 10⁻⁵", "Excess harm at 10⁻⁵")
	excess := report.Comparison{
		Quantity: "GDA's harm minus that of direct search", Side: report.Above, Margin: classreport.Margin,
	}
	usual := series("1")
	for _, scale := range v.Values(starts, "scale", "protocol", v.judged) {
		poor := series(scale)
		harm := func(gda int) stats.Interval {
			return v.Error().Contrast(report.Term{Weight: 1, Runs: poor[gda].Runs},
				report.Term{Weight: -1, Runs: usual[gda].Runs}, report.Term{Weight: -1, Runs: poor[0].Runs},
				report.Term{Weight: 1, Runs: usual[0].Runs})
		}
		row := []string{
			scale, classreport.MeanError(poor[0]), classreport.MeanError(poor[1]), classreport.MeanError(poor[2]), "",
		}
		if scale != "1" {
			row[len(row)-1] = report.Interval(harm(2))
			excess.Add("at the factor "+scale, harm(1))
		}
		table.Add(row...)
	}
	r.Tables = append(r.Tables, table)
	r.Claims = append(r.Claims, report.Claim{
		Name: "starts", Section: classreport.Appendix, Figure: 4, Source: v.source(),
		Statement: "Initial weights that are too large harm GDA more than direct search",
	}.Judged(excess).Unless(cmp.Or(v.Unfit(usual[0]), v.Unfit(usual[1]))))
}

// reportSettling judges the early convergence, for both kinds of random direction.
func (v view) reportSettling(r *report.Report) {
	const aLotFaster = 0.5
	logEpoch := v.Error()
	logEpoch.Column, logEpoch.Worst = "settled", math.NaN()
	logEpoch.Scale = func(epoch float64) float64 { return portable.Log(max(epoch, 1)) }
	settles := report.Comparison{
		Quantity: "the geometric mean of the epoch at which it settles", Side: report.Below, Ratio: true,
		Bound: aLotFaster * float64(report.GameOf[classifier.Game](v.atMiddle(methods.DS).Series).Epochs),
	}
	unfit := ""
	for _, kind := range [][2]string{{methods.DS, "one unit"}, {methods.DSDense, "all weights"}} {
		s := v.atMiddle(kind[0])
		settles.Add("if a direction moves "+kind[1], logEpoch.Mean(s.Runs))
		unfit = cmp.Or(unfit, v.Unfit(s))
		r.Fact("error "+kind[0], report.Fixed(s.Runs.Mean("error"), 3))
	}
	r.Claims = append(r.Claims, report.Claim{
		Name: "settles", Section: classreport.Appendix, Figure: 4,
		Statement: "Direct search converges in the first half of its epochs",
	}.Judged(settles).Unless(unfit))
}
