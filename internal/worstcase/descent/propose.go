package descent

import (
	"cmp"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/minimax"
)

// propose returns the best step under the cuts, and sets Expected. It measures a cut
// only once that matters: if its peak would lie above the step's value, or if the step
// leans on it and it has proved wrong on the way here.
func (e *Exchange) propose() (proposal minimax.Solution, ok bool) {
	proposal.Value = e.Centre.Value()
	for !e.archive.Halted() {
		e.adoptWorstCases()
		var wanted []adversary.Peak
		for _, p := range e.Peaks {
			if e.wants(p, proposal) {
				wanted = append(wanted, p)
			}
		}
		before := e.merit(e.Centre)
		if len(wanted) == 0 && proposal.Step != nil && !e.dropFalseCuts(proposal) && e.merit(e.Centre) == before {
			e.learnCurvature()
			proposal, ok = e.solve()
			return proposal, ok
		}
		e.renew(wanted[:min(len(wanted), 1)]) // the first may make the others needless
		proposal, ok = e.solve()
		if !ok {
			break
		}
	}
	return proposal, false
}

// dropFalseCuts tests the old cuts on which a step leans, by one evaluation at the centre. Where
// the function is not convex they can lie above it, and bar the way. It reports whether any went.
func (e *Exchange) dropFalseCuts(proposal minimax.Solution) bool {
	var kept []cut
	for j, c := range e.cuts {
		mirrored := len(e.cuts) + j
		leaned := proposal.Weights[j] > 0 || e.archive.Outputs() == 1 && mirrored < len(proposal.Weights) &&
			proposal.Weights[mirrored] > 0
		if leaned && c.at != e.Centre && e.peakOf(c) < 0 {
			claimed := e.extend(c)
			if proposal.Weights[j] == 0 {
				claimed = -claimed
			}
			excess := claimed - e.archive.At(e.Centre, c.y)[0].Height(c.output)
			if c.output > 0 {
				excess *= e.price / e.scale.Spreads[c.output]
			}
			if excess > max(e.Expected/finer, archive.Clear*e.scale.Noise) || e.outdated(c, proposal.Step) {
				continue
			}
		}
		kept = append(kept, c)
	}
	dropped := len(kept) < len(e.cuts)
	e.cuts = kept
	return dropped
}

// outdated reports whether a cut from afar holds a step back, though its case has a newer cut.
func (e *Exchange) outdated(c cut, step []float64) bool {
	const afar = 5 // steps
	newer := func(other cut) bool {
		return other.at == e.Centre && other.output == c.output && slices.Equal(other.y, c.y)
	}
	return afar*portable.Norm(step) < portable.Norm(e.xs.Between(c.at.X, e.Centre.X)) &&
		slices.ContainsFunc(e.cuts, newer)
}

// adoptWorstCases makes a peak of any worst case that the centre has met outside a survey.
func (e *Exchange) adoptWorstCases() {
	for output, worst := range e.Centre.Worst {
		if worst.Y != nil && !slices.ContainsFunc(e.Peaks, func(p adversary.Peak) bool {
			return p.Output == output && p.Value >= worst.Value
		}) {
			e.Peaks = e.player.Adversary.Raise(e.Peaks, output, worst)
		}
	}
	slices.SortStableFunc(e.Peaks, func(a, b adversary.Peak) int {
		return cmp.Or(cmp.Compare(a.Output, b.Output), cmp.Compare(b.Value, a.Value))
	})
}

func (e *Exchange) wants(p adversary.Peak, proposal minimax.Solution) bool {
	i := e.cutOf(p.ID)
	switch {
	case math.IsInf(p.Value, 0):
		return false
	case i >= 0:
		c := e.cuts[i]
		return c.at != e.Centre && i < len(proposal.Weights) && proposal.Weights[i] > 0 && !e.holds(c, p)
	case p.Output > 0: // a constraint's highest peak, and any other that a step might raise to the limit
		return p.Value == e.Centre.Worst[p.Output].Value || p.Value > -e.stride*e.scale.Spreads[p.Output]
	}
	return p.Value >= proposal.Value
}

// holds reports whether an old cut has foretold its peak's value so well that it need not be measured again.
func (e *Exchange) holds(c cut, p adversary.Peak) bool {
	const accurate = 0.002 // as only a function that is linear in x is
	reach := portable.Norm(c.slope) * portable.Norm(e.xs.Between(c.at.X, e.Centre.X))
	return e.refusals == 0 && math.Abs(e.extend(c)-p.Value) < accurate*reach
}
