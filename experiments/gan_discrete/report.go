package main

import (
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/chart"
	"github.com/dsminmax/dsminmax/internal/gan"
	"github.com/dsminmax/dsminmax/internal/gan/study"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/report"
)

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	ring := s.Target("ring", true)
	variant := func(name string, methods ...string) (groups []study.Group) {
		for _, m := range methods {
			groups = append(groups, ring.Group(t, chart.Method(m).Label+", "+name, m, "variant", name))
		}
		return groups
	}
	main, plain := variant("default", gan.DirectSearch, gan.Gumbel, gan.Reinforce), variant("plain", gan.DirectSearch, gan.Gumbel, gan.Reinforce)
	joint, ds, sweep := variant("joint", gan.Gumbel, gan.Reinforce), main[0], s.newSweep(t, ring)
	return report.Report{
		Title: "GANs on categorical data",
		Intro: []string{
			"The target is the ring, rounded to 51 levels in each coordinate. Direct search takes the argmax of 51 logits for each; the baselines sample from them.",
			"By default every method's projection starts ordinal: neighbouring levels have similar logits. That aid is ours. The variant plain has an ordinary random projection in its place, and joint has one head of 51² logits.",
		},
		Figures:   []report.Figure{figure2(ds), figure6(main), s.variantFigure(main, plain, joint), sweep.figure(s.SweepShare)},
		Summaries: []report.Summary{study.Summary(slices.Concat(main, plain, joint, sweep.groups))},
		Claims: []report.Claim{
			study.NoCollapse("discrete", ds), study.DistancesFall("discrete", ds),
			study.StandsComparison("Gumbel-softmax", [2]study.Group{ds, main[1]}), study.StandsComparison("REINFORCE", [2]study.Group{ds, main[2]}),
			sweep.harmless(), sweep.collapses(), needsJoint(main[1:], joint),
		},
	}
}

func figure2(ds study.Group) report.Figure {
	return report.Figure{
		Name: "fig2_discrete_direct_search", Paper: 2,
		Compare: "The paper shows direct search learning a discretised mixture, while the Hellinger distance and MMD fall.",
		Chart: chart.Figure{
			Title: "Figure 2. Direct search learns a discretised mixture", ColorBar: study.ColorBar, Note: study.MapNote + study.BandNote,
			Rows: []chart.Row{{Panels: ds.Story(), Square: true}, {Panels: []chart.Panel{study.Curves("epoch", "hellinger", ds), study.Curves("epoch", "mmd", ds)}}},
		},
	}
}

func maps(groups []study.Group, suffix string) (panels []chart.Panel) {
	for _, g := range groups {
		panels = append(panels, g.Map(g.Style.Label+suffix))
	}
	return panels
}

func figure6(main []study.Group) report.Figure {
	rows := []chart.Row{{Panels: append([]chart.Panel{main[0].Target.Map()}, maps(main, "")...), Square: true}}
	for _, x := range []string{"epoch", "evaluations"} {
		rows = append(rows, chart.Row{Panels: []chart.Panel{study.Curves(x, "hellinger", main...), study.Curves(x, "mmd", main...)}, Height: 120})
	}
	return report.Figure{
		Name: "fig6_discrete_baselines", Paper: 6, Compare: "The paper compares direct search with Gumbel-softmax and REINFORCE on the discrete ring.",
		Chart: chart.Figure{Title: "Figure 6. Three ways to train a GAN on categorical data", Rows: rows, ColorBar: study.ColorBar, Note: study.MapNote + study.BandNote + study.CostNote},
	}
}

func (s *settings) variantFigure(main, plain, joint []study.Group) report.Figure {
	return report.Figure{Name: "variants", Chart: chart.Figure{
		Title: "Each variant, below its default", ColorBar: study.ColorBar,
		Rows: []chart.Row{
			{Panels: slices.Concat(maps(main, ""), maps(main[1:], "")), Square: true},
			{Panels: slices.Concat(maps(plain, ", plain"), maps(joint, ", joint")), Square: true},
		},
		Note: study.MapNote + fmt.Sprintf("The variants keep the default's other settings and are not tuned anew. Plain runs %v%% of the epochs, and joint %v%%.", 100*s.PlainShare, 100*s.JointShare),
	}}
}

// needsJoint tests the paper's remark that the baselines' size is exponential in the number of variables.
func needsJoint(factored, joint []study.Group) report.Claim {
	c := report.NewClaim("The baselines need a head of exponential size",
		"A head of 51 logits for each coordinate is linear in their number. The claim does not hold if a baseline's median seed covers every mode with it, "+
			"and holds if only the joint head does. A sample costs one multiplication for each parameter.")
	for i, g := range factored {
		all, number := float64(g.Target.Modes), func(g study.Group, column string) string { return report.Digits(g.Median(column), 6) }
		c.Check(g.Median("modes") < all && joint[i].Median("modes") == all, g.Median("modes") == all,
			fmt.Sprintf("%s covers %s modes with %s parameters; with a joint head, %s modes with %s parameters.",
				g.Style.Label, number(g, "modes"), number(g, "parameters"), number(joint[i], "modes"), number(joint[i], "parameters")))
	}
	return c
}
