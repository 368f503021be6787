// Package descent proposes better designs near a given one.
//
// An Exchange steps to the best design under planes for the worst cases. A Polish is a
// direct search on the worst case itself, which is slower, but which no kink misleads.
// An SQP solves a problem with constraints for a few fixed cases.
// Restart finds a place from which to begin, and SeekSafety a design that is safe.
package descent

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/minimax"
)

// Exchange is a descent over the active worst cases, as in the exchange and bundle
// methods. Each step replaces every output by the highest of some planes, moves to the
// best design under them, and lets the adversary answer. If the answer spoils the
// gain, it yields a new plane.
type Exchange struct {
	Centre *archive.Design
	Peaks  []adversary.Peak // of the centre
	// Expected is what the planes promised for the last step.
	Expected float64
	// Unfinished is the trial that was being answered when the budget ended, or nil.
	Unfinished *archive.Design
	// HoldWhole keeps the variables that take whole numbers as they are.
	HoldWhole bool

	v     *adversary.Adversary
	means Means
	bundle
	curvature
	// price converts a violation, in spreads of its constraint, into the objective's unit.
	price float64
	// margins is how far inside each constraint a step aims, in spreads, and curvatures how it curves.
	margins, curvatures []float64
	// accuracy is the tolerance to which the centre's peaks have been climbed.
	accuracy float64
	stride   float64 // the length of the last step
	refusals int     // of steps in a row
}

// These were set by trials on problems of many kinds. Halving or doubling any of them changes little.
const (
	// firstStride is the length of the first step, per root of the number of variables.
	firstStride = 0.2
	// sufficient is the share of the expected gain for which a step is taken.
	sufficient = 0.02
	// finer is how much more accurate than a gain the peaks must be, lest it be an illusion.
	finer = 10
	// firstPrice makes a violation by one spread outweigh any gain that is likely.
	firstPrice = 3
	// leastMargin lets a constraint hold in spite of the last digits of its peak.
	leastMargin = 2e-8
	// peakDrift is how far a peak is taken to move, for each unit that the design does.
	peakDrift = 0.3
	// spareRefusals is how many steps in a row may fail, beside one for each variable.
	spareRefusals = 5
)

// Means is how many evaluations an exchange may spend on each answer of the adversary.
type Means int

// The means.
const (
	Scarce Means = iota // it follows only the highest peak
	Modest              // it follows all that matter
	Ample               // it follows their kinks too
)

// NewExchange starts at a design, with some cases that may be near its peaks.
func NewExchange(v *adversary.Adversary, from *archive.Design, peaks []adversary.Peak, means Means) *Exchange {
	e := &Exchange{
		Centre: from, v: v, means: means, Expected: math.Inf(1), price: firstPrice * v.Spreads[0],
		curvatures: make([]float64, v.Outputs()), stride: firstStride * math.Sqrt(float64(v.Xs.Dim())),
	}
	e.Peaks = v.Revalue(from, peaks)
	e.accuracy = math.Inf(1)
	return e
}

// Begin surveys the centre with more samples than a step takes.
func (e *Exchange) Begin() {
	const rough = 0.03 // of the spread; the first step gains far more
	e.v.Corners()
	e.v.TryHazards(e.Centre)
	effort := e.effort(rough*e.v.Spreads[0], e.v.Spreads[0])
	effort.Samples += 2 + e.v.Ys.Dim()
	e.Peaks = e.v.Survey(e.Centre, e.Peaks, effort)
	e.accuracy = effort.Tolerances[0]
}

// Update takes the centre's peaks from a check, which may have found new ones.
func (e *Exchange) Update(peaks []adversary.Peak) {
	e.Peaks = peaks
	e.refusals = 0
	e.Expected = math.Inf(1)
}

// merit is the worst value plus the price of the worst violation, or +Inf for a design that is out of the running.
func (e *Exchange) merit(d *archive.Design) float64 {
	if e.v.Barred(d) || math.IsInf(d.Value(), 0) {
		return math.Inf(1)
	}
	violation := 0.0
	for output := 1; output < len(d.Worst); output++ {
		violation = max(violation, d.Worst[output].Value/e.v.Spreads[output]+leastMargin/2)
	}
	return d.Value() + float64(e.price*violation)
}

// effort is that of a survey, with a tolerance and a depth in the objective's unit.
func (e *Exchange) effort(tolerance, depth float64) adversary.Effort {
	// There are about as many peaks as variables in x, and the samples and climbs grow with them.
	n := e.v.Xs.Dim()
	effort := adversary.Effort{Samples: 3 * (n + 1) / 2, Rivals: 1 + n/2, Sweeps: 6, Kinks: true}
	if e.means < Ample {
		effort = adversary.Effort{Samples: 7 * (n + 1) / 10, Rivals: 1 + n/4, Sweeps: 3}
	}
	if e.means == Scarce {
		effort.Followed = 1
	}
	if !e.v.Few() {
		// An ascent is dear, and all starts tend to lead to one peak.
		effort.Samples, effort.Kinks, effort.Followed = 2, false, 1
	}
	effort.Tolerances = []float64{tolerance}
	effort.Depths = []float64{depth}
	for _, spread := range e.v.Spreads[1:] {
		effort.Tolerances = append(effort.Tolerances, tolerance/e.price*spread)
		effort.Depths = append(effort.Depths, depth/e.price*spread*firstPrice)
	}
	return effort
}

