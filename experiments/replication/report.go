package main

import (
	"cmp"
	_ "embed"
	"fmt"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
	"github.com/dsminmax/dsminmax/internal/study/classification"
)

//go:embed page.md.tmpl
var page string

// foldColumns name a fold.
var foldColumns = []string{"replication", "fold"}

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	finished := func(table string) results.Table { return t[table].Without("status", harness.Failed) }
	runs := finished("runs")
	r := report.Report{Title: "Replications of the robust classifier: " + s.Name(), Page: page, Notes: s.Notes()}
	judged := s.Headline()[0]
	r.Fact("protocol", judged.Name)
	r.Fact("replications", results.Int(s.Replications))
	r.Fact("folds", results.Int(s.Folds))

	gap := s.reportErrors(&r, runs)
	share := s.reportReadings(&r, finished("readings"))
	harms := s.reportStarts(&r, judged, finished("initialisations").Where("protocol", judged.Name))
	settling := s.reportSettling(&r, judged, runs)
	s.reportRivals(&r, runs, t["curves"])
	s.reportOptimum(&r, finished("optimum"))
	r.Tables = append(r.Tables, ladderTable(finished("ladder")))

	r.Answer(1, "Direct search classifies tumours better than GDA, at every λ.", gap+" "+share,
		"lower "+judged.Name, "readings")
	r.Answer(4, "GDA suffers more from poor initial weights, and direct search converges long before its 2000 epochs.",
		harms+" "+settling, "starts", "settles "+methods.DS, "settles "+methods.DSDense)
	return r
}

// atMiddle returns a method's runs at the middle λ of a protocol.
func atMiddle(runs results.Table, p classifier.Protocol, method string) results.Table {
	return runs.Where("protocol", p.Name, "method", method, "lambda", results.Number(p.Middle()))
}

// byReplication returns the interval of something that is measured in each replication of some runs.
func byReplication(runs results.Table, measure func(replication string) float64) stats.Interval {
	var values []float64
	for _, replication := range runs.Distinct("replication") {
		values = append(values, measure(replication))
	}
	return stats.MeanInterval(values)
}

// errorGap is a's mean test error minus b's, on the folds that both have run.
func errorGap(a, b results.Table) stats.Interval {
	a, b = a.Shared(b, foldColumns...), b.Shared(a, foldColumns...)
	return byReplication(a, func(replication string) float64 {
		return a.Where("replication", replication).Mean("error") - b.Where("replication", replication).Mean("error")
	})
}

// patientGap is errorGap with an interval that allows for the overlap of the training sets.
func (s *settings) patientGap(a, b results.Table) stats.Interval {
	var gaps []float64
	for key, own := range a.Split("replication") {
		gaps = append(gaps, results.Differences(own, b.Where("replication", key[0]), "fold", "error")...)
	}
	return stats.FoldInterval(gaps, s.Folds)
}

// reportErrors judges the paper's main claim, and returns a sentence on it.
func (s *settings) reportErrors(r *report.Report, runs results.Table) (sentence string) {
	table := report.NewTable("errors", "Mean test error", "Protocol",
		"λ", "Direct search", "GDA", "Gap for new patients")
	for _, p := range s.Headline() {
		gap, unfit := classification.ErrorGap(), ""
		for _, lambda := range p.Lambdas {
			own := runs.Where("protocol", p.Name, "lambda", results.Number(lambda))
			ds, gda := own.Where("method", methods.DS), own.Where("method", methods.PaperGDA)
			unfit = cmp.Or(unfit, s.Unfit(ds), s.Unfit(gda))
			gap.Add(fmt.Sprint("λ = ", lambda), errorGap(gda, ds))
			if own.Len() > 0 {
				table.Add(p.Name, results.Number(lambda), report.Fixed(ds.Mean("error"), 3),
					report.Fixed(gda.Mean("error"), 3), report.Interval(s.patientGap(gda, ds)))
			}
			if s.judged(p) && lambda == p.Middle() {
				sentence = fmt.Sprintf("On a reading that we found by searching for this result, its test error at "+
					"λ = %v is %.3f and GDA's is %.3f, a gap of %s.",
					lambda, ds.Mean("error"), gda.Mean("error"), report.Interval(errorGap(gda, ds)))
			}
		}
		if s.judged(p) {
			held := 0
			for _, c := range gap.Cases {
				if gap.Judge(c.Interval) == report.Holds {
					held++
				}
			}
			sentence += fmt.Sprintf(" The gap is clear at %d of %d values of λ.", held, len(gap.Cases))
		}
		r.Claims = append(r.Claims, report.Claim{
			Name: "lower " + p.Name, Section: classification.Experiment,
			Statement: "Under " + p.Name + ", direct search errs less than GDA at every λ",
		}.Judged(gap).Unless(unfit))
	}
	r.Tables = append(r.Tables, table)
	return sentence
}

