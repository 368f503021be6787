package descent

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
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

	player  *Player
	archive *archive.Archive
	scale   *archive.Scale
	xs      *localsearch.Box
	means   Means

	cuts      []cut
	quadratic quadratic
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
func (p *Player) NewExchange(from *archive.Design, peaks []adversary.Peak, means Means) *Exchange {
	return &Exchange{
		Centre: from, Peaks: p.Adversary.Revalue(from, peaks), Expected: math.Inf(1),
		player: p, archive: p.archive, scale: p.scale, xs: p.xs, means: means,
		price: firstPrice * p.scale.Spreads[0], curvatures: make([]float64, p.archive.Outputs()),
		accuracy: math.Inf(1), stride: firstStride * math.Sqrt(float64(p.xs.Dim())),
	}
}

// Begin surveys the centre with more samples than a step takes.
func (e *Exchange) Begin() {
	const rough = 0.03 // of the spread; the first step gains far more
	e.player.Adversary.Sampler.Rewind()
	e.player.Adversary.TryHazards(e.Centre)
	effort := e.effort(rough*e.scale.Spreads[0], e.scale.Spreads[0])
	effort.Samples += 2 + e.player.ys.Dim()
	e.Peaks = e.player.Adversary.Survey(e.Centre, e.Peaks, effort)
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
	if e.archive.Barred(d) || math.IsInf(d.Value(), 0) {
		return math.Inf(1)
	}
	violation := 0.0
	for output := 1; output < len(d.Worst); output++ {
		violation = max(violation, d.Worst[output].Value/e.scale.Spreads[output]+leastMargin/2)
	}
	return d.Value() + float64(e.price*violation)
}

