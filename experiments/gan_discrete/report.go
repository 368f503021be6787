package main

import (
	"cmp"
	_ "embed"
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/ganreport"
	"github.com/dsminmax/dsminmax/internal/results"
)

//go:embed page.md.tmpl
var page string

func write(in report.Results) report.Report {
	if in.Data.File != "" {
		return writeTable(in)
	}
	broad := ganreport.NewTarget("wide ring", in.Select(results.Own, "variant", wide))
	sharp := ganreport.NewTarget("narrow ring", in.Select(results.Own, "variant", narrow))
	baselines := in.Select(results.Own, "variant", coordinates)
	published := ganreport.NewTarget(broad.Name, append(broad.Of(methods.DS), baselines...))
	controls := func(t ganreport.Target) []ganreport.Control {
		return []ganreport.Control{t.Uniform, t.Gaussian, t.Blurred}
	}
	r := report.Report{
		Title: "GANs on categorical data", Page: page, Score: ganreport.Distance,
		Figures: []report.Figure{figure2(broad), figure6(broad), {Name: "narrow_ring", Chart: allMethods(sharp)}},
		Tables: []report.Table{ganreport.Scores(controls, broad,
			ganreport.NewTarget("wide ring, on coordinates", baselines), sharp)},
	}
	r.Figures[2].Chart.Title = "The same methods on the narrow ring"
	r.Figures[2].Chart.Note += ganreport.CircleNote
	judgeLearning(&r, broad, sharp)
	judgeBaselines(&r, published, sharp)
	judgePoll(&r, broad)
	judgeEstimators(&r, in, published)
	judgePenalty(&r, in)
	judgeVariables(&r, in)
	r.Compare(slices.Concat(broad.Contrasts(), sharp.Contrasts()))
	return r
}

// distances gives the distance in each of some series's last maps.
func distances(all []report.Series) string {
	var parts []string
	for _, s := range all {
		parts = append(parts, report.Fixed(ganreport.Shown(s).Mean("hellinger"), 2)+" for "+s.Method.Label)
	}
	return report.List(parts)
}

// guidedNote is said wherever a figure shows the guided method.
const guidedNote = "The guided method is ours: it reads the discriminator's values for its directions, and its " +
	"hidden " +
	"layers are built and not trained. "

func figure2(t ganreport.Target) report.Figure {
	searches := t.Of(inFigure2...)
	var rows []chart.Row
	for _, s := range searches {
		rows = append(rows, t.Story(s, report.Capital(s.Method.Label)))
	}
	rows = append(rows, chart.Grid(chart.Row{}, 2,
		t.Curves("epoch", "hellinger", searches, t.Blurred), t.Curves("epoch", "mmd", searches, t.Blurred))...)
	figure := chart.Figure{
		Title: "Figure 2. Direct search learns a discretised mixture through an argmax", Rows: rows,
		ColorBar: ganreport.ColorBar,
		Note: guidedNote + "The blurred target has modes three times too wide. " + ganreport.MapNote +
			ganreport.BandNote,
	}
	return report.Figure{Name: "fig2_discrete_direct_search", Chart: figure, Paper: report.Published{
		Number: 2, Section: ganreport.Categorical,
		Says: "Direct search learns the modes of a discretised mixture, as the Hellinger distance and the maximum " +
			"mean discrepancy (MMD) fall.",
		Ours: fmt.Sprintf("The last Hellinger distance is %s. The target itself, blurred to three times its width, "+
			"has %.2f.", distances(searches), t.Blurred.Hellinger),
		Differs: "The paper gives neither the modes' width nor its directions. Random directions leave a speckle. " +
			guidedNote + "The outcome is that of random directions.",
	}}
}

// shortLabels fit above a small map.
var shortLabels = map[string]string{methods.DSGuided: "guided (ours)"}

// allMethods draws each method's last samples, and both distances against cost.
func allMethods(t ganreport.Target) chart.Figure {
	const across = 5
	shown := slices.DeleteFunc(slices.Clone(t.Series), func(s report.Series) bool {
		return s.Method.Role == methods.Control
	})
	if len(shown) == 0 {
		return chart.Figure{}
	}
	var maps []chart.Panel
	for _, s := range shown {
		maps = append(maps, t.Map(s, cmp.Or(shortLabels[s.Method.Name], s.Method.Label)))
	}
	return chart.Figure{
		Rows: append(chart.Grid(chart.Row{Square: true}, across, append(maps, t.TrueMap())...),
			chart.Grid(chart.Row{}, 2, t.Curves("cost", "hellinger", shown), t.Curves("cost", "mmd", shown))...),
		ColorBar: ganreport.ColorBar, Note: ganreport.MapNote + ganreport.BandNote + ganreport.CostNote,
	}
}

// oneHotNote names the departure in Figure 6.
const oneHotNote = "Both baselines start from built classes, and give the discriminator one-hot vectors. "

func figure6(t ganreport.Target) report.Figure {
	figure := allMethods(t)
	figure.Title = "Figure 6. Direct search and its baselines on categorical data"
	figure.Note = oneHotNote + figure.Note
	return report.Figure{Name: "fig6_discrete_baselines", Chart: figure, Paper: report.Published{
		Number: 6, Section: ganreport.ToyExamples,
		Says: "Direct search stands beside Gumbel-softmax and REINFORCE on the same mixture. No winner is named.",
		Ours: "The last Hellinger distance is " +
			distances(t.Of(methods.DS, methods.DSGuided, methods.GumbelSoftmax, methods.REINFORCE)) + ".",
		Differs: "We add the guided method. " + oneHotNote + "That departs from the paper, so the outcome rests on " +
			"further runs with its coordinates. It asks that direct search come close to the better baseline.",
	}}
}
