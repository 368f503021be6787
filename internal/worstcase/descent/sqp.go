package descent

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
	"github.com/dsminmax/dsminmax/internal/worstcase/minimax"
)

// SQP is sequential quadratic programming against a few cases that stay fixed. Where the worst
// cases are corners, as in most sizing problems, it needs far fewer values than an Exchange,
// because no adversary answers its steps.
type SQP struct {
	// Centre is the present design.
	Centre *archive.Design
	// Margins is how far inside each output's limit to aim, in the output's own unit.
	Margins []float64
	// Difference is the length of the finite differences, as a share of a variable's range.
	Difference float64
	// Radius bounds the next step in each variable.
	Radius float64

	archive *archive.Archive
	xs      *localsearch.Box
	spreads []float64

	cases   [][]float64
	hessian hessian
	unit    float64 // of the objective: its slope at the first design
	// last is the latest step, until its end has been linearised. slopes and weights are the
	// linearisation at its start, and the multipliers that it had.
	last    []float64
	slopes  []linear
	weights []float64
}

// linear is one output in one case, to first order at a design. Its values count in units of its scale.
type linear struct {
	place, output int // the place is in the list of cases
	slope         []float64
	scale         float64
}

const (
	// exactDifference balances rounding against curvature, for a model that prints ten digits or more.
	exactDifference = 1e-6
	// firstRadius lets three steps cross the box.
	firstRadius = 0.3
	// inside is the distance from a constraint at which a step aims, so that rounding leaves it feasible.
	inside = 1e-8
	// highPrice makes a step meet the linearised constraints wherever it can.
	highPrice = 1e4
)

// NewSQP starts at a design, with no cases.
func NewSQP(a *archive.Archive, xs *localsearch.Box, spreads []float64, from *archive.Design) *SQP {
	return &SQP{
		Centre: from, Margins: make([]float64, a.Outputs()), Difference: exactDifference, Radius: firstRadius,
		archive: a, xs: xs, spreads: spreads, hessian: scaledIdentity(xs.Dim(), 1),
	}
}

// Cases returns the cases that it works against.
func (q *SQP) Cases() [][]float64 { return q.cases }

// Face adds each of some worst cases, one for each output, in which the centre fares worse than in
// all cases so far. A constraint's must be above a bound too. It reports whether it has added any.
func (q *SQP) Face(worst []archive.Case, bound float64) (added bool) {
	const rounding = 1e-9
	for output, c := range worst {
		known := q.highest(q.Centre, output)
		if c.Y != nil && c.Value-known > rounding*math.Abs(c.Value) && (output == 0 || c.Value > bound) {
			q.cases = append(q.cases, c.Y)
			q.Radius = max(q.Radius, firstRadius/finer)
			added = true
		}
	}
	return added
}

// highest is a design's worst value of an output in the cases, or +Inf if it has none in one of them.
func (q *SQP) highest(d *archive.Design, output int) float64 {
	most := math.Inf(-1)
	for _, e := range q.archive.At(d, q.cases...) {
		if !q.archive.Sound(e) {
			return math.Inf(1)
		}
		most = max(most, e.Values[output])
	}
	return most
}

// Feasible reports whether the centre meets the constraints in all cases so far.
func (q *SQP) Feasible() bool {
	for output := 1; output < q.archive.Outputs(); output++ {
		if q.highest(q.Centre, output) > 0 {
			return false
		}
	}
	return true
}

// Step moves the centre to a better design, and reports whether another step is worth its cost.
func (q *SQP) Step() (going bool) {
	const (
		tries      = 6    // each with a smaller radius
		shrink     = 3    // the radius, after a trial that has lost
		negligible = 1e-6 // a gain, as a share of the objective's change across the box
	)
	if len(q.cases) == 0 || math.IsInf(q.highest(q.Centre, 0), 0) {
		return false
	}
	lines := q.linearise()
	q.learn(lines)
	for try := 0; try < tries && !q.archive.Halted(); try++ {
		proposal := q.solve(lines, q.Centre)
		price := priceOf(lines, proposal)
		before := q.merit(lines, q.Centre, price)
		expected := before - q.highest(q.Centre, 0)/q.unit - proposal.Value - float64(price*proposal.Violation)
		trial := q.corrected(lines, proposal)
		length := q.xs.Distance(q.Centre.X, trial.X)
		if gain := before - q.merit(lines, trial, price); gain > 0 && gain > sufficient*expected {
			q.last, q.slopes, q.weights = q.xs.Between(q.Centre.X, trial.X), lines, proposal.Weights
			q.Centre = trial
			if gain > expected/2 {
				q.Radius = max(q.Radius, 2*length)
			}
			return gain > negligible
		}
		if !(expected > negligible) {
			break
		}
		q.Radius = length / shrink
	}
	return false
}

// binding returns the places of the cases that are worst for an output, or on which the last step has leaned.
func (q *SQP) binding() (places []int) {
	for j, l := range q.slopes {
		if q.weights[j] > 0 && !slices.Contains(places, l.place) {
			places = append(places, l.place)
		}
	}
	entries := q.archive.At(q.Centre, q.cases...)
	for output := range q.archive.Outputs() {
		most := q.highest(q.Centre, output)
		isWorst := func(e *archive.Entry) bool { return e.Values[output] == most }
		if !slices.ContainsFunc(places, func(place int) bool { return isWorst(entries[place]) }) {
			places = append(places, slices.IndexFunc(entries, isWorst))
		}
	}
	return places
}

