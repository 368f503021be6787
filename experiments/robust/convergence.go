package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/classreport"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study/classification"
)

func (v view) convergenceFigure() report.Figure {
	configurations := append(v.Configurations(), v.Values(starts, "protocol")...)
	if len(configurations) == 0 {
		return report.Figure{}
	}
	configuration := configurations[0]
	axis := chart.Axis{Max: 1.1 * (1 - v.Data.MajorityError())}
	var usual, poor []chart.Panel
	for _, lambda := range v.Lambdas(configuration) {
		p := v.panelOf(configuration, lambda)
		p.Y = axis
		all := v.styled(results.Own, "protocol", configuration, "lambda", lambda)
		addCurves(&p, all, "curves", "epoch", "error")
		for _, flat := range v.flatRates(all) {
			p.Title += "\n" + flat
		}
		usual = append(usual, p)
	}
	for _, scale := range v.Values(starts, "scale") {
		p := chart.Panel{Name: "initial weights × " + scale, Title: "initial weights × " + scale, Y: axis}
		addCurves(&p, v.styled(starts, "protocol", configuration, "scale", scale), startCurves, "epoch", "error")
		poor = append(poor, p)
	}
	poorHeading := fmt.Sprintf("Poor starts at λ = %s: each fold draws its own weights, and multiplies them",
		v.First(starts, "protocol", configuration).Key.Get("lambda"))
	figure := chart.Figure{
		Title: "Figure 4. Test error during training: " + v.Data.Name(),
		Rows:  append(rowsOf(heading(configuration), "test error", usual), rowsOf(poorHeading, "test error", poor)...),
		Note: fmt.Sprintf(
			"Medians over the folds. A network with a constant output has the error %.2f or %.2f, and flat "+
				"lines there may hide each other. A run that diverges keeps its last finite error. An epoch of "+
				"GDA is one "+
				"step for each player. One of direct search is some polls for p, and one successful step for "+
				"the weights.",
			1-v.Data.MajorityError(), v.Data.MajorityError()),
	}
	return report.Figure{Name: "fig4_robust_convergence", Chart: figure, Paper: report.Published{
		Number: 4, Section: classreport.Appendix,
		Says: "Direct search converges long before its 2000 epochs. GDA suffers more from poor initial weights, " +
			"and some of its curves stay flat at 0.63 or 0.37.",
		Ours: v.convergence(configuration),
		Differs: "The paper does not say what its poor starts are, so the lower row is ours. The outcome rests " +
			"on five " +
			"further splits.",
	}}
}

// flatRates names the rates at which GDA's median curve ends at the error of a constant output.
func (v view) flatRates(all []report.Series) (lines []string) {
	const within = 0.02 // as far as a fold's class sizes differ from the table's
	for _, level := range []float64{1 - v.Data.MajorityError(), v.Data.MajorityError()} {
		var rates []string
		for _, s := range all {
			if rate := s.Key.Get("lr"); rate != "" && math.Abs(s.Runs.Median("error")-level) < within {
				rates = append(rates, rate)
			}
		}
		if rates != nil {
			const longest = 22
			lines = append(lines,
				fmt.Sprintf("at %.2f: lr %s", level, chart.Shorten(strings.Join(rates, ", "), longest)))
		}
	}
	return lines
}

// convergence says where the curves of the middle panels end.
func (v view) convergence(configuration string) (text string) {
	middle := v.Select(results.Own, "protocol", configuration, "lambda", v.Middle(configuration))
	if flat := v.flatRates(middle); flat != nil {
		text = fmt.Sprintf("At λ = %s, GDA stays flat %s. ", v.Middle(configuration),
			strings.ReplaceAll(strings.Join(flat, ", and "), ": lr", " with lr ="))
	}
	scales := v.Values(starts, "scale")
	at := []string{"protocol", configuration, "scale", append(scales, "")[len(scales)/2]}
	ds, gda := v.Method(starts, methods.DS, at...), v.Method(starts, methods.PaperGDA, at...)
	small := v.First(starts, append(at, "lr", results.Number(classification.SmallRate))...)
	if ds.Runs.Len() > 0 && gda.Runs.Len() > 0 && small.Runs.Len() > 0 {
		text += fmt.Sprintf("From weights %s times as large, direct search ends at %.3f and GDA at %.3f, or at %.3f "+
			"with a rate below the paper's.",
			at[3], ds.Runs.Median("error"), gda.Runs.Median("error"), small.Runs.Median("error"))
	}
	return strings.TrimSpace(text)
}
