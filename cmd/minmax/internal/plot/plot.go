// Package plot draws a search for the best worst case.
package plot

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/solver"
)

// Format is the picture format that a path asks for.
func Format(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

// Check makes sure, before the search, that the plot can be written.
func Check(path string) error {
	_, missing := os.Stat(path)
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return fmt.Errorf("%w; give -plot a file that can be written", err)
	}
	err = file.Close()
	if err == nil && missing != nil {
		err = os.Remove(path)
	}
	return err
}

// Section is f at the answer, as one variable of y crosses its range, or as the case goes through the list.
type Section struct {
	Axis       chart.Axis
	Ys, Values []float64
	Worst      float64 // the place of the reported worst case on the axis
	Listed     bool
}

var (
	curveStyle = chart.Style{Color: palette.Blue}
	worstStyle = chart.Style{
		Label: "reported worst case", Color: palette.Vermilion, Dash: chart.NoLine, Marker: chart.Triangle,
	}
	peakStyle = chart.Style{
		Label: "other local worst cases", Color: palette.Orange, Dash: chart.NoLine, Marker: chart.Ring,
	}
	infeasibleStyle = chart.Style{Label: "infeasible", Color: palette.Grey, Dash: chart.NoLine, Marker: chart.Cross}
	unsafeStyle     = chart.Style{Label: "+Inf", Color: palette.Black, Dash: chart.NoLine, Marker: chart.Cross}
)

func (s Section) panel(value float64, noisy bool) chart.Panel {
	ys, values := s.Ys, s.Values
	p := chart.Panel{X: s.Axis, Y: chart.Axis{Label: "f"}}
	curve := chart.Line{Style: curveStyle}
	peaks := chart.Line{Style: peakStyle}
	unsafe := chart.Line{Style: unsafeStyle}
	if s.Listed {
		curve.Dash = chart.NoLine
		curve.Marker = chart.Dot
	}
	for k, v := range values {
		switch {
		case math.IsInf(v, 1):
			unsafe.X = append(unsafe.X, ys[k])
		case portable.Finite(v):
			curve.X = append(curve.X, ys[k])
			curve.Y = append(curve.Y, v)
			apart := math.Abs(ys[k]-s.Worst) > 1.5*(ys[len(ys)-1]-ys[0])/float64(len(ys))
			if !noisy && !s.Listed && apart && (k == 0 || v > values[k-1]) && (k == len(ys)-1 || v > values[k+1]) {
				peaks.X = append(peaks.X, ys[k])
				peaks.Y = append(peaks.Y, v)
			}
		}
	}
	unsafe.Y = slices.Repeat([]float64{slices.Max(append([]float64{0}, curve.Y...))}, len(unsafe.X))
	for _, line := range []chart.Line{curve, peaks, unsafe} {
		if len(line.X) > 0 {
			p.Add(line)
		}
	}
	if portable.Finite(value) {
		p.Add(chart.Line{Style: worstStyle, X: []float64{s.Worst}, Y: []float64{value}})
	}
	return p
}

// progressPanel follows the answer's value. Only feasible designs count for its line.
func (f Figure) progressPanel() chart.Panel {
	p := chart.Panel{X: chart.Axis{Label: "evaluations", Log: true}, Y: chart.Axis{Label: f.Quantity}}
	line := chart.Line{Style: curveStyle}
	infeasible := chart.Line{Style: infeasibleStyle}
	for _, s := range f.Trace {
		at := float64(s.Evaluations)
		switch {
		case !portable.Finite(s.Value):
		case s.Infeasible:
			infeasible.X, infeasible.Y = append(infeasible.X, at), append(infeasible.Y, s.Value)
		case len(line.Y) > 0: // a value stands until the next
			line.X, line.Y = append(line.X, at, at), append(line.Y, line.Y[len(line.Y)-1], s.Value)
		default:
			line.X, line.Y = []float64{at}, []float64{s.Value}
		}
	}
	p.Add(line)
	if len(infeasible.X) > 0 {
		p.Add(infeasible)
	}
	return p
}

// Figure is a search, and the sections through its answer.
type Figure struct {
	// Design describes the answer, and Quantity names what the trace follows.
	Design, Quantity string
	// Trace is the answers on the way, and ends with the last.
	Trace    []solver.State
	Sections []Section
	Noisy    bool
}

// Write draws the figure into a file.
func (f Figure) Write(path string) error {
	const perRow = 3
	figure := chart.Figure{
		Title: "The search, and f along each y at " + f.Design,
		Rows:  []chart.Row{{Panels: []chart.Panel{f.progressPanel()}}},
		Note: "The best worst case can rise when a worse y is found. Each lower panel moves one variable of y, " +
			"and holds the others at the search's worst case.",
	}
	if len(f.Sections) == 0 {
		figure.Note = "No evaluations were left for f along each y."
	}
	for some := range slices.Chunk(f.Sections, perRow) {
		var row chart.Row
		for _, s := range some {
			row.Panels = append(row.Panels, s.panel(f.Trace[len(f.Trace)-1].Value, f.Noisy))
		}
		figure.Rows = append(figure.Rows, row)
	}
	picture, err := figure.Render(Format(path))
	if err != nil {
		return err
	}
	return os.WriteFile(path, picture, 0o666)
}
