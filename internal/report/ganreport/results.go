// Package ganreport is the panels, summaries and claims that the two GAN experiments share.
package ganreport

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
)

// The sections of the paper that make claims about GANs.
const (
	Categorical = "Section 6.2"
	ToyExamples = "Appendix D.2"
)

// Distance compares two methods. They use a seed in different ways, so their runs are not paired.
var Distance = report.Measure{Name: "Hellinger distance", Column: "hellinger", Worst: 1}

// Control is a generator that has not been trained.
type Control struct {
	Name string
	gan.Score
}

// Target is a mixture in the plane, with the series that have runs on it.
type Target struct {
	Name   string
	Series []report.Series
	Modes  int
	// Floor is the score of true samples.
	Floor, Uniform, Gaussian, Blurred Control

	truth *metric.Cells
	// circles are the modes of a target that are narrower than a cell, and so hard to see.
	circles [][2]float64
}

// NewTarget returns the target of some series. One without any runs has only its name.
func NewTarget(name string, series []report.Series) Target {
	const cell = 2.0 / (metric.Levels - 1)
	const width = cell * metric.Levels // of a map, whose outer cells are centred on ±1
	t := Target{Name: name, Series: report.WithRuns(series)}
	if len(t.Series) == 0 {
		return t
	}
	g := report.GameOf[gan.Game](t.Series[0].Series)
	mixture := g.Mixture()
	t.Modes, t.truth = len(mixture.Centres), g.Truth()
	t.Floor = Control{"true samples", g.Floor(g.Samples, 0)}
	t.Uniform = Control{"the uniform distribution", g.Uniform(g.Samples, 0)}
	t.Gaussian = Control{"a single Gaussian", g.Gaussian(g.Samples, 0)}
	t.Blurred = Control{"the blurred target", g.Blurred(g.Samples, 0)}
	for _, c := range mixture.Centres {
		if mixture.StdDev < cell/2 {
			t.circles = append(t.circles, [2]float64{0.5 + c[0]/width, 0.5 + c[1]/width})
		}
	}
	return t
}

// Of returns the series of some methods.
func (t Target) Of(names ...string) []report.Series {
	return slices.DeleteFunc(slices.Clone(t.Series), func(s report.Series) bool {
		return !slices.Contains(names, s.Method.Name)
	})
}

// One returns that of a method, which may have no runs.
func (t Target) One(name string) report.Series { return append(t.Of(name), report.Series{})[0] }

// Contrasts compares the methods.
func (t Target) Contrasts() []report.Contrast {
	return Distance.Contrasts(t.Name, methods.DS, report.Attempts(t.Series)...)
}

// Scores tabulates the series, and after each target's some of its controls.
func Scores(controls func(Target) []Control, targets ...Target) report.Table {
	const million = 1e6
	table := report.NewTable("scores", "The last iterate, as medians over the seeds", "Target", "Generator", "Seeds",
		"Hellinger", "MMD", "Modes covered", "Stepped", "Samples, millions")
	for _, t := range slices.DeleteFunc(slices.Clone(targets), func(t Target) bool { return t.Series == nil }) {
		for _, s := range t.Series {
			table.Add(t.Name, s.Style.Label, s.Counting(results.Int(s.Runs.Len())), s.WithRange("hellinger", 2),
				report.Fixed(s.Runs.Median("mmd"), 3), s.WithRange("filled", 0),
				report.Fixed(s.Runs.Median("stepped"), 2),
				report.Fixed(s.Runs.Median("samples")/million, 0))
		}
		for _, c := range append(controls(t), t.Floor) {
			table.Add(t.Name, c.Name, "", report.Fixed(c.Hellinger, 2), report.Fixed(c.MMD, 3), results.Int(c.Covered),
				"", "")
		}
	}
	return table
}

// CoversEveryMode counts the modes that the median seed of direct search loses. Of two middle seeds, the worse counts.
func CoversEveryMode(targets ...Target) report.Comparison {
	c := report.Comparison{Quantity: "the number of modes that the median seed loses", Side: report.AtMost}
	for _, t := range targets {
		if covered := slices.Sorted(slices.Values(t.One(methods.DS).Runs.Floats("filled"))); covered != nil {
			c.Count("on the "+t.Name, float64(t.Modes)-covered[(len(covered)-1)/2])
		}
	}
	return c
}

// Beats sets the Hellinger distance of direct search against a fraction of a control's.
func Beats(control func(Target) Control, fraction float64, targets ...Target) report.Comparison {
	c := report.Comparison{Side: report.Below, Bound: fraction}
	for _, t := range targets {
		if ratios := t.One(methods.DS).Runs.Floats("hellinger"); len(ratios) > 0 {
			portable.Scale(ratios, 1/control(t).Hellinger)
			c.Quantity = "its Hellinger distance over that of " + control(t).Name
			c.Add("on the "+t.Name, stats.MeanInterval(ratios))
		}
	}
	return c
}
