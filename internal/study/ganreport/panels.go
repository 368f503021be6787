package ganreport

import (
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/palette"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

// The keys to the panels.
const (
	ColorBar = "share of samples in a cell, from 0 to twice the true peak or more (square-root scale)"
	MapNote  = "Each map is the 51 × 51 cells of [−1, 1]², for the seed whose final Hellinger distance H is " +
		"the median. "
	CircleNote = "Circles mark the true modes. "
	BandNote   = "Lines are medians over the seeds, and bands span all seeds. "
	CostNote   = "Cost counts losses on one batch, and a gradient on one batch counts as three. "
)

func (t Target) heat(title string, cells *metric.Cells) chart.Panel {
	hidden := chart.Axis{Hidden: true}
	p := chart.Panel{Title: title, X: hidden, Y: hidden}
	if total := cells.Total(); total > 0 {
		h := chart.Heat{Circles: t.circles}
		for i := range cells {
			h.Cells = append(h.Cells, cells[i][:])
			h.Max = max(h.Max, 2*total*slices.Max(t.truth[i][:]))
		}
		p.Add(h)
	}
	return p
}

// Map shows the target's exact cell probabilities.
func (t Target) Map() chart.Panel {
	return t.heat(fmt.Sprintf("true %s\n%d modes", t.Name, t.Modes), t.truth)
}

// CellsOf returns the counts in some rows of a table of counts.
func CellsOf(t results.Table) *metric.Cells {
	cells := new(metric.Cells)
	i := t.Floats("i")
	j := t.Floats("j")
	for row, count := range t.Floats("count") {
		cells[int(i[row])][int(j[row])] = count
	}
	return cells
}

func caption(title string, score results.Table) string {
	if score.Len() == 0 {
		return title + "\n "
	}
	title += fmt.Sprintf("\nH %.2f", score.Floats("hellinger")[0])
	if slices.Contains(score.Records()[0], "filled") && score.Has("filled") {
		title += ", " + score.Strings("filled")[0] + " filled"
	}
	return title
}

// Counts returns the samples of the median seed's last iterate.
func (g Group) Counts() *metric.Cells { return CellsOf(g.Rows("counts").Where("seed", g.medianSeed())) }

// Map shows them.
func (g Group) Map(title string) chart.Panel {
	return g.Target.heat(caption(title, g.Runs.Where("seed", g.medianSeed())), g.Counts())
}

// StoryNote says how Story picks its seed.
var StoryNote = fmt.Sprintf("A row of epochs is one run, picked from the first %d seeds. ", ganstudy.StorySeeds)

// Story shows the target, and then the median of the first seeds at three early epochs and the last.
func (g Group) Story() []chart.Panel {
	g = g.First(ganstudy.StorySeeds)
	seed := g.medianSeed()
	panels := []chart.Panel{g.Target.Map()}
	snapshots := g.Rows("snapshots").Where("seed", seed)
	curve := g.Rows("curves").Where("seed", seed)
	for _, epoch := range snapshots.Distinct("epoch") {
		panels = append(panels, g.Target.heat(caption("epoch "+epoch, curve.Where("epoch", epoch)),
			CellsOf(snapshots.Where("epoch", epoch))))
	}
	for len(panels) < 4 {
		panels = append(panels, g.Target.heat("", new(metric.Cells)))
	}
	return append(panels, g.Map("epoch "+report.Fixed(g.Median("epochs"), 0)))
}

// floorLine marks what true samples score in hellinger or mmd.
func (t Target) floorLine(column string) chart.Level {
	floors := map[string]float64{"hellinger": t.Floor.Hellinger, "mmd": t.Floor.MMD}
	return chart.Level{
		Style: chart.Style{Label: "true samples", Color: palette.Grey, Dash: chart.Dashed}, Y: floors[column],
	}
}

// Curves plots hellinger or mmd against epoch or cost, for groups on one target.
func Curves(x, y string, groups ...Group) chart.Panel {
	p := chart.Panel{X: chart.Axis{Label: x, Log: true}, Y: chart.Axis{Label: "Hellinger distance", Min: 0, Max: 1}}
	if y == "mmd" {
		p.Y = chart.Axis{Label: "MMD", Log: true}
	}
	for _, g := range groups {
		if own := g.Rows("curves").Without("epoch", "0"); own.Len() > 0 {
			line := report.Band(own, "epoch", y, g.Style, 0)
			if x == "cost" {
				line.X = report.Band(own, "epoch", "evaluations", g.Style, 0).Y
				portable.Scale(line.X, g.price())
			}
			p.Add(line)
		}
	}
	if len(p.Marks) > 0 {
		p.Add(groups[0].Target.floorLine(y))
	}
	return p
}