// effort is that of a survey, with a tolerance and a depth in the objective's unit.
func (e *Exchange) effort(tolerance, depth float64) adversary.Effort {
	// There are about as many peaks as variables in x, and the samples and climbs grow with them.
	n := e.xs.Dim()
	effort := adversary.Effort{Samples: 3 * (n + 1) / 2, Rivals: 1 + n/2, Sweeps: 6, Kinks: true}
	if e.means < Ample {
		effort = adversary.Effort{Samples: 7 * (n + 1) / 10, Rivals: 1 + n/4, Sweeps: 3}
	}
	if e.means == Scarce {
		effort.Followed = 1
	}
	if !e.player.Adversary.Few() {
		// An ascent is dear, and all starts tend to lead to one peak.
		effort.Samples, effort.Kinks, effort.Followed = 2, false, 1
	}
	effort.Tolerances = []float64{tolerance}
	effort.Depths = []float64{depth}
	for _, spread := range e.scale.Spreads[1:] {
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
	for ok && e.accuracy > max(e.Expected, tolerance) && !e.archive.Halted() {
		// The gain is too small for peaks that are known so roughly.
		e.accuracy = max(e.Expected, tolerance) / (2 * finer)
		effort := e.effort(e.accuracy, 2*finer*max(e.Expected, tolerance))
		effort.Samples, effort.Rivals = 0, 0
		e.Peaks = e.player.Adversary.Survey(e.Centre, e.Peaks, effort)
		proposal, ok = e.propose()
	}
	if !ok || !(e.Expected > max(tolerance, e.scale.Noise/3)) && e.Centre.Violation() == 0 || !(e.Expected > 0) {
		return true
	}
	proposal, ok = e.aimInside(proposal)
	if !ok {
		return true
	}
	trial := e.archive.Design(e.xs.Along(e.Centre.X, 1, proposal.Step))
	if trial == e.Centre {
		return true
	}
	e.stride = portable.Norm(proposal.Step)
	peaks := e.answer(trial)
	if e.archive.Halted() {
		e.Unfinished = trial
		return false
	}
	if gain := e.merit(e.Centre) - e.merit(trial); gain > sufficient*e.Expected {
		e.accept(trial, peaks, proposal, gain)
		return false
	}
	e.refuse(trial, peaks, proposal)
	return e.refusals > spareRefusals+e.xs.Dim()
}

// answer is the adversary's reply to a trial design. It is cut short once the trial has lost.
func (e *Exchange) answer(trial *archive.Design) []adversary.Peak {
	lost := func() bool { return !(e.merit(e.Centre)-e.merit(trial) > sufficient*e.Expected) }
	if !e.archive.AllowUnsafe {
		e.player.Adversary.TryHazards(trial)
	}
	if e.archive.Barred(trial) {
		return nil
	}
	peaks := e.player.Adversary.Revalue(trial, e.Peaks)
	if lost() {
		return peaks
	}
	gain := min(e.merit(e.Centre)-e.merit(trial), e.Expected)
	left := math.Abs(trial.Value()) // where the optimum is near zero, no more than this is left to gain
	tolerance := max(min(gain, left), gain/(2*finer)) / finer
	effort := e.effort(tolerance, max(gain, e.scale.Noise))
	if len(e.archive.Hazards()) > 0 { // a loop turns unstable first in a corner, and gives no warning there
		e.player.Adversary.Sampler.Rewind()
	}
	effort.Moved = peakDrift * e.stride
	return e.player.Adversary.Survey(trial, peaks, effort)
}

func (e *Exchange) accept(trial *archive.Design, peaks []adversary.Peak, proposal minimax.Solution, gain float64) {
	e.quadratic.judgeStep(gain / e.Expected)
	e.learnCurvatures(trial, proposal)
	e.quadratic.noteStep(e.xs.Between(e.Centre.X, trial.X), e.cuts, proposal.Weights)
	e.Centre, e.Peaks = trial, peaks
	e.accuracy = gain / finer
	e.refusals = 0
	e.moveCuts(proposal.Weights)
	e.player.Adversary.Remember(peaks...)
}

// refuse learns from a trial that has lost: from the plane at its worst case, and that steps must be shorter.
func (e *Exchange) refuse(trial *archive.Design, peaks []adversary.Peak, proposal minimax.Solution) {
	e.refusals++
	// A plane on a cliff, as near a pole, would say nothing of the way there.
	const cliff, ofSize = 30, 0.1
	usual := max(e.Expected, ofSize*e.scale.Spreads[0], ofSize*math.Abs(e.Centre.Value()))
	if !(e.merit(trial)-e.merit(e.Centre) < cliff*usual) {
		e.quadratic.shorten(proposal.Step, e.Expected)
		return
	}
	e.learnCurvatures(trial, proposal)
	output := e.spoiler(trial, proposal)
	worst := trial.Worst[output]
	e.archive.At(e.Centre, worst.Y)
	known := func(p adversary.Peak) bool { return p.Output == output && slices.Equal(p.Y, worst.Y) }
	id := 0
	if i := slices.IndexFunc(peaks, known); i >= 0 {
		id = peaks[i].ID
	}
	if !slices.ContainsFunc(e.Peaks, func(p adversary.Peak) bool { return p.ID == id }) {
		fresh := e.player.Adversary.Revalue(e.Centre, []adversary.Peak{e.player.Adversary.NewPeak(output, worst.Y)})[0]
		id = fresh.ID
		e.Peaks = append(e.Peaks, fresh)
		e.player.Adversary.Remember(fresh)
	}
	if !e.addCut(trial, output, worst, id) { // the plane was known, so its curvature has spoiled the step
		e.quadratic.shorten(proposal.Step, e.Expected)
	}
}

// Near makes the first step a short one, for a start that is near a minimum already.
func (e *Exchange) Near() {
	const shorter = 10
	e.stride /= shorter
}

// HandTo lets the exchange go on with a player and some means, and with all its variables.
func (e *Exchange) HandTo(p *Player, means Means) {
	e.player = p
	e.means = means
	e.HoldWhole = false
}
