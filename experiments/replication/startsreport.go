package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

// starter is direct search, or GDA at one rate, in the study of poor starts.
type starter struct {
	style chart.Style
	rate  float64 // of GDA
	runs  results.Table
}

// starters lists direct search first.
func (a protocolRuns) starters() []starter {
	all := []starter{{methods.Named("ds").Style(), 0, a.starts.Where("method", "ds")}}
	for i, rate := range a.Rates {
		style := methods.Named("gda").Style().Shade(i, len(a.Rates))
		style.Label += ", lr " + results.Number(rate)
		all = append(all, starter{style, rate, a.starts.Where("method", "gda", "lr", results.Number(rate))})
	}
	return all
}

// converges reports whether, from the usual start, most runs neither diverge nor err as much as a constant output.
func (a protocolRuns) converges(e starter) bool {
	usual := e.runs.Where("scale", "1")
	return 2*classifier.Diverged(usual) < usual.Len() &&
		stats.Median(usual.Floats("error")) < a.MajorityError()-classifier.Margin
}

// harm is the mean test error from the poor starts, minus that from the usual one.
func harm(runs results.Table) float64 {
	return classifier.Mean(runs.Without("scale", "1"), "error") - classifier.Mean(runs.Where("scale", "1"), "error")
}

// reading is one way to take GDA's harm: as the mean over some of its rates.
type reading struct {
	name  string
	rates []starter
}

func (a protocolRuns) readings(rates []starter) []reading {
	tuned := a.Rate(a.protocol, a.protocol.Middle(), a.Rates)
	those := func(keep func(starter) bool) []starter {
		return slices.DeleteFunc(slices.Clone(rates), func(e starter) bool { return !keep(e) })
	}
	converging := those(a.converges)
	return []reading{
		{fmt.Sprintf("over the %d rates that converge", len(converging)), converging},
		{fmt.Sprintf("over all %d", len(rates)), rates},
		{"at the tuned rate", those(func(e starter) bool { return e.rate == tuned })},
	}
}

// harm is GDA's in the runs that match some pairs of a column and a value, on the folds that direct search has run.
func (g reading) harm(ds starter, filter ...string) float64 {
	var harms []float64
	for _, e := range g.rates {
		harms = append(harms, harm(classifier.Shared(e.runs, ds.runs, "scale", "replication", "fold").Where(filter...)))
	}
	return stats.Mean(harms)
}

// verdict is what the reading alone would say.
func (g reading) verdict(ds starter) (verdict report.Verdict, evidence string) {
	gap := byReplication(ds.runs, func(replication string) float64 {
		return g.harm(ds, "replication", replication) - harm(ds.runs.Where("replication", replication))
	})
	alone := report.NewClaim("", "", "")
	if max(g.harm(ds), harm(ds.runs)) >= classifier.Margin {
		alone.Positive(gap, classifier.Margin, "")
	}
	return alone.Verdict, fmt.Sprintf("%s, GDA's harm exceeds that of direct search by %v. Alone, that reads: %s.",
		report.Capital(g.name), gap, alone.Verdict)
}

const startsRule = "A method's harm is its mean test error from the poor starts, minus that from the usual start. " +
	"GDA's harm has three readings: " +
	"the mean over its rates that converge, the mean over all its rates, and the harm at its tuned rate. " +
	"A rate converges if, from the usual start, " +
	"most runs stay finite and the median error is more than 0.01 below that of always predicting the majority. " +
	"Take GDA's harm minus that of direct search in each replication. A reading holds if the 95% interval is " +
	"above zero, " +
	"and does not hold if it is not and rules out a gap of 0.01. It is inconclusive if neither method is " +
	"harmed by 0.01. " +
	"The claim has the verdict on which all three agree, and is otherwise inconclusive."

