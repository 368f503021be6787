package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
	"github.com/dsminmax/dsminmax/internal/study/ganreport"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// margin is the least difference in Hellinger distance that would matter.
const margin = 0.1

// judgeLearning judges Figure 2 on each ring.
func judgeLearning(r *report.Report, rings []ring) {
	falls := report.Comparison{Quantity: "a distance at the start minus that at the end", Side: report.Above}
	names := []string{"falls"}
	for _, c := range rings {
		g := c.search
		falls.Add(g.Target.Name+", Hellinger", g.Fall("hellinger"))
		falls.Add(g.Target.Name+", MMD", g.Fall("mmd"))
		nearer := report.Comparison{
			Quantity: "its Hellinger distance", Side: report.Below,
			Bound: results.Parse(report.Fixed(g.Target.Even.Hellinger, 3)),
		}
		nearer.Add(g.Target.Name, g.Mean("hellinger"))
		r.Claims = append(r.Claims, report.Claim{
			Name: "learns " + g.Target.Name, Section: ganreport.Categorical,
			Statement: "Direct search fills every mode of the " + g.Target.Name +
				", and fits it better than an even spread",
		}.Judged(ganreport.FillsEveryMode(g), nearer))
		names = append(names, "learns "+g.Target.Name)
	}
	r.Claims = append(r.Claims, report.Claim{
		Name: "falls", Section: "Figure 2", Statement: "Both distances fall as direct search trains",
	}.Judged(falls))
	sharp, broad := rings[0].search, rings[1].search
	r.Answer(2, "Direct search learns the modes of a discrete mixture, and both distances fall.",
		fmt.Sprintf("On a narrow ring it fills %v of 7 modes, at a Hellinger distance of %s. We added that ring "+
			"after a wide one had failed. There it fills %v, at %s, where an even spread has %.3f.",
			sharp.Median("filled"), report.Interval(sharp.Mean("hellinger")), broad.Median("filled"),
			report.Interval(broad.Mean("hellinger")), broad.Target.Even.Hellinger), names...)
}

// judgeBaselines judges Figure 6 on each ring, against the baseline that ends nearer to the target.
func judgeBaselines(r *report.Report, rings []ring) {
	var names, sentences []string
	best := report.NewTable("best", "", "Target", "Generator", "At the end", "At its best epoch")
	for _, c := range rings {
		target := c.search.Target.Name
		gap := report.Comparison{
			Quantity: "its Hellinger distance minus the better baseline's", Side: report.Below, Bound: margin,
		}
		rivals := slices.DeleteFunc(slices.Clone(c.baselines), func(g ganreport.Group) bool {
			return g.Runs.Len() == 0
		})
		for _, g := range append([]ganreport.Group{c.search}, rivals...) {
			_, byEpoch := g.Rows("curves").Groups("epoch", "hellinger")
			best.Add(target, g.Style.Label, report.Fixed(g.Median("hellinger"), 2),
				report.Fixed(stats.Least(stats.Each(byEpoch, stats.Median)), 2))
		}
		if len(rivals) > 0 {
			rival := slices.MinFunc(rivals, func(a, b ganreport.Group) int {
				return cmp.Compare(a.Median("hellinger"), b.Median("hellinger"))
			})
			gap.Add(rival.Style.Label, ganreport.Gap(c.search, rival, "hellinger"))
			sentences = append(sentences,
				fmt.Sprintf("On the %s, its Hellinger distance minus that of %s is %s.",
					target, rival.Style.Label, report.Interval(gap.Cases[0].Interval)))
		}
		r.Claims = append(r.Claims, report.Claim{
			Name: "rivals " + target, Section: "Figure 6",
			Statement: fmt.Sprintf("On the %s, direct search ends at most %v behind the better baseline",
				target, margin),
		}.Judged(gap))
		names = append(names, "rivals "+target)
	}
	r.Tables = append(r.Tables, best)
	r.Answer(6, "On categorical data, direct search is an alternative to Gumbel-softmax and REINFORCE.",
		fmt.Sprintf("We ask that it end within %v of the better baseline. ", margin)+
			strings.Join(sentences, " "), names...)
}

// judgeSweep judges the paper's three remarks on ℓ2.
func (s *settings) judgeSweep(r *report.Report, source ganreport.Source) {
	// One mode lost out of seven is an imbalance of 0.14.
	const collapse = 0.1
	values := append([]float64{0}, slices.Sorted(slices.Values(s.L2))...)
	table := report.NewTable("sweep", "", "ℓ2", "Hellinger", "Filled modes", "Imbalance", "Stepped")
	maps := chart.Row{Square: true}
	var groups []ganreport.Group
	for _, v := range values {
		g := source.Group(ganstudy.Narrow, methods.DS, "variant", sweep, "l2", results.Number(v))
		if !g.Runs.Has("filled") { // an earlier release swept the wide ring
			g = g.First(0)
		}
		groups = append(groups, g)
		maps.Panels = append(maps.Panels, g.Map("ℓ2 = "+results.Number(v)))
		if g.Runs.Len() > 0 {
			table.Add(results.Number(v), report.Fixed(g.Median("hellinger"), 2), report.Digits(g.Median("filled"), 2),
				report.Fixed(g.Median("imbalance"), 2), report.Fixed(g.Median("stepped"), 2))
		}
	}
	last := len(values) - 1
	at := 1 + tuning.Nearest(values[1:], s.Game(ganstudy.Narrow).L2)
	usual := fmt.Sprint("ℓ2 = ", values[at])
	helps := report.Comparison{
		Quantity: "the Hellinger distance with no penalty minus that at " + usual, Side: report.Above, Margin: margin,
	}
	helps.Add(usual, ganreport.Gap(groups[0], groups[at], "hellinger"))
	collapses := report.Comparison{
		Quantity: fmt.Sprintf("the imbalance at ℓ2 = %v minus that at %s", values[last], usual), Side: report.Above,
		Bound: collapse,
	}
	collapses.Add(usual, ganreport.Gap(groups[last], groups[at], "imbalance"))
	similar := report.Comparison{
		Quantity: "the Hellinger distance minus that at " + usual, Side: report.Below, Bound: margin,
	}
	for _, i := range []int{at - 1, at + 1} {
		if i > 0 && i <= last {
			similar.Add(fmt.Sprint("ℓ2 = ", values[i]), ganreport.Gap(groups[i], groups[at], "hellinger"))
		}
	}
	claim := func(name, statement string, c report.Comparison) report.Claim {
		return report.Claim{Name: "l2 " + name, Section: ganreport.ToyExamples, Statement: statement}.Judged(c)
	}
	r.Claims = append(r.Claims, claim("helps", "An ℓ2 penalty helps direct search to converge", helps),
		claim("collapses", "Too large a penalty collapses modes", collapses),
		claim("similar", "The neighbouring values of the penalty give a similar fit", similar))
	r.Tables = append(r.Tables, table)
	r.Fact("sweepShare", report.Percent(s.PrintedSweepShare))
	r.Figures = append(r.Figures, report.Figure{Name: "l2_sweep", Chart: chart.Figure{
		Title: "Direct search on the narrow ring, with an ℓ2 penalty on the generator", Rows: []chart.Row{maps},
		ColorBar: ganreport.ColorBar, Note: ganreport.MapNote + ganreport.CircleNote,
	}})
}