// harm is the mean test error from the poor starts, minus that from the usual one.
func harm(runs results.Table) float64 {
	return runs.Without("scale", "1").Mean("error") - runs.Where("scale", "1").Mean("error")
}

func (s *settings) reportStarts(r *report.Report, p classifier.Protocol, starts results.Table) (sentence string) {
	ds := starts.Where("method", methods.DS)
	everyRate := starts.Where("method", methods.PaperGDA)
	gda := everyRate.Where("lr", results.Number(s.Rate(p, p.Middle(), s.Rates)))
	table := report.NewTable("starts", "", "Method", "Factor on the weights", "Runs", "Test error", "Constant output")
	for _, own := range []results.Table{ds, gda} {
		for key, scaled := range own.Split("method", "scale") {
			table.Add(methods.Named(key[0]).Label, key[1], results.Int(scaled.Len()),
				report.Fixed(scaled.Mean("error"), 3), report.Percent(scaled.Mean("one_class")))
		}
	}
	r.Tables = append(r.Tables, table)

	ds, gda = ds.Shared(gda, "scale", "replication", "fold"), gda.Shared(ds, "scale", "replication", "fold")
	gap := byReplication(ds, func(replication string) float64 {
		return harm(gda.Where("replication", replication)) - harm(ds.Where("replication", replication))
	})
	excess := report.Comparison{
		Quantity: "GDA's harm minus that of direct search", Side: report.Above, Margin: classification.Margin,
	}
	excess.Add("at its tuned rate", gap)
	r.Claims = append(r.Claims, report.Claim{
		Name: "starts", Section: classification.Setup,
		Statement: "Under " + p.Name + ", large initial weights harm GDA at its tuned rate more than direct search",
		Hindsight: "The rule and the factors were chosen with the results of trials in view.",
	}.Judged(excess).Unless(cmp.Or(s.Unfit(ds.Where("scale", "1")), s.Unfit(gda.Where("scale", "1")))))
	return fmt.Sprintf("On the same reading, poor starts add %.3f to GDA's error and %.3f to that of direct search, "+
		"a gap of %s.", harm(gda), harm(ds), report.Interval(gap))
}

// reportSettling judges the early convergence, for both readings of a random direction.
func (s *settings) reportSettling(r *report.Report, p classifier.Protocol, runs results.Table) (sentence string) {
	const aLotFaster = 0.5
	var epochs []string
	for _, reading := range [][2]string{{methods.DSDense, "all weights"}, {methods.DS, "one unit"}} {
		own := atMiddle(runs, p, reading[0])
		logEpoch := byReplication(own, func(replication string) float64 {
			settled := own.Where("replication", replication).Floats("settled")
			for i, epoch := range settled {
				settled[i] = portable.Log(max(epoch, 1))
			}
			return stats.Mean(settled)
		})
		settles := report.Comparison{
			Quantity: "the geometric mean of the epoch at which it settles", Side: report.Below, Ratio: true,
			Bound: aLotFaster * float64(s.SearchEpochs),
		}
		settles.Add(reading[1], logEpoch)
		r.Claims = append(r.Claims, report.Claim{
			Name: "settles " + reading[0], Section: classification.Setup,
			Statement: "Under " + p.Name +
				", direct search settles in the first half of its epochs if a direction moves " +
				reading[1],
		}.Judged(settles).Unless(s.Unfit(own)))
		r.Fact("error "+reading[0], report.Fixed(own.Mean("error"), 3))
		epochs = append(epochs, settles.Text(logEpoch))
	}
	return fmt.Sprintf("Direct search settles at epoch %s if a direction moves all weights, and at %s if it moves "+
		"one unit, as in the figure.", epochs[0], epochs[1])
}

func ladderTable(ladder results.Table) report.Table {
	table := report.NewTable("ladder", "", "Protocol", "Direct search", "GDA", "GDA with Adam")
	for key, step := range ladder.Split("protocol") {
		for _, method := range classification.LadderMethods {
			own := step.Where("method", method)
			cell := report.Fixed(own.Mean("error"), 3)
			if n := classification.Diverged(own); n > 0 {
				cell += fmt.Sprintf(" (%d of %d diverged)", n, own.Len())
			}
			key = append(key, cell)
		}
		table.Add(key...)
	}
	return table
}
