package ganreport

import (
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

// The keys to the panels.
const (
	ColorBar = "fraction of the samples in a cell, from 0 to twice the true peak or more (square-root scale)"
	MapNote  = "Each map is the 51 × 51 cells of [−1, 1]², for the seed whose final Hellinger distance H is " +
		"the median. "
	CircleNote = "Circles mark modes that are narrower than a cell. "
	BandNote   = "Lines are medians over the seeds, and bands span all seeds. "
	CostNote   = "Cost counts the samples that the discriminator judges, and those of a gradient count three times. "
)

func (t Target) heat(name, title string, cells *metric.Cells) chart.Panel {
	const least = 1e-7 // which looks as white as zero
	hidden := chart.Axis{Hidden: true}
	p := chart.Panel{Name: t.Name + ", " + name, Title: title, X: hidden, Y: hidden}
	h, total := chart.Heat{Circles: t.circles}, cells.Total()
	for i := range cells {
		column := make([]float64, len(cells[i]))
		for j, count := range cells[i] {
			if count/total >= least {
				column[j] = results.Parse(results.Short(count / total))
			}
		}
		h.Cells = append(h.Cells, column)
		h.Max = max(h.Max, 2*slices.Max(t.truth[i][:]))
	}
	p.Add(h)
	return p
}

// TrueMap shows the target's exact cell probabilities.
func (t Target) TrueMap() chart.Panel {
	return t.heat("target", fmt.Sprintf("true %s\n%d modes", t.Name, t.Modes), t.truth)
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

// Shown returns the row of the run that a series's maps show: that of the median seed.
func Shown(s report.Series) results.Table { return s.Runs.Where("seed", s.MedianSeed("hellinger")) }

func caption(title string, score results.Table) string {
	return title + "\nH " + report.Fixed(score.Mean("hellinger"), 2)
}

// Map shows the samples of that run's last iterate.
func (t Target) Map(s report.Series, title string) chart.Panel {
	counts := s.In("counts").Where("seed", s.MedianSeed("hellinger"))
	return t.heat(s.Style.Label+", last epoch", caption(title, Shown(s)), cellsOf(counts))
}

// Story shows that run at three early epochs and the last, and then the target.
func (t Target) Story(s report.Series, heading string) chart.Row {
	const earlyPanels = 3
	seed := s.MedianSeed("hellinger")
	curve := s.In("curves").Where("seed", seed)
	var panels []chart.Panel
	for key, counts := range s.In("snapshots").Where("seed", seed).Split("epoch") {
		title := "epoch " + key[0]
		panels = append(panels,
			t.heat(s.Style.Label+", "+title, caption(title, curve.Where("epoch", key[0])), cellsOf(counts)))
	}
	truth := t.TrueMap()
	truth.Name += " beside " + s.Style.Label
	panels = append(panels, t.Map(s, "epoch "+report.Fixed(Shown(s).Mean("epochs"), 0)), truth)
	if Shown(s).Has("filled") {
		heading += fmt.Sprintf(": %v of %d modes covered", Shown(s).Mean("filled"), t.Modes)
	}
	return chart.Grid(chart.Row{Heading: heading, Square: true}, earlyPanels+2, panels...)[0]
}

// Curves plots hellinger or mmd against epoch or cost, with a level for each of some controls and for true samples.
func (t Target) Curves(x, y string, all []report.Series, controls ...Control) chart.Panel {
	p := chart.Panel{X: chart.Axis{Label: x, Log: true}, Y: chart.Axis{Label: "Hellinger distance", Min: 0, Max: 1}}
	if y == "mmd" {
		p.Y = chart.Axis{Label: "MMD", Log: true}
	}
	p.Name = t.Name + ", " + p.Y.Label
	for _, s := range all {
		curves, column := s.In("curves").Without("epoch", "0"), x
		if x == "cost" {
			column = "samples"
		}
		if !curves.Has(column) {
			continue
		}
		line := report.Along(curves, []string{"seed"}, column, y, s.Style)
		if x == "cost" && (s.Method.Needs == methods.Gradients || s.Method.Needs == methods.Logits) {
			portable.Scale(line.X, methods.GradientCost)
		}
		p.Add(line)
	}
	for i, c := range append([]Control{t.Floor}, controls...) {
		level := chart.Level{Style: chart.Style{Label: c.Name, Color: palette.Grey, Dash: chart.Dashed + chart.Dash(i)}}
		level.Y = map[string]float64{"hellinger": c.Hellinger, "mmd": c.MMD}[y]
		if len(p.Marks) > 0 {
			p.Add(level)
		}
	}
	return p
}
