package archive

import (
	"cmp"
	"math"
)

// Case is a y, with the value of one output there.
type Case struct {
	Y     []float64
	Value float64
}

// Design is an x, with the worst that has been seen of it.
type Design struct {
	X []float64
	// Worst holds the largest finite value of each output. It is -Inf at first.
	Worst []Case
	// Infinite is a case in which an output is +Inf, or nil.
	Infinite []float64
	// Faced counts the cases that have been evaluated.
	Faced int

	key   uint64
	alone [1]Case // spares an allocation where there are no constraints
}

func newDesign(x []float64, key uint64, outputs int) *Design {
	d := &Design{X: x, key: key}
	d.Worst = d.alone[:]
	if outputs > 1 {
		d.Worst = make([]Case, outputs)
	}
	for k := range d.Worst {
		d.Worst[k].Value = math.Inf(-1)
	}
	return d
}

func (d *Design) face(e *Entry) {
	d.Faced++
	if e.Failed() {
		return
	}
	for k, v := range e.Values {
		switch {
		case math.IsInf(v, 1):
			if d.Infinite == nil {
				d.Infinite = e.Y
			}
		case v > d.Worst[k].Value || d.Worst[k].Y == nil:
			d.Worst[k] = Case{e.Y, v}
		}
	}
}

// Value is the worst finite value of the objective, or -Inf if there is none.
func (d *Design) Value() float64 { return d.Worst[0].Value }

// Violation is the worst value of any constraint, or 0 if all hold.
func (d *Design) Violation() float64 {
	most := 0.0
	for _, c := range d.Worst[1:] {
		most = max(most, c.Value)
	}
	return most
}

// Class is the kind of a design's standing. A lower class is better.
type Class int

// The classes.
const (
	Feasible  Class = iota // its amount is the worst value
	Violating              // its amount is the worst violation
	Unsafe                 // its amount is the worst finite value, or +Inf
	Unknown                // no evaluation of it has succeeded
)

// Standing is how good a design is, as far as is known. It can only get worse.
type Standing struct {
	Class  Class
	Amount float64
}

// Compare is negative if s is better than other.
func (s Standing) Compare(other Standing) int {
	return cmp.Or(cmp.Compare(s.Class, other.Class), cmp.Compare(s.Amount, other.Amount))
}

// Standing ranks the design.
func (d *Design) Standing() Standing {
	known := d.Worst[0].Y != nil
	switch {
	case d.Infinite != nil && known:
		return Standing{Unsafe, d.Value()}
	case d.Infinite != nil:
		return Standing{Unsafe, math.Inf(1)}
	case !known:
		return Standing{Class: Unknown}
	case d.Violation() > 0:
		return Standing{Violating, d.Violation()}
	}
	return Standing{Feasible, d.Value()}
}
