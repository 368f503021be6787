package ganreport

import (
	"fmt"
	"math"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

// AidTable has a column for each aided group that has runs. Its rows are the median Hellinger distance
// of the whole runs and of shortened ones, and then how far that rises when one aid is switched off.
func AidTable(aids results.Table, groups []Group, problemOf func(Group) string) report.Table {
	aids = aids.Without("status", harness.Failed)
	t := report.NewTable("aids", "", "Runs")
	t.Add("whole, with every aid")
	t.Add("shortened, with every aid")
	for _, aid := range ganstudy.Aids {
		t.Add("with " + aid.Without)
	}
	for _, g := range groups {
		if g.Runs.Len() == 0 {
			continue
		}
		own := aids.Where("target", problemOf(g), "method", g.key[1])
		usual := own.Where("without", ganstudy.AllAids).Median("hellinger")
		cells := []string{
			g.Target.Name + ", " + g.Style.Label, report.Fixed(g.Median("hellinger"), 2), report.Fixed(usual, 2),
		}
		for _, aid := range ganstudy.Aids {
			cell := "-"
			if rise := own.Where("without", aid.Name).Median("hellinger") - usual; !math.IsNaN(rise) {
				cell = fmt.Sprintf("%+.2f", rise)
			}
			cells = append(cells, cell)
		}
		for i, cell := range cells {
			t.Rows[i] = append(t.Rows[i], cell)
		}
	}
	if len(t.Rows[0]) == 1 {
		t.Rows = t.Rows[:1]
	}
	return t
}

// AidFigure shows where the aided groups end.
func AidFigure(rows ...[]Group) report.Figure {
	figure := chart.Figure{Title: "With our aids, which are not in the paper", ColorBar: ColorBar, Note: MapNote}
	for _, groups := range rows {
		row := chart.Row{Square: true}
		for _, g := range groups {
			row.Panels = append(row.Panels, g.Map(g.Style.Label))
		}
		figure.Rows = append(figure.Rows, row)
	}
	return report.Figure{Name: "aided", Chart: figure}
}
