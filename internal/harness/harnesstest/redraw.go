package harnesstest

import (
	"slices"
	"testing"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
)

// checkRedrawn keeps only the layout of each figure, takes all its values from the committed CSV,
// and compares the result with the committed picture.
func checkRedrawn(t *testing.T, c harness.Command) {
	for _, figure := range c.Report(Load(t, c, committed)).Figures {
		if figure.Paper.Number == 0 {
			continue
		}
		values := Table(t, committed, figure.Name+".csv")
		if slices.Contains(slices.Concat(values.Strings("panel"), values.Strings("series"), values.Strings("x")), "") {
			t.Errorf("%s.csv has an empty key", figure.Name)
		}
		for _, row := range figure.Chart.Rows {
			for _, panel := range row.Panels {
				for i, mark := range panel.Marks {
					panel.Marks[i] = refilled(mark, values.Where("panel", panel.Name, "series", chart.Series(mark)))
				}
			}
		}
		picture, err := figure.Chart.Render("png")
		if err != nil || !alike(string(picture), Read(t, committed, figure.Name+".png")) {
			t.Errorf("%s.csv does not give %[1]s.png; %v", figure.Name, err)
		}
	}
}

// refilled returns a mark of the same kind and style, with the values of some rows.
func refilled(mark chart.Mark, rows results.Table) chart.Mark {
	x, y, low, high := rows.Floats("x"), rows.Floats("y"), rows.Floats("low"), rows.Floats("high")
	switch m := mark.(type) {
	case chart.Line:
		line := chart.Line{Style: m.Style, Whiskers: m.Whiskers, X: x, Y: y}
		if m.Low != nil {
			line.Low, line.High = low, high
		}
		return line
	case chart.Bars:
		m.Y, m.Low, m.High = y, low, high
		return m
	case chart.Level:
		return chart.Level{Style: m.Style, Y: rows.Mean("y")}
	case chart.Heat:
		cells := make([][]float64, len(m.Cells))
		for i := range cells {
			cells[i] = make([]float64, len(m.Cells[i]))
		}
		for i, value := range rows.Floats("value") {
			cells[int(x[i])][int(y[i])] = value
		}
		m.Cells = cells
		return m
	}
	return mark // a label or an arrow has no values
}
