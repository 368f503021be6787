package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/ganreport"
	"github.com/dsminmax/dsminmax/internal/results"
)

// margin is the least difference in Hellinger distance that would matter.
const margin = 0.1

// judgeLearning judges Figure 2, on the paper's direct search.
func judgeLearning(r *report.Report, rings ...ganreport.Target) {
	falls := report.Comparison{Quantity: "a distance at the start minus that at the end", Side: report.Above}
	for _, t := range rings {
		search := t.One(methods.DS)
		for _, distance := range [][2]string{{"hellinger", "Hellinger"}, {"mmd", "MMD"}} {
			fall := report.Measure{Column: distance[0], Worst: math.NaN(), Pair: []string{"seed"}}
			if search.Runs.Len() > 0 {
				falls.Add("for "+distance[1]+" on the "+t.Name,
					fall.Gap(search.In("curves").Where("epoch", "0"), search.Runs))
			}
		}
	}
	uniform := ganreport.Beats(func(t ganreport.Target) ganreport.Control { return t.Uniform }, 1, rings...)
	gaussian := ganreport.Beats(func(t ganreport.Target) ganreport.Control { return t.Gaussian }, 1, rings...)
	blurred := ganreport.Beats(func(t ganreport.Target) ganreport.Control { return t.Blurred }, 1, rings...)
	r.Claims = append(r.Claims, report.Claim{
		Name: "learns", Section: ganreport.Categorical, Figure: 2,
		Statement: "Direct search learns the modes of a discrete mixture",
	}.Judged(ganreport.CoversEveryMode(rings...), uniform, gaussian, blurred), report.Claim{
		Name: "falls", Section: ganreport.Categorical, Figure: 2,
		Statement: "Both distances fall as direct search trains",
	}.Judged(falls))
}

func byDistance(a, b report.Series) int {
	return cmp.Compare(a.Runs.Median("hellinger"), b.Runs.Median("hellinger"))
}

// judgeBaselines judges Figure 6 on each ring, against the paper's baseline that ends nearer to the target.
func judgeBaselines(r *report.Report, rings ...ganreport.Target) {
	gaps := report.Comparison{
		Quantity: "its Hellinger distance minus the better baseline's", Side: report.Below, Bound: margin,
	}
	var standings []string
	for _, t := range rings {
		search, baselines := t.One(methods.DS), t.Of(methods.GumbelSoftmax, methods.REINFORCE)
		if len(baselines) == 0 || search.Runs.Len() == 0 {
			continue
		}
		better := slices.MinFunc(baselines, byDistance)
		gaps.Add("against "+better.Method.Label+" on the "+t.Name,
			ganreport.Distance.Gap(search.Attempts, better.Attempts))
		for _, c := range ganreport.Distance.Contrasts(t.Name, methods.DS,
			report.Attempts(append(baselines, search))...) {
			standings = append(standings, fmt.Sprintf("%s than %s on the %s", strings.Replace(c.Standing(), "different",
				"better or worse", 1), methods.Named(c.Baseline).Label, t.Name))
		}
	}
	r.Claims = append(r.Claims, report.Claim{
		Name: "baselines", Section: ganreport.ToyExamples, Figure: 6,
		Statement: "Direct search is an alternative to Gumbel-softmax and REINFORCE",
		Source: "These baselines give the discriminator coordinates, as in the paper, and are not those of " +
			"Figure 6.",
	}.Judged(gaps))
	if standings != nil {
		r.Findings = append(r.Findings, "In the paper's configuration, direct search is "+report.List(standings)+".")
	}
}

// judgePoll sets the guided method against its control.
func judgePoll(r *report.Report, t ganreport.Target) {
	adds := report.Comparison{
		Quantity: "the Hellinger distance with no poll minus that with it", Side: report.Above, Margin: margin,
	}
	adds.Add("", ganreport.Distance.Gap(t.One(methods.NoPoll).Attempts, t.One(methods.DSGuided).Attempts))
	r.Claims = append(r.Claims, report.Claim{
		Name: "poll", Section: report.Ours, Statement: "On the wide ring, the poll adds to the guidance",
	}.Judged(adds))
}

// paired compares series whose runs of one seed have the same start and batches.
func paired(column string, worst float64) report.Measure {
	return report.Measure{Column: column, Worst: worst, Pair: []string{"seed"}}
}

// judgeEstimators judges the paper's remarks on its two baselines.
func judgeEstimators(r *report.Report, in report.Results, t ganreport.Target) {
	clipping := report.Comparison{
		Quantity: "the Hellinger distance without clipping minus that with it", Side: report.Above, Margin: margin,
	}
	clipping.Add("", paired("hellinger", 1).Gap(in.First(results.Own, "variant", unclipped).Attempts,
		t.One(methods.GumbelSoftmax).Attempts))
	var logRatios []float64
	for _, run := range t.One(methods.REINFORCE).In("variance").Split("seed") {
		var logs []float64
		without := run.Floats("without_baseline")
		for i, with := range run.Floats("with_baseline") {
			logs = append(logs, portable.Log(with/without[i]))
		}
		logRatios = append(logRatios, stats.Mean(logs))
	}
	variance := report.Comparison{
		Quantity: "the gradient's variance with the baseline over that without", Side: report.Below, Bound: 1,
		Ratio: true,
	}
	variance.Add("", stats.MeanInterval(logRatios))
	r.Claims = append(r.Claims, report.Claim{
		Name: "clipping", Section: ganreport.ToyExamples, Statement: "Gumbel-softmax needs its gradients clipped",
	}.Judged(clipping), report.Claim{
		Name: "variance", Section: ganreport.ToyExamples, Statement: "REINFORCE's baseline of 0.5 reduces the variance",
	}.Judged(variance),
		report.Untested(ganreport.ToyExamples, "Untimely changes of the temperature bolster mode collapse",
			"The paper cites this as known, and does not say what is untimely."),
		report.Untested(ganreport.ToyExamples, "More steps of the generator make up for REINFORCE's variance",
			"The paper gives this as its reason for a choice, and we keep that choice."))
}
