package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

// means returns the values of x, and the mean of a column at each.
func means(t results.Table, column string) (xs, ys []float64) {
	xs, groups := t.Groups("x", column)
	return xs, stats.Each(groups, stats.Mean)
}

// exponent is the slope of log y on log x.
func exponent(xs, ys []float64) float64 {
	var logX, logY []float64
	for i := range xs {
		logX = append(logX, portable.Log(xs[i]))
		logY = append(logY, portable.Log(ys[i]))
	}
	return stats.Slope(logX, logY)
}

// spread returns the means of a column, with bars over the range of the seeds.
func spread(t results.Table, column string, style chart.Style) chart.Line {
	line := report.Band(t, "x", column, style, 0)
	_, line.Y = means(t, column)
	line.Whiskers = true
	return line
}

const missRule = " A run that misses an ε counts against the claim."

// rate is the mean cost of one study and oracle. Its slices start at the least ε.
type rate struct {
	variant                        string
	runs, curves                   results.Table
	eps, polls, bound, evaluations []float64
}

func newRate(runs, curves results.Table, study, variant string) rate {
	r := rate{
		variant: variant, runs: runs.Where("study", study, "case", variant),
		curves: curves.Where("study", study, "case", variant),
	}
	r.eps, r.polls = means(r.curves, "y")
	_, r.bound = means(r.curves, "bound")
	_, r.evaluations = means(r.curves, "evaluations")
	return r
}

// growth is the exponent a in 1/εᵃ, over the smaller half of the values of ε.
func (r rate) growth(counts []float64) float64 {
	half := min(len(r.eps), max(2, (len(r.eps)+1)/2))
	return -exponent(r.eps[:half], counts[:half])
}

// looseness is the least ratio of the bound to the count.
func (r rate) looseness() float64 {
	least := math.Inf(1)
	for k := range r.eps {
		least = min(least, r.bound[k]/r.polls[k])
	}
	return least
}

// steepening compares the iterations that each factor in ε costs, in the smaller
// half of its values and in the larger. It is 1 if they are linear in log 1/ε.
func (r rate) steepening() float64 {
	last, middle := len(r.eps)-1, len(r.eps)/2
	if last < 2 {
		return math.NaN()
	}
	cost := func(from, to int) float64 { return (r.polls[from] - r.polls[to]) / portable.Log(r.eps[to]/r.eps[from]) }
	return cost(0, middle) / cost(middle, last)
}

// reachesAll sets the runs that lack an ε against a claim, and reports whether there are rows to judge.
func (r rate) reachesAll(c *report.Claim, accuracies int) bool {
	missed := 0
	for key, run := range r.runs.Split("seed") {
		polls := r.curves.Where("seed", key[0]).Floats("y")
		if run.Strings("status")[0] != harness.OK || len(polls) < accuracies || !portable.Finite(stats.Mean(polls)) {
			missed++
		}
	}
	if missed > 0 {
		c.Check(false, true, fmt.Sprintf("%s: %d of %d runs missed an ε.", r.variant, missed, r.runs.Len()))
	}
	return r.curves.Len() > 0
}

// atMost adds the case that a measure is no more than a limit.
func atMost(c *report.Claim, value, limit float64, evidence string) {
	c.Check(value <= limit, value > limit, evidence)
}

func (r rate) belowBound(c *report.Claim) {
	atMost(c, 1, r.looseness(), fmt.Sprintf("With %s values, the bound is %.0f times the measured count or more.",
		r.variant, r.looseness()))
}

func (s *settings) theorem5(rates []rate) []report.Claim {
	c := report.NewClaim("Section 4.1", "A nonconvex function takes O(ε⁻²) iterations (Theorem 5)",
		"At every ε, the mean number of iterations is at most the explicit bound in the theorem's proof. "+
			"That bound is loose, so the shape counts too: over the smaller half of the values of ε, "+
			"the iterations grow no faster than ε⁻²."+missRule)
	for _, r := range rates {
		if r.reachesAll(&c, s.Accuracies) {
			r.belowBound(&c)
			atMost(&c, r.growth(r.polls), 2, fmt.Sprintf("That count grows with the exponent %.2f.", r.growth(r.polls)))
		}
	}
	return []report.Claim{c}
}

func (s *settings) theorem6(rates []rate) []report.Claim {
	c := report.NewClaim("Section 4.1", "A PL function takes O(log 1/ε) iterations (Theorem 6)",
		"At every ε, the mean number of iterations is at most the explicit bound in the theorem's proof. "+
			"That bound is loose, so the shape counts too: a factor in ε costs at most twice as many iterations in "+
			"the smaller half of the values of ε as in the larger half. "+
			"A line in log 1/ε gives the ratio 1, and a power gives more."+missRule)
	for _, r := range rates {
		if r.reachesAll(&c, s.Accuracies) {
			r.belowBound(&c)
			atMost(&c, r.steepening(), 2,
				"A factor in ε costs "+report.Fixed(r.steepening(), 2)+" times as much late as early.")
		}
	}
	return []report.Claim{c}
}

