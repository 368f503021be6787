package main

import (
	_ "embed"
	"fmt"
	"strings"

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

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	r := report.Report{Title: "GANs on continuous mixtures", Page: page}
	setup := ganreport.Drawn(&r, t)
	figure5 := chart.Figure{
		Title:    ganreport.Title(setup, "Figure 5. Direct search on three continuous mixtures"),
		ColorBar: ganreport.ColorBar,
		Note:     ganreport.MapNote + ganreport.StoryNote,
	}
	var curves chart.Row
	var drawn [][]ganreport.Group
	var aided []ganreport.Group
	var names, filled []string
	for _, name := range ganstudy.Targets {
		target := ganreport.NewTarget(name, s.Game(name), s.Samples)
		source := ganreport.Source{Tables: t, Setup: setup, Target: target}
		search := source.Group(name, methods.DS, "target", name)
		figure5.Rows = append(figure5.Rows, chart.Row{Panels: search.Story(), Square: true})
		groups := s.groups(source)
		panel := ganreport.Curves("cost", "hellinger", groups...)
		panel.Title = name
		curves.Panels = append(curves.Panels, panel)
		drawn = append(drawn, groups)
		source.Setup = gan.Aided
		aided = append(aided, s.groups(source)...)

		r.Claims = append(r.Claims, report.Claim{
			Name: "modes " + name, Section: ganreport.ToyExamples,
			Statement: "Direct search loses no mode of the " + name,
		}.Judged(ganreport.FillsEveryMode(search)))
		names = append(names, "modes "+name)
		if setup == gan.Printed {
			filled = append(filled, fmt.Sprintf("%v of the %s's %d modes, at a Hellinger distance of %s",
				search.Median("filled"), name, target.Modes, report.Interval(search.Mean("hellinger"))))
		}
	}
	r.Answer(5, "A GAN that direct search trains loses no mode of a continuous mixture.",
		"The median run fills "+strings.Join(filled, "; ")+".", names...)
	r.Figures = []report.Figure{
		{Name: "fig5_continuous_modes", Paper: 5, Chart: figure5},
		{Name: "curves", Chart: chart.Figure{
			Title: "Distance to the target during training", Rows: []chart.Row{curves},
			Note: ganreport.BandNote + ganreport.CostNote,
		}},
		ganreport.AidFigure(aided),
	}
	r.Tables = []report.Table{
		ganreport.Scores(drawn...),
		ganreport.AidTable(t["aids"], aided, func(g ganreport.Group) string { return g.Target.Name }),
	}
	return r
}

func (s *settings) groups(source ganreport.Source) (groups []ganreport.Group) {
	for _, method := range s.Methods {
		groups = append(groups, source.Group(source.Target.Name, method, "target", source.Target.Name))
	}
	return groups
}