// Step tries one step. It reports whether the descent is over: whether the planes
// promise less than the tolerance, or have been wrong too often.
func (e *Exchange) Step(tolerance float64) (over bool) {
	if math.IsInf(e.merit(e.Centre), 0) {
		return true
	}
	e.clearMargins()
	proposal, ok := e.propose()
	for ok && e.accuracy > max(e.Expected, tolerance) && !e.v.Halted() {
		// The gain is too small for peaks that are known so roughly.
		e.accuracy = max(e.Expected, tolerance) / (2 * finer)
		effort := e.effort(e.accuracy, 2*finer*max(e.Expected, tolerance))
		effort.Samples, effort.Rivals = 0, 0
		e.Peaks = e.v.Survey(e.Centre, e.Peaks, effort)
		proposal, ok = e.propose()
	}
	if !ok || !(e.Expected > max(tolerance, e.v.Noise/3)) && e.Centre.Violation() == 0 || !(e.Expected > 0) {
		return true
	}
	proposal, ok = e.aimInside(proposal)
	if !ok {
		return true
	}
	trial := e.v.Design(e.v.Xs.Along(e.Centre.X, 1, proposal.Step))
	if trial == e.Centre {
		return true
	}
	e.stride = portable.Norm(proposal.Step)
	peaks := e.answer(trial)
	if e.v.Halted() {
		e.Unfinished = trial
		return false
	}
	if gain := e.merit(e.Centre) - e.merit(trial); gain > sufficient*e.Expected {
		e.accept(trial, peaks, proposal, gain)
		return false
	}
	e.refuse(trial, peaks, proposal)
	return e.refusals > spareRefusals+e.v.Xs.Dim()
}

// answer is the adversary's reply to a trial design. It is cut short once the trial has lost.
func (e *Exchange) answer(trial *archive.Design) []adversary.Peak {
	lost := func() bool { return !(e.merit(e.Centre)-e.merit(trial) > sufficient*e.Expected) }
	if !e.v.AllowUnsafe {
		e.v.TryHazards(trial)
	}
	if e.v.Barred(trial) {
		return nil
	}
	peaks := e.v.Revalue(trial, e.Peaks)
	if lost() {
		return peaks
	}
	gain := min(e.merit(e.Centre)-e.merit(trial), e.Expected)
	left := math.Abs(trial.Value()) // where the optimum is near zero, no more than this is left to gain
	tolerance := max(min(gain, left), gain/(2*finer)) / finer
	effort := e.effort(tolerance, max(gain, e.v.Noise))
	if len(e.v.Hazards()) > 0 { // a loop turns unstable first in a corner, and gives no warning there
		e.v.Corners()
	}
	effort.Moved = peakDrift * e.stride
	return e.v.Survey(trial, peaks, effort)
}

func (e *Exchange) accept(trial *archive.Design, peaks []adversary.Peak, proposal minimax.Solution, gain float64) {
	e.judgeStep(gain / e.Expected)
	e.learnCurvatures(trial, proposal)
	e.noteStep(e.v.Xs.Between(e.Centre.X, trial.X), e.cuts, proposal.Weights)
	e.Centre, e.Peaks = trial, peaks
	e.accuracy = gain / finer
	e.refusals = 0
	e.moveCuts(proposal.Weights)
	e.v.Remember(peaks...)
}

// refuse learns from a trial that has lost: from the plane at its worst case, and that steps must be shorter.
func (e *Exchange) refuse(trial *archive.Design, peaks []adversary.Peak, proposal minimax.Solution) {
	e.refusals++
	// A plane on a cliff, as near a pole, would say nothing of the way there.
	const cliff, ofSize = 30, 0.1
	usual := max(e.Expected, ofSize*e.v.Spreads[0], ofSize*math.Abs(e.Centre.Value()))
	if !(e.merit(trial)-e.merit(e.Centre) < cliff*usual) {
		e.shorten(proposal.Step, e.Expected)
		return
	}
	e.learnCurvatures(trial, proposal)
	output := e.spoiler(trial, proposal)
	worst := trial.Worst[output]
	e.v.At(e.Centre, worst.Y)
	known := func(p adversary.Peak) bool { return p.Output == output && slices.Equal(p.Y, worst.Y) }
	id := 0
	if i := slices.IndexFunc(peaks, known); i >= 0 {
		id = peaks[i].ID
	}
	if !slices.ContainsFunc(e.Peaks, func(p adversary.Peak) bool { return p.ID == id }) {
		fresh := e.v.Revalue(e.Centre, []adversary.Peak{e.v.NewPeak(output, worst.Y)})[0]
		id = fresh.ID
		e.Peaks = append(e.Peaks, fresh)
		e.v.Remember(fresh)
	}
	if !e.addCut(trial, output, worst, id) { // the plane was known, so its curvature has spoiled the step
		e.shorten(proposal.Step, e.Expected)
	}
}

// Near makes the first step a short one, for a start that is near a minimum already.
func (e *Exchange) Near() {
	const shorter = 10
	e.stride /= shorter
}

// For lets the exchange go on with an adversary and some means, and with all its variables. It returns the exchange.
func (e *Exchange) For(v *adversary.Adversary, means Means) *Exchange {
	e.means = means
	e.v, e.HoldWhole = v, false
	return e
}
