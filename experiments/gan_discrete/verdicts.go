package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study/ganreport"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// margin is the least difference in Hellinger distance that would matter.
const margin = 0.1

// judgeLearning judges Figure 2 on the wide ring, with and without the order of the levels, and on the narrow ring.
func judgeLearning(r *report.Report, ordered, broad, sharp ganreport.Results) {
	falls := report.Comparison{Quantity: "a distance at the start minus that at the end", Side: report.Above}
	for _, search := range ganreport.WithRuns([]ganreport.Results{ordered, broad, sharp}) {
		falls.Add(search.Name()+", Hellinger", search.Fall("hellinger"))
		falls.Add(search.Name()+", MMD", search.Fall("mmd"))
	}
	even := func(t ganreport.Target) gan.Score { return t.Even }
	r.Claims = append(r.Claims, report.Claim{
		Name: "learns", Section: ganreport.Categorical,
		Statement: "Direct search fills every mode of each ring, and fits it better than an even spread",
	}.Judged(ganreport.FillsEveryMode(ordered, broad, sharp),
		ganreport.Beats("an even spread", even, 1, ordered, broad, sharp)),
		report.Claim{
			Name: "falls", Section: "Figure 2", Statement: "Both distances fall as direct search trains",
		}.Judged(falls))
	distance := func(search ganreport.Results) string { return report.Fixed(search.Median("hellinger"), 2) }
	r.Answer(report.Answer{
		Figure: 2, Claim: "Direct search learns the modes of a discrete mixture, and both distances fall.",
		Measured: fmt.Sprintf("As medians, it fills %s of the wide ring's 7 modes, at a Hellinger distance of %s, "+
			"where an even spread has %.2f. With directions that use the order of the levels it reaches %s. "+
			"On a narrow ring it reaches %s without the order.", report.Digits(broad.Median("filled"), 2),
			distance(broad), broad.Target.Even.Hellinger, distance(ordered), distance(sharp)),
		Searched: true,
	}, "learns", "falls")
}

// judgeBaselines judges Figure 6 on each ring, against the paper's baseline that ends nearer to the target.
func judgeBaselines(r *report.Report, rings ...ring) {
	gaps := report.Comparison{
		Quantity: "its Hellinger distance minus the better baseline's", Side: report.Below, Bound: margin,
	}
	var sentences, winners []string
	for _, c := range rings {
		target := c.search.Target.Name
		baselines := slices.DeleteFunc(ganreport.WithRuns(c.contest), func(one ganreport.Results) bool {
			return one.Method.Role != methods.PaperBaseline
		})
		if len(baselines) == 0 || c.search.Runs.Len() == 0 {
			continue
		}
		rival := slices.MinFunc(baselines, byDistance)
		gap := ganreport.Distance.Gap(c.search.Attempts, rival.Attempts)
		gaps.Add(target+", against "+rival.Style.Label, gap)
		sentences = append(sentences, fmt.Sprintf("On the %s, its Hellinger distance minus that of %s is %s.",
			target, rival.Style.Label, report.Interval(gap)))
		best := slices.MinFunc(append(baselines, c.search), byDistance)
		winners = append(winners, fmt.Sprintf("%s wins on the %s, at %.2f", best.Style.Label, target,
			best.Median("hellinger")))
	}
	r.Claims = append(r.Claims, report.Claim{
		Name: "rivals", Section: "Figure 6",
		Statement: fmt.Sprintf("On each ring, direct search ends at most %v behind the better baseline", margin),
	}.Judged(gaps))
	if winners != nil {
		r.Fact("winners", "By the median Hellinger distance, and without the order of the levels, "+
			strings.Join(winners, ", and ")+".")
		r.Findings = append(r.Findings, r.Facts["winners"])
	}
	r.Answer(report.Answer{
		Figure: 6, Claim: "On categorical data, direct search is an alternative to Gumbel-softmax and REINFORCE.",
		Measured: fmt.Sprintf("We ask that it end within %v of the better baseline. ", margin) +
			strings.Join(sentences, " "),
		Searched: true,
	}, "rivals")
}

func byDistance(a, b ganreport.Results) int {
	return cmp.Compare(a.Median("hellinger"), b.Median("hellinger"))
}

// judgeSweep judges the paper's three remarks on ℓ2. The first series has no penalty, and the others rising ones.
func (s *settings) judgeSweep(r *report.Report, all []ganreport.Results) {
	// One mode lost out of seven is an imbalance of 0.14.
	const collapse = 0.1
	table := report.NewTable("sweep", "", "ℓ2", "Hellinger", "Filled modes", "Imbalance", "Stepped")
	maps := chart.Row{Square: true}
	var values []float64
	for i, one := range all {
		if !one.Runs.Has("samples") { // such a release swept another recipe
			all[i].Runs = one.Runs.Keep(func(int) bool { return false })
		}
		l2 := results.Number(one.Recipe.Game.L2)
		values = append(values, one.Recipe.Game.L2)
		maps.Panels = append(maps.Panels, all[i].Map("ℓ2 = "+l2))
		if all[i].Runs.Len() > 0 {
			table.Add(l2, one.WithRange("hellinger", 2), one.WithRange("filled", 0),
				report.Fixed(one.Median("imbalance"), 2), report.Fixed(one.Median("stepped"), 2))
		}
	}
	last := len(values) - 1
	at := 1 + tuning.Nearest(values[1:], s.Recipe(gan.Printed, ganstudy.Argmax, methods.DS).Game.L2)
	usual := fmt.Sprint("ℓ2 = ", values[at])
	helps := report.Comparison{
		Quantity: "the Hellinger distance with no penalty minus that at " + usual, Side: report.Above, Margin: margin,
	}
	helps.Add(usual, ganreport.PairedGap(all[0], all[at], "hellinger"))
	collapses := report.Comparison{
		Quantity: fmt.Sprintf("the imbalance at ℓ2 = %v minus that at %s", values[last], usual), Side: report.Above,
		Bound: collapse,
	}
	collapses.Add(usual, ganreport.PairedGap(all[last], all[at], "imbalance"))
	similar := report.Comparison{
		Quantity: "the Hellinger distance minus that at " + usual, Side: report.Below, Bound: margin,
	}
	for _, i := range []int{at - 1, at + 1} {
		if i > 0 && i <= last {
			similar.Add(fmt.Sprint("ℓ2 = ", values[i]), ganreport.PairedGap(all[i], all[at], "hellinger"))
		}
	}
	claim := func(name, statement string, c report.Comparison) report.Claim {
		return report.Claim{Name: "l2 " + name, Section: ganreport.ToyExamples, Statement: statement}.Judged(c)
	}
	r.Claims = append(r.Claims, claim("helps", "An ℓ2 penalty lets direct search end nearer to the wide ring", helps),
		claim("collapses", fmt.Sprintf("Too large a penalty collapses modes, and adds over %v to their imbalance",
			collapse), collapses),
		claim("similar", "The neighbouring values of the penalty give a similar fit", similar))
	r.Tables = append(r.Tables, table)
	r.Fact("sweepShare", report.Percent(s.PrintedSweepShare))
	r.Fact("sweepSeeds", results.Int(all[0].Runs.Len()))
	r.Figures = append(r.Figures, report.Figure{Name: "l2_sweep", Chart: chart.Figure{
		Title: "Direct search on the wide ring, with an ℓ2 penalty on the generator", Rows: []chart.Row{maps},
		ColorBar: ganreport.ColorBar, Note: ganreport.MapNote,
	}})
}