// theorem7 has a claim for each oracle. Runs that miss the theorem's condition on y give no verdict.
func (s *settings) theorem7(rates []rate) (claims []report.Claim) {
	for _, r := range rates {
		c := report.NewClaim("Section 5",
			"A nonconvex-PL game takes O(ε⁻² log 1/ε) iterations (Theorem 7; "+r.variant+")",
			"The theorem gives no constant. Over the smaller half of the values of ε, the polls of both players, "+
				"divided by ε⁻² log 1/ε, do not grow as ε falls."+
				missRule+" There is no verdict unless every search for y is as accurate as the proof demands.")
		if r.reachesAll(&c, s.Accuracies) {
			atMost(&c, r.growth(r.polls), r.growth(r.bound),
				fmt.Sprintf("The polls grow with the exponent %.2f, and the bound with %.2f.",
					r.growth(r.polls), r.growth(r.bound)))
		}
		inner := stats.Most(r.runs.Where("status", harness.OK).Floats("inner_accuracy"))
		accuracy := fmt.Sprintf("The searches for y leave a gradient of up to %s times what the proof allows.",
			report.Digits(inner, 3))
		switch {
		case !r.runs.Has("inner_accuracy"):
			c.Verdict = report.NoVerdict
			c.Finding = "These tables do not record whether the condition on y is met."
		case inner > 1:
			c.Verdict = report.NoVerdict
			c.Finding = "The condition on y is not met. " + accuracy
		case !math.IsNaN(inner):
			c.Evidence = append(c.Evidence, accuracy)
		}
		claims = append(claims, c)
	}
	untested := report.NewClaim("Section 5",
		"The steps grow as 1/((2pₓ - 1)(2p_y - 1)) as those chances near ½ (Theorem 7)", "None.")
	untested.Verdict = report.NoVerdict
	untested.Finding = "Untested: no run varies the chances that the game's estimates are accurate."
	return append(claims, untested)
}

func (s *settings) reportRates(out *report.Report, runs, curves results.Table) {
	rows := make([]chart.Row, 2)
	sum := report.Summary{
		Title: "Rates. An exponent a says that the count grows as 1/εᵃ, over the smaller half of the values of ε. " +
			"The bound's ratio is the least over all ε.",
	}
	sum.Add("study", "oracle", "least ε", "iterations", "exponent", "bound / iterations", "oracle calls", "exponent")
	for i, theorem := range []struct {
		study, title string
		judge        func([]rate) []report.Claim
	}{
		{"nonconvex", "nonconvex: ε⁻²", s.theorem5}, {"pl", "PL: log 1/ε", s.theorem6},
		{"game", "game: ε⁻² log 1/ε", s.theorem7},
	} {
		axis := chart.Axis{Label: "ε", Log: true}
		iterations := chart.Panel{Title: theorem.title, X: axis, Y: chart.Axis{Log: true}}
		calls := chart.Panel{X: axis, Y: chart.Axis{Log: true}}
		if i == 0 {
			iterations.Y.Label, calls.Y.Label = "iterations", "oracle calls"
		}
		var rates []rate
		for _, variant := range bothOracles {
			r := newRate(runs, curves, theorem.study, variant)
			rates = append(rates, r)
			if r.curves.Len() == 0 {
				continue
			}
			bound := chart.Line{
				Style: chart.Style{Label: "bound, " + variant, Color: exactOrNot[variant].Color, Dash: chart.Dashed},
				X:     r.eps, Y: slices.Clone(r.bound),
			}
			looseness := report.Fixed(r.looseness(), 0)
			if theorem.study == "game" {
				portable.Scale(bound.Y, 3/r.looseness())
				bound.Style = chart.Style{
					Label: "ε⁻² log 1/ε, at an arbitrary height", Color: chart.Grey, Dash: chart.Dotted,
				}
				looseness = "-"
			}
			if theorem.study != "game" || len(iterations.Marks) == 0 {
				iterations.Add(bound)
			}
			iterations.Add(spread(r.curves, "y", exactOrNot[variant]))
			calls.Add(spread(r.curves, "evaluations", exactOrNot[variant]))
			sum.Add(theorem.study, variant, report.Digits(r.eps[0], 2), report.Fixed(r.polls[0], 0),
				report.Fixed(r.growth(r.polls), 2), looseness,
				report.Digits(r.evaluations[0], 2), report.Fixed(r.growth(r.evaluations), 2))
		}
		rows[0].Panels = append(rows[0].Panels, iterations)
		rows[1].Panels = append(rows[1].Panels, calls)
		out.Claims = append(out.Claims, theorem.judge(rates)...)
	}
	out.Summaries = append(out.Summaries, sum)
	out.Figures = append(out.Figures, report.Figure{Name: "rates", Chart: chart.Figure{
		Title: "The cost of reaching a gradient norm of ε", Rows: rows,
		Note: fmt.Sprintf("Means over %d seeds; bars span the seeds. "+
			"The theorems count iterations, but under noise each needs a sample that grows as σ⁻⁴, "+
			"here with σ_f = 0.001.", s.Seeds),
	}})
}