func (a protocolRuns) judgeStarts(r *report.Report) {
	all := a.starters()
	ds, rates := all[0], all[1:]
	if reason := a.noStartsVerdict(ds, rates); reason != "" {
		r.Omitted = append(r.Omitted, reason)
		return
	}
	c := a.claim(classifier.Setup, "GDA suffers more from poor initialisations", startsRule)
	c.Hindsight = "The three readings, and the rule's earlier form, were chosen after results had been seen."
	if ds.runs.Len() == 0 || a.starts.Where("method", "gda").Len() == 0 {
		r.Claims = append(r.Claims, c)
		return
	}
	var verdicts []report.Verdict
	var harms []string
	for _, g := range a.readings(rates) {
		verdict, evidence := g.verdict(ds)
		verdicts = append(verdicts, verdict)
		harms = append(harms, fmt.Sprintf("%s %s (%s)", report.Fixed(g.harm(ds), 3), g.name, verdict))
		c.Evidence = append(c.Evidence, evidence)
	}
	if agreed := slices.Compact(verdicts); len(agreed) == 1 {
		c.Verdict = agreed[0]
	}
	c.Finding = fmt.Sprintf("Poor starts add %s to the error of direct search. To GDA's they add %s.",
		report.Fixed(harm(ds.runs), 3), strings.Join(harms, ", "))
	for _, e := range all {
		poor := e.runs.Without("scale", "1")
		c.Evidence = append(c.Evidence,
			fmt.Sprintf("%s: harm %s. From the poor starts, %s of the runs end at a constant output, "+
				"and %d of %d diverge.",
				e.style.Label, report.Fixed(harm(e.runs), 3), classifier.Percent(poor, "one_class"),
				classifier.Diverged(poor), poor.Len()))
	}
	r.Claims = append(r.Claims, c)
}

// noStartsVerdict says why the usual start gives nothing to measure a harm from, or returns "".
func (a protocolRuns) noStartsVerdict(ds starter, rates []starter) string {
	where := "poor starts under " + a.protocol.Name
	if a.starts.Where("method", "gda", "scale", "1").Len() > 0 && !slices.ContainsFunc(rates, a.converges) {
		return "No verdict for " + where + ": even from the usual start, GDA converges at none of its rates."
	}
	return classifier.NoVerdict(where, classifier.Contender{
		Name: "from the usual start, direct search", Runs: ds.runs.Where("scale", "1"),
	})
}

func startSummary(protocols []protocolRuns) report.Summary {
	sum := report.Summary{Title: "Poor starts, at the middle λ. A run is stuck if it predicts one class for every " +
		"training row, which is the paper's evidence. " +
		"Diverged runs are scored at their last finite weights."}
	sum.Add("protocol", "method", "converges", "factor on the weights", "error", "stuck", "diverged")
	for _, a := range protocols {
		for _, e := range a.starters() {
			for key, own := range e.runs.Split("scale") {
				sum.Add(a.protocol.Name, e.style.Label, results.YesNo(a.converges(e)), key[0],
					report.Fixed(classifier.Mean(own, "error"), 3), classifier.Percent(own, "one_class"),
					fmt.Sprintf("%d/%d", classifier.Diverged(own), own.Len()))
			}
		}
	}
	return sum
}

func (s *settings) startFigure(protocols []protocolRuns) report.Figure {
	rows := make([]chart.Row, 2)
	for _, a := range protocols {
		for i, y := range []struct {
			column string
			axis   chart.Axis
		}{
			{"error", chart.Axis{Label: "test error", Log: true}},
			{"one_class", chart.Axis{Label: "share stuck at one class", Min: -0.04, Max: 1.04}},
		} {
			panel := chart.Panel{
				Title: a.title(), X: chart.Axis{Label: "factor on the initial weights", Log: true}, Y: y.axis,
			}
			for _, e := range slices.Backward(a.starters()) {
				e.style.Marker = chart.Dot
				if e.runs.Len() > 0 {
					panel.Add(report.MeanCurve(e.runs, "scale", "scale", y.column, e.style))
				}
			}
			rows[i].Panels = append(rows[i].Panels, panel)
		}
	}
	return report.Figure{Name: "starts", Chart: chart.Figure{
		Title: "Poor starts: " + s.Name(), Rows: rows,
		Note: fmt.Sprintf("Means over %d runs for each point. The factor 1 is the usual start. A run that diverged "+
			"is scored at its last finite weights; the report counts them.", s.Replications*min(s.StartFolds, s.Folds)),
	}}
}
