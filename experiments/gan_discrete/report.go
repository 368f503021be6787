package main

import (
	_ "embed"
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/study/ganreport"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

//go:embed page.md.tmpl
var page string

// ring is direct search and its baselines on one target.
type ring struct {
	search    ganreport.Group
	baselines []ganreport.Group
}

func (c ring) groups() []ganreport.Group { return append([]ganreport.Group{c.search}, c.baselines...) }

func (s *settings) ring(source ganreport.Source, variant string) ring {
	c := ring{search: source.Group(s.problemOf(variant, methods.DS), methods.DS, "variant", variant)}
	for _, method := range s.Methods {
		if method != methods.DS {
			c.baselines = append(c.baselines, source.Group(s.problemOf(variant, method), method, "variant", variant))
		}
	}
	return c
}

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	if s.File != "" {
		return s.reportTable(t)
	}
	r := report.Report{Title: "GANs on categorical data", Page: page}
	setup := ganreport.Drawn(&r, t)
	narrowSource := ganreport.Source{
		Tables: t, Setup: setup, Target: ganreport.NewTarget("narrow ring", s.Game(ganstudy.Narrow), s.Samples),
	}
	wideSource := narrowSource
	wideSource.Target = ganreport.NewTarget("wide ring", s.Game(ganstudy.Argmax), s.Samples)
	rings := []ring{s.ring(narrowSource, narrow), s.ring(wideSource, wide)}
	r.Figures = []report.Figure{figure2(setup, rings), figure6(setup, rings)}
	r.Tables = []report.Table{ganreport.Scores(rings[0].groups(), rings[1].groups())}
	if setup == gan.Printed {
		judgeLearning(&r, rings)
		judgeBaselines(&r, rings)
		s.judgeSweep(&r, narrowSource)
	}

	wideSource.Setup = gan.Aided
	aided := s.ring(wideSource, wide)
	sampled := wideSource.Group(ganstudy.Sampled, methods.DS, "variant", "sampled")
	sampled.Style.Label += ", sampling"
	studied := append([]ganreport.Group{sampled}, aided.baselines...)
	r.Figures = append(r.Figures, ganreport.AidFigure(append([]ganreport.Group{aided.search}, studied...)))
	r.Tables = append(r.Tables, ganreport.AidTable(t["aids"], studied, func(ganreport.Group) string {
		return ganstudy.Sampled
	}))
	return r
}

// withRuns leaves out the rings that have no runs, unless none has any.
func withRuns(rings []ring) []ring {
	kept := slices.DeleteFunc(slices.Clone(rings), func(c ring) bool {
		return !slices.ContainsFunc(c.groups(), func(g ganreport.Group) bool { return g.Runs.Len() > 0 })
	})
	if len(kept) == 0 {
		return rings
	}
	return kept
}

func figure2(setup string, rings []ring) report.Figure {
	var rows []chart.Row
	var curves chart.Row
	for _, c := range withRuns(rings) {
		rows = append(rows, chart.Row{Panels: c.search.Story(), Square: true})
		for _, distance := range []string{"hellinger", "mmd"} {
			panel := ganreport.Curves("epoch", distance, c.search.First(ganstudy.StorySeeds))
			panel.Title = c.search.Target.Name
			curves.Panels = append(curves.Panels, panel)
		}
	}
	curves.Height = 110
	return report.Figure{Name: "fig2_discrete_direct_search", Paper: 2, Chart: chart.Figure{
		Title: ganreport.Title(setup, "Figure 2. Direct search learns a discretised mixture through an argmax"),
		Rows:  append(rows, curves), ColorBar: ganreport.ColorBar,
		Note: fmt.Sprintf("This shows the first %d seeds. ", ganstudy.StorySeeds) +
			ganreport.MapNote + ganreport.CircleNote + ganreport.BandNote +
			"The paper gives no width for its modes. We added the narrow ring after the wide one had failed.",
	}}
}

func figure6(setup string, rings []ring) report.Figure {
	var rows []chart.Row
	for _, c := range withRuns(rings) {
		groups := []ganreport.Group{c.search.First(ganstudy.StorySeeds)}
		for _, g := range c.baselines {
			groups = append(groups, g.First(drawnRivalSeeds))
		}
		maps := chart.Row{Panels: []chart.Panel{c.search.Target.Map()}, Square: true}
		for _, g := range groups {
			maps.Panels = append(maps.Panels, g.Map(g.Style.Label))
		}
		rows = append(rows, maps, chart.Row{Height: 105, Panels: []chart.Panel{
			ganreport.Curves("cost", "hellinger", groups...), ganreport.Curves("cost", "mmd", groups...),
		}})
	}
	return report.Figure{Name: "fig6_discrete_baselines", Paper: 6, Chart: chart.Figure{
		Title: ganreport.Title(setup, "Figure 6. Direct search and its baselines on categorical data"), Rows: rows,
		ColorBar: ganreport.ColorBar,
		Note: fmt.Sprintf("This shows the first %d seeds of direct search, and the first seed of each baseline. ",
			ganstudy.StorySeeds) + ganreport.MapNote + ganreport.CircleNote + ganreport.BandNote +
			ganreport.CostNote,
	}}
}
