package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
	"github.com/dsminmax/dsminmax/internal/study/ganreport"
)

// reportSharpness shows how much the ordinal projection's sharpness S gives away.
// Sampling blurs each point by 1/√(2S), so one value of S matches the target's own width.
func (s *settings) reportSharpness(r *report.Report, ring ganreport.Target, runs results.Table) {
	matching := 1 / (2 * portable.Square(gan.Mixture(ring.Name).StdDev))
	start := chart.Axis{Label: "first sharpness S", Log: true}
	distance := chart.Axis{Label: "Hellinger distance", Min: 0, Max: 0.8}
	panels := []chart.Panel{
		{Title: "S held", X: start, Y: distance}, {Title: "S trained", X: start, Y: distance},
		{Title: "where S ends", X: start, Y: chart.Axis{Label: "last sharpness S", Log: true}},
	}
	panels[0].Add(ring.FloorLine("hellinger"))
	panels[1].Add(ring.FloorLine("hellinger"))
	panels[2].Add(chart.Level{
		Style: chart.Style{Label: "S that blurs by the target's width", Color: chart.Black, Dash: chart.Dotted},
		Y:     matching,
	})
	var costs []string
	for _, name := range s.Methods {
		style := methods.Named(name).Style()
		held := runs.Where("method", name, "learned", "false")
		trained := runs.Where("method", name, "learned", "true")
		style.Marker = chart.Dot
		if held.Len() == 0 || trained.Len() == 0 {
			continue
		}
		lines := []chart.Line{
			report.Band(held, "start", "hellinger", style, 0), report.Band(trained, "start", "hellinger", style, 0),
			report.Band(trained, "start", "sharpness", style, 0),
		}
		for i, line := range lines {
			panels[i].Add(line)
		}
		costs = append(costs,
			fmt.Sprintf("%s has %.2f at the best S that is held, up to %.2f at the others, and %.2f when S is trained",
				style.Label, stats.Least(lines[0].Y), stats.Most(lines[0].Y),
				stats.Median(trained.Floats("hellinger"))))
	}
	for _, name := range s.Methods {
		r.Claims = append(r.Claims, findsSharpness(name, runs.Where("method", name, "learned", "true"), matching))
	}
	r.Intro = append(r.Intro,
		fmt.Sprintf("The aided, sampled head gives something away. Sampling blurs each point by 1/√(2S), "+
			"where S is the projection's sharpness, and S = %.0f would be the target's own width. "+
			"The main runs hold S near that value, so their generators need only find the centres, "+
			"and the modes come out round by construction. "+
			"In Hellinger distance, on %v%% of the epochs: %s.", matching, 100*s.SharpnessShare,
			cmp.Or(strings.Join(costs, "; "), "there are no runs")))
	r.Figures = append(r.Figures, report.Figure{Name: "sharpness", Chart: chart.Figure{
		Title: "How much the projection's sharpness gives away", Rows: []chart.Row{{Panels: panels, Height: 150}},
		Note: ganreport.BandNote + fmt.Sprintf("All methods have the sampled head. These runs take %v%% of the "+
			"epochs, on %d seeds.", 100*s.SharpnessShare, len(runs.Distinct("seed"))),
	}})
}

func findsSharpness(method string, trained results.Table, matching float64) report.Claim {
	c := report.NewClaim(report.Ours,
		"Training finds the projection's sharpness (aided, "+methods.Named(method).Label+")",
		"The claim holds if, from the lowest start and from the highest, the median seed's S ends within a factor of "+
			"2 of the one that blurs by the target's width. Otherwise it does not.")
	starts, ends := trained.Groups("start", "sharpness")
	for i, start := range starts {
		if end := stats.Median(ends[i]); i == 0 || i == len(starts)-1 {
			off := max(end/matching, matching/end)
			c.Check(off <= 2, off > 2, fmt.Sprintf("From %v it ends at %.0f, where %.0f would match.",
				start, end, matching))
		}
	}
	c.Finding = strings.Join(c.Evidence, " ")
	return c
}
