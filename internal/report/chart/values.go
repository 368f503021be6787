package chart

import (
	"cmp"
	"math"
	"strings"

	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/results"
)

// value is one plotted point, bar or cell.
type value struct {
	x, y, low, high float64
	// heat is the number that a cell's colour stands for.
	heat float64
}

// Values returns all that the figure plots, as a table with a header. Its keys are the panel and the legend's
// label. A band or an error bar reaches from low to high. A map has a row for each cell that is not zero.
func (f Figure) Values() [][]string {
	records := [][]string{{"panel", "series", "x", "y", "low", "high", "value"}}
	for _, row := range f.Rows {
		for _, panel := range row.Panels {
			for _, mark := range panel.Marks {
				for _, v := range panel.valuesOf(mark) {
					x := results.Number(v.x)
					if _, isMap := mark.(Heat); panel.X.Names != nil && !isMap {
						x = results.Text(strings.ReplaceAll(panel.X.Names[int(v.x)], "\n", " "))
					}
					records = append(records, []string{
						results.Text(panel.Name), results.Text(Series(mark)), x,
						results.Number(v.y), results.Number(v.low), results.Number(v.high), results.Number(v.heat),
					})
				}
			}
		}
	}
	if f.ColorBar == "" {
		records, _ = results.Project(records, records[0][:len(records[0])-1]) // they are its own columns
	}
	return records
}

// Series is the name of a mark in a figure's values.
func Series(mark Mark) string { return cmp.Or(mark.key().Label, "fraction of the samples") }

func (p Panel) valuesOf(mark Mark) (values []value) {
	none := math.NaN()
	switch m := mark.(type) {
	case Line:
		for i, y := range m.Y {
			v := value{m.X[i], y, none, none, none}
			if m.Low != nil {
				v.low, v.high = m.Low[i], m.High[i]
			}
			values = append(values, v)
		}
	case Bars:
		for i, y := range m.Y {
			values = append(values, value{float64(i), y, m.Low[i], m.High[i], none})
		}
	case Level:
		for _, x := range p.ends() {
			values = append(values, value{x, m.Y, none, none, none})
		}
	case Heat:
		for i, column := range m.Cells {
			for j, heat := range column {
				if heat != 0 {
					values = append(values, value{float64(i), float64(j), none, none, heat})
				}
			}
		}
	}
	return values
}

// ends returns the first and the last x of a panel's marks.
func (p Panel) ends() []float64 {
	if p.X.Names != nil {
		return []float64{0, float64(len(p.X.Names) - 1)}
	}
	var xs []float64
	for _, mark := range p.Marks {
		x, _ := mark.extent()
		xs = append(xs, x...)
	}
	return []float64{stats.Least(xs), stats.Most(xs)}
}
