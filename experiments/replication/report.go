package main

import (
	"cmp"
	_ "embed"
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study/classification"
)

//go:embed page.md.tmpl
var page string

// gapOf is the mean test error of a series minus that of another, on the folds that both have.
func gapOf(t harness.Tables, a, b series) stats.Interval {
	return classification.OverReplications.Gap(a.Attempts(t), b.Attempts(t))
}

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	r := report.Report{
		Title: "Replications of the robust classifier: " + s.Name(), Page: page, Notes: s.Notes(),
		Choices: s.TuningNotes(),
	}
	judged := s.Headline()[0]
	r.Fact("replications", results.Int(s.Replications))

	lower, gaps := s.reportErrors(&r, t)
	share := s.reportReadings(&r, t)
	starts, harms := s.reportStarts(&r, t, judged)
	settling := s.reportSettling(&r, t, judged)
	s.reportRivals(&r, t)
	s.reportOptimum(&r, t)
	r.Tables = append(r.Tables, s.ladderTable(t))
	r.Compare(s.Contrasts(t, classification.OverReplications, s.contest))

	r.Answer(report.Answer{
		Figure: 1, Claim: "Direct search classifies tumours better than GDA, at every λ.", Measured: gaps + share,
		Searched: true,
	}, append(lower, "readings")...)
	r.Answer(report.Answer{
		Figure: 4, Measured: harms + settling, Searched: true,
		Claim: "GDA suffers more from poor initial weights, and direct search converges long before its 2000 epochs.",
	}, append(starts, "settles "+methods.DS, "settles "+methods.DSDense)...)
	return r
}

// byReplication returns the interval of something that is measured in each replication of some runs.
func byReplication(runs results.Table, measure func(replication string) float64) stats.Interval {
	var values []float64
	for _, replication := range runs.Distinct("replication") {
		values = append(values, measure(replication))
	}
	return stats.MeanInterval(values)
}

// patientGap is the gap with an interval that allows for the overlap of the training sets.
func (s *settings) patientGap(a, b results.Table) stats.Interval {
	var gaps []float64
	for key, own := range a.Split("replication") {
		gaps = append(gaps, results.Differences(own, b.Where("replication", key[0]), "fold", "error")...)
	}
	return stats.FoldInterval(gaps, s.Folds)
}

// reportErrors judges the paper's main claim. It returns the names of those claims, and a sentence on each.
func (s *settings) reportErrors(r *report.Report, t harness.Tables) (names []string, sentences string) {
	table := report.NewTable("errors", "Mean test error", "Protocol", "λ", "Direct search", "GDA",
		"Gap for new patients")
	for _, p := range slices.Backward(s.Protocols) {
		for _, lambda := range p.Lambdas {
			if ds, gda := s.contenders(game{Protocol: p, Lambda: lambda}); ds.Runs(t).Len()+gda.Runs(t).Len() > 0 {
				table.Add(p.Name, results.Number(lambda), classification.MeanError(ds.Runs(t)),
					classification.MeanError(gda.Runs(t)), report.Interval(s.patientGap(gda.Runs(t), ds.Runs(t))))
			}
		}
	}
	r.Tables = append(r.Tables, table)
	for _, p := range s.Headline() {
		claim := s.Lower(report.Claim{
			Name: "lower " + p.Name, Section: classification.Experiment,
			Statement: "Under " + p.Name + ", direct search errs less than GDA at every λ",
		}, t, p, classification.OverReplications, s.contenders)
		r.Claims, names = append(r.Claims, claim), append(names, claim.Name)

		ds, gda := s.contenders(classification.Middle(p))
		gap := gapOf(t, gda, ds)
		features, standing := "raw features with PyTorch's loss",
			fmt.Sprintf("its lead is clear at %d of %d values of λ",
				claim.Cases().Hold, len(p.Lambdas))
		if p.Standardize {
			features = "standardized features"
		}
		if claim.Cases().Hold == 0 && max(gap.High, -gap.Low) < classification.Margin {
			standing = "the methods tie"
		}
		sentences += fmt.Sprintf("On %s, %s: at λ = %v it errs %.3f and GDA %.3f, a gap of %s. ", features, standing,
			p.Middle(), ds.Runs(t).Mean("error"), gda.Runs(t).Mean("error"), report.Interval(gap))
	}
	return names, sentences
}

