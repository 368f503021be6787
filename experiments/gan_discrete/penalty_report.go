package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/ganreport"
	"github.com/dsminmax/dsminmax/internal/results"
)

// judgePenalty judges the paper's remarks on ℓ2. The first series has no penalty, and the others rising ones.
func judgePenalty(r *report.Report, in report.Results) {
	// One mode lost out of seven is an imbalance of 0.14.
	const collapse = 0.1
	all := in.Select(results.Own, "variant", penalty)
	t := ganreport.NewTarget("wide ring", all)
	var values []float64
	for _, s := range all {
		values = append(values, s.Key.Number("l2"))
	}
	if len(all) < 2 || values[0] != 0 { // no claim can be judged
		all, values = make([]report.Series, 2), []float64{0, tunedL2}
	}
	last, at := len(values)-1, 1+stats.Nearest(values[1:], tunedL2)
	usual, distance := fmt.Sprint("ℓ2 = ", values[at]), paired("hellinger", 1)

	helps := report.Comparison{
		Quantity: "the Hellinger distance with no penalty minus that at " + usual, Side: report.Above, Margin: margin,
	}
	helps.Add("", distance.Gap(all[0].Attempts, all[at].Attempts))
	collapses := report.Comparison{
		Quantity: fmt.Sprintf("the imbalance at ℓ2 = %v minus that at %s", values[last], usual), Side: report.Above,
		Bound: collapse,
	}
	collapses.Add("", paired("imbalance", math.NaN()).Gap(all[last].Runs, all[at].Runs))
	similar := report.Comparison{
		Quantity: "the Hellinger distance minus that at " + usual, Side: report.Below, Bound: margin,
	}
	const sameLength = 2 // the factor within which two numbers of epochs are alike
	slower := report.Comparison{
		Quantity: "the epochs to halfway over those at " + usual, Side: report.Below, Bound: sameLength, Ratio: true,
	}
	for _, i := range []int{at - 1, at + 1} {
		if i > 0 && i <= last {
			name := fmt.Sprint("at ℓ2 = ", values[i])
			similar.Add(name, distance.Gap(all[i].Attempts, all[at].Attempts))
			slower.Add(name, paired("log_epoch", math.NaN()).Gap(halfway(all[i]), halfway(all[at])))
		}
	}
	faster := slower
	faster.Side, faster.Bound, faster.Routine = report.Above, 1.0/sameLength, true
	short := func(i int) results.Table {
		return in.First(results.Own, "variant", shortStep, "l2", results.Number(values[i])).Attempts
	}
	needsStep := report.Comparison{
		Quantity: "the harm of a short step with no penalty minus that at " + usual, Side: report.Above, Margin: margin,
	}
	needsStep.Add("",
		distance.Contrast(report.Term{Weight: 1, Runs: short(0)}, report.Term{Weight: -1, Runs: all[0].Attempts},
			report.Term{Weight: -1, Runs: short(at)}, report.Term{Weight: 1, Runs: all[at].Attempts}))

	claim := func(name, statement string, c ...report.Comparison) report.Claim {
		return report.Claim{Name: "l2 " + name, Section: ganreport.ToyExamples, Statement: statement}.Judged(c...)
	}
	r.Claims = append(r.Claims, claim("helps", "An ℓ2 penalty helps direct search to converge", helps),
		claim("collapses", "Too large a penalty collapses modes", collapses),
		claim("step", "A small penalty needs a large step", needsStep),
		claim("similar", "A wide range of penalties gives a similar fit", similar),
		claim("epochs", "The number of steps is similar across penalties", slower, faster))
	showPenalties(r, t)
}

// halfway has, for each seed, the logarithm of the epoch at which the distance has made half of its whole fall.
// Between two points of the curve, the distance counts as linear in the epoch.
func halfway(s report.Series) results.Table {
	records := [][]string{{"seed", "log_epoch"}}
	for seed, curve := range s.In("curves").Split("seed") {
		epochs, distances := curve.Floats("epoch"), curve.Floats("hellinger")
		middle := float64((distances[0] + distances[len(distances)-1]) / 2)
		if i := slices.IndexFunc(distances, func(d float64) bool { return d <= middle }); i > 0 {
			part := (distances[i-1] - middle) / (distances[i-1] - distances[i])
			epoch := epochs[i-1] + float64(part*(epochs[i]-epochs[i-1]))
			records = append(records, []string{seed[0], results.Number(portable.Log(epoch))})
		}
	}
	return results.New(records)
}

func showPenalties(r *report.Report, t ganreport.Target) {
	const across = 5
	table := report.NewTable("penalties", "", "ℓ2", "Hellinger", "Modes covered", "Imbalance", "Stepped")
	var maps []chart.Panel
	for _, s := range t.Series {
		maps = append(maps, t.Map(s, "ℓ2 = "+s.Key.Get("l2")))
		table.Add(s.Key.Get("l2"), s.WithRange("hellinger", 2), s.WithRange("filled", 0),
			report.Fixed(s.Runs.Median("imbalance"), 2), report.Fixed(s.Runs.Median("stepped"), 2))
		r.Fact("penaltyEpochs", report.Fixed(s.Runs.Median("epochs"), 0))
		r.Fact("penaltySeeds", results.Int(s.Runs.Len()))
	}
	r.Tables = append(r.Tables, table)
	r.Figures = append(r.Figures, report.Figure{Name: "l2_sweep", Chart: chart.Figure{
		Title: "Direct search on the wide ring, with an ℓ2 penalty on the generator",
		Rows:  chart.Grid(chart.Row{Square: true}, across, maps...), ColorBar: ganreport.ColorBar,
		Note: ganreport.MapNote,
	}})
}
