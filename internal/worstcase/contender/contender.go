// Package contender keeps the designs that may become the answer. A Pool ranks them, and a Checker
// searches their worst cases until their values can be trusted.
package contender

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/worstcase/adversary"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/descent"
)

// Scrutiny is how hard a design's worst case has been searched for.
type Scrutiny int

// The degrees of scrutiny.
const (
	Screened Scrutiny = iota // in a few known cases
	Surveyed                 // with climbs and some fresh samples
	Checked                  // enough for its value to be trusted
)

// Contender is a design that may become the answer, with what a descent from it needs.
type Contender struct {
	*archive.Design
	Peaks    []adversary.Peak
	Scrutiny Scrutiny
	// Inherited is set for the answer of an earlier run.
	Inherited bool

	// Exchange is the descent that stands at it, if any. Settled says that it has nothing more to gain.
	Exchange *descent.Exchange
	Settled  bool
	// Near says that it is near a minimum already, and Renewed that a second exchange has started from it.
	Near, Renewed bool
	Polish        descent.Polish
	// Neighbours counts the steps of one in a whole variable that have been tried from it.
	Neighbours int
}

// MarkSurveyed raises its scrutiny to that, unless it is higher.
func (c *Contender) MarkSurveyed() { c.Scrutiny = max(c.Scrutiny, Surveyed) }

// Trust is its scrutiny, except that an earlier answer gives way only to a design that has been checked.
func (c *Contender) Trust() Scrutiny {
	if c.Inherited {
		return Checked
	}
	return c.Scrutiny
}

// Finished reports whether its descents have reached what the values can resolve.
func (c *Contender) Finished(scale *archive.Scale) bool {
	const ofValue, ofSpread = 1e-14, 1e-20
	if len(c.Worst) > 1 { // a polish knows no constraints
		return c.Renewed
	}
	resolution := max(scale.Noise, ofValue*math.Abs(c.Value()), ofSpread*scale.Spreads[0])
	return c.Polish.Tolerance < archive.Coarse*resolution
}

// ReopenPolish makes its next polish coarser again, if its worst case has risen by far more than that polish seeks.
func (c *Contender) ReopenPolish(before archive.Standing, scale *archive.Scale) {
	const rounding = 1e-13 // of the value
	const share = 100      // a polish that counts gains of a hundredth of the rise can win most of it back
	after := c.Standing()
	rise := after.Amount - before.Amount
	least := max(c.Polish.Tolerance/archive.Coarse, archive.Clear*scale.Noise, rounding*math.Abs(after.Amount))
	if after.Class == before.Class && rise > least {
		c.Polish.Tolerance = max(c.Polish.Tolerance, min(rise/share, archive.Coarse*scale.Spreads[0]))
	}
}
