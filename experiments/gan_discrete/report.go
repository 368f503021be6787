package main

import (
	_ "embed"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/study/ganreport"
)

//go:embed page.md.tmpl
var page string

// ring is the methods on one target. None of them uses the order of the levels.
type ring struct {
	search  ganreport.Results
	contest []ganreport.Results
}

func (s *settings) ring(t harness.Tables, setup, variant, name string) ring {
	search := s.series(setup, variant, methods.DS)
	target := ganreport.NewTarget(name, search.Recipe.Game, s.Samples)
	return ring{ganreport.Read(t, target, search)[0], ganreport.Read(t, target, s.contest(setup, variant)...)}
}

// Report implements harness.Experiment.
func (s *settings) Report(t harness.Tables) report.Report {
	if s.File != "" {
		return s.reportTable(t)
	}
	r := report.Report{Title: "GANs on categorical data", Page: page, Choices: s.TuningNotes()}
	aided := s.ring(t, gan.Aided, wide, "wide ring")
	ganreport.DescribeAids(&r, aided.contest)
	if ganreport.Drawn(&r, t) == gan.Aided {
		r.Figures = []report.Figure{figure2(aided.search), figure6(aided)}
		return r
	}
	broad, sharp := s.ring(t, gan.Printed, wide, "wide ring"), s.ring(t, gan.Printed, narrow, "narrow ring")
	ordered := ganreport.Read(t, broad.search.Target, s.series(gan.Printed, smooth, methods.DS))[0]
	ordered.Style.Label, ordered.Style.Color = "direct search, using the order", palette.Sky

	r.Figures = []report.Figure{figure2(ordered, broad.search), figure6(broad, sharp)}
	r.Tables = []report.Table{ganreport.Scores(append([]ganreport.Results{ordered}, broad.contest...), sharp.contest)}
	judgeLearning(&r, ordered, broad.search, sharp.search)
	judgeBaselines(&r, broad, sharp)
	s.judgeSweep(&r, ganreport.Read(t, broad.search.Target, s.printedSweep()...))
	r.Compare(slices.Concat(ganreport.Contrasts(broad.contest), ganreport.Contrasts(sharp.contest)))
	return r
}

func figure2(searches ...ganreport.Results) report.Figure {
	var rows []chart.Row
	for _, search := range searches {
		heading := "Without the order of the levels"
		if search.Recipe.Game.Smoothing > 0 || search.Setup == gan.Aided {
			heading = "Using the order of the levels"
		}
		rows = append(rows, search.Story(heading))
	}
	rows = append(rows, chart.Row{Panels: []chart.Panel{
		ganreport.Curves("epoch", "hellinger", searches...), ganreport.Curves("epoch", "mmd", searches...),
	}})
	const title = "Figure 2. Direct search learns a discretised mixture through an argmax"
	return report.Figure{Name: "fig2_discrete_direct_search", Paper: 2, Chart: chart.Figure{
		Title: ganreport.Title(searches[0].Setup, title), Rows: rows, ColorBar: ganreport.ColorBar,
		Note: "Using the order means that each direction changes neighbouring levels alike. The paper shows ordered " +
			"levels only for display. " + ganreport.MapNote + ganreport.BandNote,
	}}
}

func figure6(rings ...ring) report.Figure {
	const curveHeight = 110
	var rows []chart.Row
	for _, c := range rings {
		maps := chart.Row{Heading: report.Capital(c.search.Target.Name), Square: true}
		for _, r := range c.contest {
			maps.Panels = append(maps.Panels, r.Map(r.Style.Label))
		}
		maps.Panels = append(maps.Panels, c.search.Target.Map())
		rows = append(rows, maps, chart.Row{Height: curveHeight, Panels: []chart.Panel{
			ganreport.Curves("cost", "hellinger", c.contest...), ganreport.Curves("cost", "mmd", c.contest...),
		}})
	}
	const title = "Figure 6. Direct search and its baselines on categorical data"
	return report.Figure{Name: "fig6_discrete_baselines", Paper: 6, Chart: chart.Figure{
		Title: ganreport.Title(rings[0].search.Setup, title), Rows: rows, ColorBar: ganreport.ColorBar,
		Note: ganreport.MapNote + ganreport.CircleNote + ganreport.BandNote + ganreport.CostNote,
	}}
}
