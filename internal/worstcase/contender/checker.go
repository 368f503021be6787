package contender

import (
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
)

// Checker searches the worst cases of a pool's contenders, and so raises their scrutiny.
type Checker struct {
	// Bar is the cases that a design must have faced to count as checked, after an earlier answer.
	Bar int

	pool      *Pool
	adversary *adversary.Adversary
	archive   *archive.Archive
	scale     *archive.Scale
}

// NewChecker returns a checker with no bar.
func NewChecker(pool *Pool, v *adversary.Adversary) *Checker {
	return &Checker{pool: pool, adversary: v, archive: pool.archive, scale: pool.scale}
}

// Need is the values that a check takes at the least.
func (k *Checker) Need() int { return max(k.adversary.Need(), k.Bar) }

// Screen tries the known cases on a contender that has not met them, until it is no longer the leader.
func (k *Checker) Screen(c *Contender) {
	cutoff := math.Inf(1)
	for _, other := range k.pool.all {
		if other != c && other.Standing().Class == archive.Feasible {
			cutoff = min(cutoff, math.Nextafter(other.Value(), math.Inf(1)))
		}
	}
	k.adversary.Screen(c.Design, cutoff)
	k.TryViolations(c.Design)
}

// TryViolations tries a design in the cases in which contenders have violated a constraint, or have
// come nearest to that in a check, until it violates one itself.
func (k *Checker) TryViolations(d *archive.Design) {
	for _, c := range k.pool.all {
		for _, worst := range c.Worst[1:] {
			violated := worst.Value > 0 && c.Scrutiny == Surveyed && worst.Value == c.Violation()
			if worst.Y != nil && d.Violation() == 0 && (violated || c.Scrutiny == Checked || c == k.pool.Leader()) {
				k.archive.At(d, worst.Y)
			}
		}
	}
}

// Survey is the most that can be done for a contender where a check is too dear.
func (k *Checker) Survey(c *Contender, samples int) {
	const sweeps, tolerance, depth = 4, 1e-4, 10 // the depth is a divisor of the value
	effort := adversary.Effort{Samples: samples, Rivals: 1, Sweeps: sweeps}
	for output, worst := range c.Worst {
		size := min(k.scale.Spreads[output], math.Abs(worst.Value))
		effort.Tolerances = append(effort.Tolerances, tolerance*size)
		effort.Depths = append(effort.Depths, size/depth)
	}
	c.Peaks = k.adversary.Survey(c.Design, c.Peaks, effort)
	k.adversary.Remember(c.Peaks...)
	if !k.archive.Halted() {
		c.MarkSurveyed()
	}
}

// Check searches a contender's worst case hard, with about so many values. It reports whether
// the search was complete, so that the contender counts as checked.
func (k *Checker) Check(c *Contender, effort int) (complete bool) {
	known := append(slices.Clone(c.Peaks), k.adversary.Known()[0])
	c.Peaks, complete = k.adversary.Check(c.Design, known, effort, k.tolerance(c))
	for complete && c.Faced < k.Bar && !k.archive.Halted() { // as hard a search as the earlier answer has had
		k.archive.Idle()
		k.archive.At(c.Design, k.adversary.Sampler.Next(k.Bar-c.Faced)...)
	}
	if !complete || c.Faced < k.Bar {
		return false
	}
	c.Scrutiny = Checked
	if k.archive.Danger(c.Design) == nil {
		k.archive.AllowUnsafe = false
	}
	return true
}

// tolerance is the share of the spread to which a check refines the peaks: finer than
// the next polish needs, and where an exchange has done the work, finer than its last steps.
func (k *Checker) tolerance(c *Contender) float64 {
	const finer, afterExchange, leastSize = 10, 1e-8, 1e-4
	spread := k.scale.Spreads[0]
	tolerance := min(c.Polish.Tolerance/spread, archive.Coarse) / finer
	if k.adversary.Few() || k.archive.Outputs() > 1 {
		size := min(max(math.Abs(c.Value())/spread, leastSize), 1)
		return min(tolerance, afterExchange*size)
	}
	return tolerance
}
