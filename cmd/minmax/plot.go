package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/palette"
	"github.com/dsminmax/dsminmax/solver"
)

func plotFormat(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

// checkPlot makes sure, before the search, that the plot can be written.
func checkPlot(path string) error {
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

// section is f at the answer, as one variable of y crosses its range, or as the case goes through the list.
type section struct {
	axis       chart.Axis
	ys, values []float64
	worst      float64 // the place of the reported worst case on the axis
	listed     bool
}

// sections makes the evaluations of the plot. They come on top of the budget, so that
// -plot never changes the search, and add at most a tenth.
func (m *model) sections(r solver.Result) (all []section) {
	const mostPoints, share = 100, 10
	o := m.options
	points := min(mostPoints, o.Budget/share/max(len(o.y.all), 1))
	for i := range o.y.all {
		if points >= 2 && m.ctx.Err() == nil {
			all = append(all, m.section(r, i, points))
		}
	}
	if o.cases.rows != nil && m.record.keepsAll {
		all = append(all, m.caseSection(r))
	}
	return all
}

func (m *model) section(r solver.Result, i, points int) section {
	v := m.options.y.all[i]
	if !portable.Finite(v.upper - v.lower) {
		reach := 2 * max(1, math.Abs(r.Y[i]))
		v.lower = max(v.lower, r.Y[i]-reach)
		v.upper = min(v.upper, r.Y[i]+reach)
	}
	s := section{axis: chart.Axis{Label: m.options.names.y[i], Log: v.kind == solver.Logarithmic}, worst: r.Y[i]}
	for k := range points {
		s.ys = append(s.ys, v.at(float64(k)/float64(points-1)))
	}
	s.ys = slices.Compact(s.ys)
	s.values = make([]float64, len(s.ys))
	var group sync.WaitGroup
	for k := range s.ys {
		y := slices.Clone(r.Y)
		y[i] = s.ys[k]
		group.Go(func() { s.values[k] = m.evaluate(newRequest(r.X, y, m.options.Seed)).value() })
	}
	group.Wait()
	return s
}

// caseSection has the worst that the search has seen in each case, and so costs nothing.
func (m *model) caseSection(r solver.Result) section {
	cases := m.options.cases
	worst := map[string]float64{}
	for _, e := range m.record.of(r.X) {
		row := fmt.Sprint(e.Y[len(m.options.y.all):])
		if old, seen := worst[row]; !seen || e.value() > old || math.IsNaN(old) {
			worst[row] = e.value()
		}
	}
	s := section{axis: chart.Axis{Label: "case"}, worst: float64(cases.rowOf(r.Y).Case), listed: true}
	for i, row := range cases.rows {
		if value, seen := worst[fmt.Sprint(row)]; seen {
			s.ys = append(s.ys, float64(cases.origins[i]))
			s.values = append(s.values, value)
		}
	}
	return s
}

var (
	curveStyle = chart.Style{Color: palette.Blue}
	worstStyle = chart.Style{
		Label: "reported worst case", Color: palette.Vermilion, Dash: chart.NoLine, Marker: chart.Triangle,
	}
	peakStyle = chart.Style{
		Label: "other local worst cases", Color: palette.Orange, Dash: chart.NoLine, Marker: chart.Ring,
	}
	unsafeStyle = chart.Style{Label: "+Inf", Color: palette.Black, Dash: chart.NoLine, Marker: chart.Cross}
)

func (s section) panel(value *float64, noisy bool) chart.Panel {
	ys, values := s.ys, s.values
	p := chart.Panel{X: s.axis, Y: chart.Axis{Label: "f"}}
	curve := chart.Line{Style: curveStyle}
	peaks := chart.Line{Style: peakStyle}
	unsafe := chart.Line{Style: unsafeStyle}
	if s.listed {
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
			apart := math.Abs(ys[k]-s.worst) > 1.5*(ys[len(ys)-1]-ys[0])/float64(len(ys))
			if !noisy && !s.listed && apart && (k == 0 || v > values[k-1]) && (k == len(ys)-1 || v > values[k+1]) {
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
	if value != nil {
		p.Add(chart.Line{Style: worstStyle, X: []float64{s.worst}, Y: []float64{*value}})
	}
	return p
}

func progressPanel(trace []solver.State, result output, method string) chart.Panel {
	p := chart.Panel{X: chart.Axis{Label: "evaluations", Log: true}, Y: chart.Axis{Label: "best worst case"}}
	if method == paper {
		p.Y.Label = "value"
	}
	if result.Value != nil {
		trace = append(trace, solver.State{Value: *result.Value, Evaluations: result.Evaluations})
	}
	line := chart.Line{Style: curveStyle}
	for _, s := range trace {
		if n := len(line.Y); portable.Finite(s.Value) && n > 0 { // a value stands until the next
			line.X = append(line.X, float64(s.Evaluations))
			line.Y = append(line.Y, line.Y[n-1])
		}
		if portable.Finite(s.Value) {
			line.X = append(line.X, float64(s.Evaluations))
			line.Y = append(line.Y, s.Value)
		}
	}
	p.Add(line)
	return p
}

// plot writes the figure of -plot.
func plot(m *model, result output, sections []section) error {
	const perRow = 3
	o := m.options
	figure := chart.Figure{
		Title: "The search, and f along each y at " + describe(o.names.x, result.X),
		Rows:  []chart.Row{{Panels: []chart.Panel{progressPanel(m.progress.trace, result, o.Method)}}},
		Note: "The best worst case can rise when a worse y is found. Each lower panel moves one variable of y, " +
			"and holds the others at the search's worst case.",
	}
	if len(sections) == 0 {
		figure.Note = "No evaluations were left for f along each y."
	}
	for some := range slices.Chunk(sections, perRow) {
		var row chart.Row
		for _, s := range some {
			row.Panels = append(row.Panels, s.panel(result.Value, o.Noisy))
		}
		figure.Rows = append(figure.Rows, row)
	}
	picture, err := figure.Render(plotFormat(o.plot))
	if err != nil {
		return err
	}
	return os.WriteFile(o.plot, picture, 0o666)
}
