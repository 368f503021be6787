package main

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/journal"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/plot"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/simulator"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/solver"
)

// sections makes the evaluations of the plot. They come on top of the budget, so that
// -plot never changes the search, and add at most a tenth.
func (m *model) sections(r solver.Result) (all []plot.Section) {
	const mostPoints, share = 100, 10
	o := m.options
	points := min(mostPoints, o.Budget/share/max(len(o.y.All), 1))
	for i := range o.y.All {
		if points >= 2 && m.ctx.Err() == nil {
			all = append(all, m.section(r, i, points))
		}
	}
	if o.cases.Rows != nil && m.journal.KeepsAll() {
		all = append(all, m.caseSection(r))
	}
	return all
}

func (m *model) section(r solver.Result, i, points int) plot.Section {
	v := m.options.y.All[i]
	if !portable.Finite(v.Upper - v.Lower) {
		reach := 2 * max(1, math.Abs(r.Y[i]))
		v.Lower = max(v.Lower, r.Y[i]-reach)
		v.Upper = min(v.Upper, r.Y[i]+reach)
	}
	s := plot.Section{
		Axis: chart.Axis{Label: m.options.program.Names.Y[i], Log: v.Kind == solver.Logarithmic}, Worst: r.Y[i],
	}
	for k := range points {
		s.Ys = append(s.Ys, v.At(float64(k)/float64(points-1)))
	}
	s.Ys = slices.Compact(s.Ys)
	s.Values = make([]float64, len(s.Ys))
	var group sync.WaitGroup
	for k := range s.Ys {
		y := slices.Clone(r.Y)
		y[i] = s.Ys[k]
		group.Go(func() { s.Values[k] = m.evaluate(simulator.NewRequest(r.X, y, m.options.Seed)).Number() })
	}
	group.Wait()
	return s
}

// caseSection has the worst that the search has seen in each case, and so costs nothing.
func (m *model) caseSection(r solver.Result) plot.Section {
	cases := m.options.cases
	worst := map[string]float64{}
	for _, e := range m.journal.Of(r.X) {
		row := fmt.Sprint(e.Y[len(m.options.y.All):])
		if old, seen := worst[row]; !seen || e.Value > old || math.IsNaN(old) {
			worst[row] = e.Value
		}
	}
	s := plot.Section{Axis: chart.Axis{Label: "case"}, Worst: float64(rowOf(cases, r.Y).Case), Listed: true}
	for i, row := range cases.Rows {
		if value, seen := worst[fmt.Sprint(row)]; seen {
			s.Ys = append(s.Ys, float64(cases.Origins[i]))
			s.Values = append(s.Values, value)
		}
	}
	return s
}

// draw writes the figure of -plot.
func (m *model) draw(r solver.Result, sections []plot.Section) error {
	o := m.options
	last := solver.State{Value: r.Value, Evaluations: m.progress.Count(), Infeasible: o.Constraints > 0 && !r.Feasible}
	figure := plot.Figure{
		Design: simulator.Describe(o.program.Names.X, r.X), Quantity: "best worst case",
		Trace: append(m.progress.Trace(), last), Sections: sections, Noisy: o.Noisy,
	}
	if o.Method == journal.Paper {
		figure.Quantity = "value"
	}
	return figure.Write(o.plot)
}