// linearise measures every output in the binding cases, by forward differences.
func (q *SQP) linearise() (lines []linear) {
	axes := q.xs.Movable()
	for _, place := range q.binding() {
		points := []archive.Point{{Design: q.Centre, Y: q.cases[place]}}
		for _, i := range axes {
			shifted := q.archive.Design(q.xs.Shift(q.Centre.X, i, q.Difference))
			points = append(points, archive.Point{Design: shifted, Y: q.cases[place]})
		}
		entries := q.archive.Evaluate(points...)
		for output, value := range entries[0].Values {
			l := linear{place: place, output: output, slope: make([]float64, q.xs.Dim())}
			for k, e := range entries[1:] {
				slope := (e.Values[output] - value) / q.xs.Offset(q.Centre.X, e.Design.X, axes[k])
				if portable.Finite(slope) {
					l.slope[axes[k]] = slope
				}
			}
			lines = append(lines, l)
		}
	}
	q.setScales(lines)
	return lines
}

// setScales measures a constraint by its steepest slope, so that its value is about the distance from its limit.
func (q *SQP) setScales(lines []linear) {
	scales := make([]float64, q.archive.Outputs())
	for _, l := range lines {
		scales[l.output] = max(scales[l.output], portable.Norm(l.slope))
	}
	for output, scale := range scales {
		if scale == 0 {
			scales[output] = q.spreads[output]
		}
	}
	if q.unit == 0 {
		q.unit = scales[0]
	}
	scales[0] = q.unit
	for j := range lines {
		lines[j].scale = scales[lines[j].output]
	}
}

// learn updates the curvature of the Lagrangian, from the slopes at both ends of the last step.
func (q *SQP) learn(lines []linear) {
	if q.last == nil {
		return
	}
	change := make([]float64, len(q.last))
	for j, old := range q.slopes {
		i := slices.IndexFunc(lines, func(l linear) bool { return l.place == old.place && l.output == old.output })
		if i >= 0 {
			portable.AddScaled(change, q.weights[j]/old.scale, lines[i].slope)
			portable.AddScaled(change, -q.weights[j]/old.scale, old.slope)
		}
	}
	q.hessian = q.hessian.updated(q.last, change)
	q.last = nil
}

// solve returns the best step from the centre, under planes with the lines' slopes that pass through a design.
func (q *SQP) solve(lines []linear, through *archive.Design) minimax.Solution {
	p := minimax.Problem{Hessian: q.hessian, Price: highPrice}
	way := q.xs.Between(q.Centre.X, through.X)
	entries := q.archive.At(through, q.cases...)
	for _, l := range lines {
		height := entries[l.place].Values[l.output] - portable.Dot(l.slope, way)
		if l.output == 0 {
			height -= q.highest(q.Centre, 0)
		} else {
			height += q.Margins[l.output] + float64(inside*l.scale)
		}
		plane := minimax.Plane{Height: height / l.scale, Slope: slices.Clone(l.slope), Constraint: l.output > 0}
		portable.Scale(plane.Slope, 1/l.scale)
		p.Planes = append(p.Planes, plane)
	}
	for i := range q.xs.Dim() {
		down, up := q.xs.Room(q.Centre.X, i)
		reach := max(q.Radius, q.xs.Grain(i))
		p.Lower, p.Upper = append(p.Lower, max(down, -reach)), append(p.Upper, min(up, reach))
	}
	return wholeStep(p, q.xs, q.Centre.X, q.xs.Movable())
}

// corrected returns the design that a step leads to. While that violates a constraint, the planes are
// moved to pass through it and the step is solved again, which is called a second-order correction.
func (q *SQP) corrected(lines []linear, proposal minimax.Solution) *archive.Design {
	const corrections = 3 // each costs one value for each case, where a new step costs one for each variable too
	along := func(s minimax.Solution) *archive.Design {
		return q.archive.Design(q.xs.Along(q.Centre.X, 1, s.Step))
	}
	trial := along(proposal)
	for range corrections {
		violation := q.violation(lines, trial)
		if violation <= proposal.Violation || math.IsInf(violation, 1) {
			break
		}
		next := along(q.solve(lines, trial))
		if !(q.violation(lines, next) < violation) {
			break
		}
		trial = next
	}
	return trial
}

// violation is the worst of a design in any case, in the scale of its constraint.
func (q *SQP) violation(lines []linear, d *archive.Design) (most float64) {
	for _, l := range lines[1:q.archive.Outputs()] { // the first case has a line for each output
		most = max(most, (q.highest(d, l.output)+q.Margins[l.output])/l.scale+inside/2)
	}
	return most
}

func (q *SQP) merit(lines []linear, d *archive.Design, price float64) float64 {
	return q.highest(d, 0)/q.unit + float64(price*q.violation(lines, d))
}

// priceOf is a price for violations at which the constrained minimum is also that of the merit.
func priceOf(lines []linear, proposal minimax.Solution) float64 {
	const caution = 2
	sum := 0.0
	for j, l := range lines {
		if l.output > 0 {
			sum += proposal.Weights[j]
		}
	}
	return 1 + float64(caution*sum)
}
