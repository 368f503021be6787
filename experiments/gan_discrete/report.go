package main

import (
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/study/ganreport"
)

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	ring := ganreport.NewTarget("ring", true, s.Samples)
	r := report.Report{
		Title: "GANs on categorical data",
		Intro: []string{
			ganreport.SetupNote,
			"The target is the ring, rounded to 51 levels in each coordinate, and the generator gives 51 logits for " +
				"each. The baselines sample from those logits, " +
				"and the paper's direct search takes their argmax. In the printed set-up they come from an ordinary " +
				"layer, and ℓ2 covers every layer.",
			"In the aided set-up they come from an ordinal projection, in which neighbouring levels have similar " +
				"logits. Its argmax is a continuous generator, rounded. " +
				"The variant sampled gives direct search the baselines' head, plain has an ordinary layer of logits, " +
				"and joint has one head of 51² logits.",
			headSizes(),
		},
	}
	current := r.Needs(t["runs"], "imbalance",
		"direct search with a sampled head, and the studies of the sharpness and the aids")
	var contests []contest
	var sweeps []sweep
	var all []ganreport.Group
	for _, setup := range ganreport.Setups(&r, t) {
		source := ganreport.Source{Tables: t, Setup: setup, Target: ring}
		c := s.newContest(source, current && setup == gan.Aided)
		w := s.newSweep(source)
		c.judge(&r)
		if setup == gan.Printed {
			r.Claims = append(r.Claims, w.helps(), w.collapses(), w.harmless())
		}
		contests = append(contests, c)
		sweeps = append(sweeps, w)
		all = slices.Concat(all, c.groups(), w.groups)
	}
	aided := contests[len(contests)-1]
	plain := aided.variant("plain", s.Methods)
	joint := aided.variant("joint", s.rivals())
	r.Figures = []report.Figure{
		figure2(contests), figure6(contests), sweepFigure(sweeps), s.variantFigure(aided, plain, joint),
	}
	r.Summaries = []report.Summary{ganreport.Summary(slices.Concat(all, plain, joint))}
	if current {
		s.reportSharpness(&r, ring, t["sharpness"].Without("status", harness.Failed))
		r.Summaries = append(r.Summaries, ganreport.AidSummary(t["aids"], &s.Settings))
	}
	return r
}

func (s *settings) rivals() []string {
	return slices.DeleteFunc(slices.Clone(s.Methods), func(name string) bool { return name == "ds" })
}

// contest is direct search and its baselines in one set-up.
type contest struct {
	ganreport.Source
	argmax ganreport.Group
	// sampled has one group if direct search has run with the baselines' head.
	sampled, baselines []ganreport.Group
}

func (s *settings) newContest(source ganreport.Source, withSampled bool) contest {
	c := contest{Source: source}
	c.argmax = c.variant("default", []string{"ds"})[0]
	c.baselines = c.variant("default", s.rivals())
	if withSampled {
		c.sampled = c.variant("sampled", []string{"ds"})
		c.sampled[0].Style.Label += ", sampled"
		c.sampled[0].Style.Dash = chart.Dashed
	}
	return c
}

func (c contest) variant(name string, names []string) (groups []ganreport.Group) {
	for _, method := range names {
		groups = append(groups, c.Group(problemOf(method), method, name, "variant", name))
	}
	return groups
}

func (c contest) groups() []ganreport.Group {
	return slices.Concat([]ganreport.Group{c.argmax}, c.sampled, c.baselines)
}

func (c contest) judge(r *report.Report) {
	r.Claims = append(r.Claims,
		ganreport.Learns(ganreport.Categorical, "discrete", c.argmax),
		ganreport.NoCollapse(ganreport.Categorical, "discrete", c.argmax),
		ganreport.DistancesFall(ganreport.Categorical, "discrete", c.argmax))
	for _, rival := range c.baselines {
		ganreport.Compare(r, "argmax", c.argmax, rival)
		for _, sampled := range c.sampled {
			ganreport.Compare(r, "sampled", sampled, rival)
		}
	}
}

