package main

import (
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/study/ganreport"
)

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	r := report.Report{
		Title: "GANs on continuous mixtures",
		Intro: []string{
			ganreport.SetupNote,
			"Both players of direct search see function values only. The paper shows no baseline for these targets; " +
				"GDA with Adam is our addition.",
		},
	}
	var all []ganreport.Group
	var maps, curves []chart.Row
	for _, setup := range ganreport.Setups(&r, t) {
		var searches []ganreport.Group
		contests := s.contests(t, setup)
		for _, c := range contests {
			searches = append(searches, c.search)
			all = append(all, c.groups()...)
		}
		r.Claims = append(r.Claims,
			ganreport.NoCollapse(ganreport.ToyExamples, "continuous", searches...),
			ganreport.DistancesFall(report.Ours, "continuous", searches...))
		for _, c := range contests {
			for _, rival := range c.rivals {
				ganreport.Compare(&r, c.search.Target.Name, c.search, rival)
			}
		}
		maps = append(maps, mapRows(setup, contests)...)
		curves = append(curves, curveRows(setup, contests)...)
	}
	r.Figures = []report.Figure{figure5(maps), {Name: "curves", Chart: chart.Figure{
		Title: "Distance to the target during training", Rows: curves, Note: ganreport.BandNote + ganreport.CostNote,
	}}}
	r.Summaries = []report.Summary{ganreport.Summary(all)}
	if r.Needs(t["aids"], "hellinger", "the table of what each aid is worth") {
		r.Summaries = append(r.Summaries, ganreport.AidSummary(t["aids"], &s.Settings))
	}
	return r
}

// contest is direct search and its rivals, on one target in one set-up.
type contest struct {
	search ganreport.Group
	rivals []ganreport.Group
}

func (c contest) groups() []ganreport.Group { return append([]ganreport.Group{c.search}, c.rivals...) }

func (s *settings) contests(t harness.Tables, setup string) (all []contest) {
	for _, name := range targets {
		source := ganreport.Source{Tables: t, Setup: setup, Target: ganreport.NewTarget(name, false, s.Samples)}
		c := contest{search: source.Group(name, "ds", name, "target", name)}
		for _, method := range s.Methods {
			if method != "ds" {
				c.rivals = append(c.rivals, source.Group(name, method, name, "target", name))
			}
		}
		all = append(all, c)
	}
	return all
}

func mapRows(setup string, contests []contest) (rows []chart.Row) {
	for _, c := range contests {
		row := chart.Row{Panels: c.search.Story(), Square: true}
		for _, rival := range c.rivals {
			row.Panels = append(row.Panels, rival.First(rivalSeeds).Map(rival.Style.Label+", last"))
		}
		rows = append(rows, row)
	}
	rows[0].Heading = ganreport.Heading(setup)
	return rows
}

func curveRows(setup string, contests []contest) (rows []chart.Row) {
	for _, y := range []string{"hellinger", "mmd"} {
		row := chart.Row{Height: 120}
		for i, c := range contests {
			panel := ganreport.Curves("evaluations", y, c.groups()...)
			panel.Title = c.search.Target.Name
			if i > 0 {
				panel.Y.Label = ""
			}
			row.Panels = append(row.Panels, panel)
		}
		rows = append(rows, row)
	}
	rows[0].Heading = ganreport.Heading(setup)
	return rows
}

func figure5(maps []chart.Row) report.Figure {
	return report.Figure{
		Name: "fig5_continuous_modes", Paper: 5,
		Compare: "The paper checks three continuous targets for mode collapse under direct search.",
		Chart: chart.Figure{
			Title: "Figure 5. Three continuous targets, as direct search learns them", Rows: maps,
			ColorBar: ganreport.ColorBar,
			Note:     ganreport.MapNote + ganreport.StoryNote + "To its right is the baseline's first seed.",
		},
	}
}