// excessHarm is by how much more a poor start raises GDA's test error at a rate than that of direct search.
func (s *settings) excessHarm(t harness.Tables, p classifier.Protocol, scale, rate float64) stats.Interval {
	runs := []results.Table{
		s.start(p, scale, rate).Runs(t), s.start(p, 1, rate).Runs(t), s.start(p, scale, 0).Runs(t),
		s.start(p, 1, 0).Runs(t),
	}
	shared := common(runs)
	return byReplication(shared[0], func(replication string) float64 {
		mean := func(i int) float64 { return shared[i].Where("replication", replication).Mean("error") }
		return mean(0) - mean(1) - (mean(2) - mean(3))
	})
}

// reportStarts judges each poor start. It returns the names of those claims, and a sentence on each.
func (s *settings) reportStarts(
	r *report.Report, t harness.Tables, p classifier.Protocol,
) (names []string, text string) {
	tuned := s.Rate(p, p.Middle(), s.Rates)
	table := report.NewTable("starts", "", "Factor", "Direct search", "GDA", "GDA at 10⁻⁵", "Excess harm",
		"Excess harm at 10⁻⁵")
	for _, scale := range s.scales(p) {
		row := []string{results.Number(scale)}
		for _, rate := range []float64{0, tuned, classification.SmallRate} {
			row = append(row, classification.MeanError(s.start(p, scale, rate).Runs(t)))
		}
		harm, smallHarm := s.excessHarm(t, p, scale, tuned), s.excessHarm(t, p, scale, classification.SmallRate)
		switch {
		case s.start(p, scale, 0).Runs(t).Len() == 0:
		case scale == 1:
			table.Add(append(row, "", "")...)
		default:
			table.Add(append(row, report.Interval(harm), report.Interval(smallHarm))...)
		}
		if scale == 1 {
			continue
		}
		excess := report.Comparison{
			Quantity: "GDA's harm minus that of direct search", Side: report.Above, Margin: classification.Margin,
		}
		excess.Add("at its tuned rate", harm)
		claim := report.Claim{
			Name: "starts " + row[0], Section: classification.Setup,
			Statement: "Under " + p.Name + ", initial weights " + row[0] +
				" times as large harm GDA at its tuned rate more than direct search",
		}
		claim = claim.Judged(excess).Unless(cmp.Or(s.Unfit(s.start(p, 1, 0).Runs(t)),
			s.Unfit(s.start(p, 1, tuned).Runs(t))))
		r.Claims, names = append(r.Claims, claim), append(names, claim.Name)
		text += fmt.Sprintf("From weights %s times as large, direct search errs %s and GDA %s, or %s at a rate below "+
			"the paper's. ", row[0], row[1], row[2], row[3])
	}
	r.Tables = append(r.Tables, table)
	return names, text
}

// reportSettling judges the early convergence, for both readings of a random direction.
func (s *settings) reportSettling(r *report.Report, t harness.Tables, p classifier.Protocol) (sentence string) {
	const aLotFaster = 0.5
	var epochs []string
	for _, reading := range [][2]string{{methods.DSDense, "all weights"}, {methods.DS, "one unit"}} {
		own := s.entrant(classification.Middle(p), reading[0]).Runs(t)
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

func (s *settings) ladderTable(t harness.Tables) report.Table {
	table := report.NewTable("ladder", "", "Protocol", "Direct search", "GDA", "GDA with Adam")
	for _, step := range s.Ladder() {
		row, runs := []string{step.Name}, 0
		for _, method := range classification.LadderMethods {
			own := s.rung(step, method).Runs(t)
			row, runs = append(row, classification.MeanError(own)), runs+own.Len()
		}
		if runs > 0 {
			table.Add(row...)
		}
	}
	return table
}
