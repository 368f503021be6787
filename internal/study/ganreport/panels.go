package ganreport

import (
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

// The keys to the panels.
const (
	ColorBar = "share of samples in a cell, from 0 to twice the true peak or more (square-root scale)"
	MapNote  = "Each map is the 51 × 51 cells of [−1, 1]², for the seed whose final Hellinger distance H is " +
		"the median. "
	CircleNote = "Circles mark modes that are narrower than a cell. "
	BandNote   = "Lines are medians over the seeds, and bands span all seeds. "
	CostNote   = "Cost counts the samples in all evaluations, and those of a gradient count three times. "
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

// cellsOf returns the counts in some rows of a table of counts.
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
	return title + fmt.Sprintf("\nH %.2f", score.Floats("hellinger")[0])
}

// Counts returns the samples of the median seed's last iterate.
func (r Results) Counts() *metric.Cells {
	return cellsOf(r.rows("counts").Where("seed", r.medianSeed()))
}

// Map shows them.
func (r Results) Map(title string) chart.Panel {
	return r.Target.heat(caption(title, r.Runs.Where("seed", r.medianSeed())), r.Counts())
}

// Story shows the median seed at three early epochs and the last, and then the target. Its
// heading ends with the filled modes, as the table has them.
func (r Results) Story(heading string) chart.Row {
	const earlyPanels = 3
	seed := r.medianSeed()
	snapshots := r.rows("snapshots").Where("seed", seed)
	curve := r.rows("curves").Where("seed", seed)
	var panels []chart.Panel
	for key, counts := range snapshots.Split("epoch") {
		panels = append(panels, r.Target.heat(caption("epoch "+key[0], curve.Where("epoch", key[0])), cellsOf(counts)))
	}
	for len(panels) < earlyPanels {
		panels = append(panels, chart.Panel{Blank: true})
	}
	panels = append(panels, r.Map("epoch "+report.Fixed(r.Median("epochs"), 0)), r.Target.Map())
	if r.Runs.Len() > 0 && r.Runs.Names("filled") && r.Runs.Has("filled") {
		heading += fmt.Sprintf(". Filled modes over %d seeds: %s of %d", r.Runs.Len(), r.WithRange("filled", 0),
			r.Target.Modes)
	}
	return chart.Row{Heading: heading, Panels: panels, Square: true}
}

// floorLine marks what true samples score in hellinger or mmd.
func (t Target) floorLine(column string) chart.Level {
	floors := map[string]float64{"hellinger": t.Floor.Hellinger, "mmd": t.Floor.MMD}
	return chart.Level{
		Style: chart.Style{Label: "true samples", Color: palette.Grey, Dash: chart.Dashed}, Y: floors[column],
	}
}

// Curves plots hellinger or mmd against epoch or cost, for series on one target.
func Curves(x, y string, all ...Results) chart.Panel {
	p := chart.Panel{X: chart.Axis{Label: x, Log: true}, Y: chart.Axis{Label: "Hellinger distance", Min: 0, Max: 1}}
	if y == "mmd" {
		p.Y = chart.Axis{Label: "MMD", Log: true}
	}
	for _, r := range WithRuns(all) {
		own := r.rows("curves").Without("epoch", "0")
		line := report.Band(own, "epoch", y, r.Style, 0)
		if x == "cost" {
			column := "samples"
			if !own.Names(column) || !own.Has(column) { // as in the aided set-up, or in an earlier release
				column = "evaluations"
			}
			p.X.Label = "cost in " + column
			line.X = report.Band(own, "epoch", column, r.Style, 0).Y
			portable.Scale(line.X, r.price())
		}
		p.Add(line)
	}
	if len(p.Marks) > 0 {
		p.Add(all[0].Target.floorLine(y))
	}
	return p
}
