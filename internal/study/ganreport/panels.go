package ganreport

import (
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/metric"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

// The keys to the panels.
const (
	ColorBar = "share of samples in a cell, from 0 to twice the true peak or more (square-root scale)"
	MapNote  = "Each map is the 51 × 51 cells of [−1, 1]², for the seed whose final Hellinger distance H is " +
		"the median. "
	BandNote = "Lines are medians over the seeds, and bands span all seeds. "
	CostNote = "An evaluation is a loss on one batch for direct search, and a gradient on one batch for the others. "
)

func (t Target) heat(title string, cells *metric.Cells) chart.Panel {
	hidden := chart.Axis{Hidden: true}
	p := chart.Panel{Title: title, X: hidden, Y: hidden}
	if total := cells.Total(); total > 0 {
		h := chart.Heat{}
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

func cellsOf(t results.Table) *metric.Cells {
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
	return fmt.Sprintf("%s\nH %.2f, %s modes", title, score.Floats("hellinger")[0], score.Strings("modes")[0])
}

// Map shows the median seed's last iterate.
func (g Group) Map(title string) chart.Panel {
	seed := g.medianSeed()
	return g.Target.heat(caption(title, g.Runs.Where("seed", seed)), cellsOf(g.Rows("counts").Where("seed", seed)))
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
			cellsOf(snapshots.Where("epoch", epoch))))
	}
	for len(panels) < 4 {
		panels = append(panels, g.Target.heat("", new(metric.Cells)))
	}
	return append(panels, g.Map("epoch "+report.Fixed(g.Median("epochs"), 0)))
}

// FloorLine marks what true samples score in hellinger, mmd or imbalance.
func (t Target) FloorLine(column string) chart.Level {
	floors := map[string]float64{"hellinger": t.Floor.Hellinger, "mmd": t.Floor.MMD, "imbalance": t.Floor.Imbalance}
	return chart.Level{
		Style: chart.Style{Label: "true samples", Color: chart.Grey, Dash: chart.Dashed}, Y: floors[column],
	}
}

// Curves plots hellinger or mmd against epoch or evaluations, for groups on one target.
func Curves(x, y string, groups ...Group) chart.Panel {
	p := chart.Panel{X: chart.Axis{Label: x, Log: true}, Y: chart.Axis{Label: "Hellinger distance", Min: 0, Max: 1}}
	if y == "mmd" {
		p.Y = chart.Axis{Label: "MMD", Log: true}
	}
	for _, g := range groups {
		if own := g.Rows("curves").Without("epoch", "0"); own.Len() > 0 {
			line := report.Band(own, "epoch", y, g.Style, 0)
			line.X = report.Band(own, "epoch", x, g.Style, 0).Y
			p.Add(line)
		}
	}
	if len(p.Marks) > 0 {
		p.Add(groups[0].Target.FloorLine(y))
	}
	return p
}

// fall returns each seed's value of a column at the start, minus that at the end.
func (g Group) fall(column string) (start float64, falls []float64) {
	first := g.Rows("curves").Where("epoch", "0")
	if first.Len() == 0 {
		return math.NaN(), nil
	}
	return stats.Median(first.Floats(column)), results.Differences(first, g.Runs, "seed", column)
}
