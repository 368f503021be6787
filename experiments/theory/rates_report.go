package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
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

// missed counts the runs that did not reach every ε.
func (r rate) missed(accuracies int) (missed float64) {
	for key, run := range r.runs.Split("seed") {
		polls := r.curves.Where("seed", key[0]).Floats("y")
		if run.Strings("status")[0] != results.OK || len(polls) < accuracies || !portable.Finite(stats.Mean(polls)) {
			missed++
		}
	}
	return missed
}

// atMost measures something of each oracle that has runs.
func atMost(quantity string, bound float64, rates []rate, measure func(rate) float64) report.Comparison {
	c := report.Comparison{Quantity: quantity, Side: report.AtMost, Bound: bound}
	for _, r := range rates {
		if r.curves.Len() > 0 {
			c.Count("with "+r.variant+" values", measure(r))
		}
	}
	return c
}

func (s sizes) reachesAll(rates []rate) report.Comparison {
	c := report.Comparison{Quantity: "the number of runs that miss an ε", Side: report.AtMost, Routine: true}
	for _, r := range rates {
		if r.runs.Len() > 0 {
			c.Count("with "+r.variant+" values", r.missed(s.Accuracies))
		}
	}
	return c
}

func belowBound(rates []rate) report.Comparison {
	return atMost("the mean number of iterations, over the explicit bound in the proof,", 1, rates,
		func(r rate) float64 { return 1 / r.looseness() })
}

func (s sizes) theorem5(rates []rate) report.Claim {
	return report.Claim{
		Name: "nonconvex", Section: "Theorem 5", Statement: "A nonconvex function takes O(ε⁻²) iterations",
	}.Judged(belowBound(rates), atMost("their exponent", 2, rates, func(r rate) float64 { return r.growth(r.polls) }),
		s.reachesAll(rates))
}

func (s sizes) theorem6(rates []rate) report.Claim {
	const steepening = "the cost of a factor in ε, late in the run over early in it,"
	return report.Claim{
		Name: "pl", Section: "Theorem 6", Statement: "A PL function takes O(log 1/ε) iterations",
	}.Judged(belowBound(rates), atMost(steepening, 2, rates, rate.steepening), s.reachesAll(rates))
}

// theorem7 is judged on exact values, and only if every search for y is as accurate as the proof demands.
func (s sizes) theorem7(rates []rate) report.Claim {
	exact := rates[:1]
	excess := func(r rate) float64 { return r.growth(r.polls) - r.growth(r.bound) }
	unmet := ""
	if runs := exact[0].runs; runs.Len() > 0 &&
		(!runs.Names("inner_accuracy") || !runs.Has("inner_accuracy") || exact[0].innerAccuracy() > 1) {
		unmet = "These runs do not show that the condition on y is met."
	}
	return report.Claim{
		Name: "game", Section: "Theorem 7",
		Statement: "With exact values, a nonconvex-PL game takes O(ε⁻² log 1/ε) polls",
	}.Judged(atMost("the exponent of the polls, minus that of ε⁻² log 1/ε,", 0, exact, excess), s.reachesAll(exact)).
		Unless(unmet)
}

// innerAccuracy is the largest gradient that a search for y has left, over what Theorem 7 allows.
func (r rate) innerAccuracy() float64 {
	return stats.Most(r.runs.Where("status", results.OK).Floats("inner_accuracy"))
}

func (s sizes) reportRates(out *report.Report, runs, curves results.Table) {
	rows := make([]chart.Row, 2)
	sum := report.NewTable("rates", "The cost of reaching the least ε",
		"Function", "Values", "Least ε", "Iterations", "Exponent", "Bound over iterations", "Oracle calls", "Exponent")
	for i, theorem := range []struct {
		study, title string
		judge        func([]rate) report.Claim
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
					Label: "ε⁻² log 1/ε, at an arbitrary height", Color: palette.Grey, Dash: chart.Dotted,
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
		out.Claims = append(out.Claims, theorem.judge(rates))
	}
	out.Tables = append(out.Tables, sum)
	out.Figures = append(out.Figures, report.Figure{Name: "rates", Chart: chart.Figure{
		Title: "The cost of reaching a gradient norm of ε", Rows: rows,
		Note: fmt.Sprintf("Means over %d seeds; bars span the seeds. "+
			"The theorems count iterations, but under noise each needs a sample that grows as σ⁻⁴, "+
			"here with σ_f = 0.001.", s.Seeds),
	}})
}