func figure2(contests []contest) report.Figure {
	var rows []chart.Row
	var searches []ganreport.Group
	for _, c := range contests {
		rows = append(rows, chart.Row{Heading: ganreport.Heading(c.Setup), Panels: c.argmax.Story(), Square: true})
		search := c.argmax
		search.Style.Label += ", " + c.Setup
		if c.Setup == gan.Aided {
			search.Style.Dash = chart.DashDot
		}
		searches = append(searches, search)
	}
	rows = append(rows, chart.Row{Heading: "The distances during training", Panels: []chart.Panel{
		ganreport.Curves("epoch", "hellinger", searches...), ganreport.Curves("epoch", "mmd", searches...),
	}})
	return report.Figure{
		Name: "fig2_discrete_direct_search", Paper: 2,
		Compare: "The paper shows direct search learning a discretised mixture, while the Hellinger distance " +
			"and MMD fall.",
		Chart: chart.Figure{
			Title: "Figure 2. Direct search on a discretised mixture", Rows: rows, ColorBar: ganreport.ColorBar,
			Note: ganreport.MapNote + ganreport.StoryNote + ganreport.BandNote,
		},
	}
}

func mapsOf(groups []ganreport.Group, suffix string) (panels []chart.Panel) {
	for _, g := range groups {
		panels = append(panels, g.Map(g.Style.Label+suffix))
	}
	return panels
}

func figure6(contests []contest) report.Figure {
	var rows []chart.Row
	for _, c := range contests {
		groups := c.groups()
		maps := chart.Row{Heading: ganreport.Heading(c.Setup), Square: true}
		maps.Panels = append([]chart.Panel{c.Target.Map()}, mapsOf(groups, "")...)
		rows = append(rows, maps, chart.Row{Height: 120, Panels: []chart.Panel{
			ganreport.Curves("epoch", "hellinger", groups...),
			ganreport.Curves("evaluations", "hellinger", groups...),
			ganreport.Curves("evaluations", "mmd", groups...),
		}})
	}
	return report.Figure{
		Name: "fig6_discrete_baselines", Paper: 6,
		Compare: "The paper compares direct search with Gumbel-softmax and REINFORCE on the discrete ring.",
		Chart: chart.Figure{
			Title: "Figure 6. Direct search and its baselines on categorical data", Rows: rows,
			ColorBar: ganreport.ColorBar,
			Note:     ganreport.MapNote + ganreport.BandNote + ganreport.CostNote,
		},
	}
}

func (s *settings) variantFigure(aided contest, plain, joint []ganreport.Group) report.Figure {
	defaults := slices.Concat(aided.variant("default", s.Methods), aided.baselines)
	return report.Figure{Name: "variants", Chart: chart.Figure{
		Title: "Each variant of the aided set-up, below its default", ColorBar: ganreport.ColorBar,
		Rows: []chart.Row{
			{Panels: mapsOf(defaults, ""), Square: true},
			{Panels: slices.Concat(mapsOf(plain, ", plain"), mapsOf(joint, ", joint")), Square: true},
		},
		Note: ganreport.MapNote + fmt.Sprintf("The variants keep the default's other settings and are not tuned anew. "+
			"Plain runs %v%% of the epochs, and joint %v%%.", 100*s.PlainShare, 100*s.JointShare),
	}}
}

// headSizes reports on the paper's remark that the baselines' size is exponential in the number of variables.
func headSizes() string {
	size := func(head gan.Head) int { return gan.Setup{Stated: gan.Stated{Head: head, Width: 20}}.Parameters() }
	return fmt.Sprintf("The paper says in "+ganreport.ToyExamples+" that the baselines need a head of exponential "+
		"size. With an ordinary layer of logits, a generator has %d parameters for one head per coordinate, "+
		"and %d for one joint head. We give no verdict: two variables cannot show a growth rate, "+
		"and here they are independent given the latent.", size(gan.Sampled), size(gan.Joint))
}
