package gda

import (
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/solver"
)

// Update describes one player's steps.
type Update struct {
	// Rate is the learning rate, and must be positive.
	Rate float64
	// Steps is the number of steps in an alternating epoch. Zero means 1.
	Steps int
	// Clip, if not zero, is the largest norm of a gradient; a longer one is scaled down.
	Clip float64
	// Adam, if set, replaces the plain step by that of Adam.
	Adam *Adam
}

// Adam holds the decay rates of Adam's two moment estimates, each in [0, 1).
type Adam struct{ Beta1, Beta2 float64 }

func (u Update) check(name string) error {
	switch {
	case !(u.Rate > 0) || !portable.Finite(u.Rate):
		return fmt.Errorf("%s.Rate is %v; it must be positive", name, u.Rate)
	case u.Steps < 0 || !(u.Clip >= 0):
		return fmt.Errorf("%s.Steps is %d and %[1]s.Clip is %[3]v; both must be zero or more", name, u.Steps, u.Clip)
	case u.Adam != nil && !(min(u.Adam.Beta1, u.Adam.Beta2) >= 0 && max(u.Adam.Beta1, u.Adam.Beta2) < 1):
		return fmt.Errorf("%s.Adam is %v; both rates must be in [0, 1)", name, *u.Adam)
	}
	return nil
}

type player struct {
	Update
	sign, limit    float64
	factor         float64 // on the rate, in this epoch
	bounds         solver.Bounds
	at, next, grad []float64
	gradients      int

	mean, square   []float64 // Adam's moments
	decay1, decay2 float64   // the powers of its rates
}

func newPlayer(u Update, sign float64, start []float64, bounds solver.Bounds, limit float64) *player {
	u.Steps = max(u.Steps, 1)
	zeros := func() []float64 { return make([]float64, len(start)) }
	return &player{
		Update: u, sign: sign, limit: limit, bounds: bounds, at: slices.Clone(start),
		next: zeros(), grad: zeros(), mean: zeros(), square: zeros(), decay1: 1, decay2: 1,
	}
}

func (p *player) look(gradient Gradient, x, y []float64) {
	gradient(p.grad, x, y)
	p.gradients++
}

// step follows the last gradient, unless that diverges.
func (p *player) step() (ok bool) {
	if p.Clip > 0 {
		if norm := portable.Norm(p.grad); norm > p.Clip {
			portable.Scale(p.grad, p.Clip/norm)
		}
	}
	if p.Adam != nil {
		p.adam()
	}
	within := kernel.Step(p.next, p.at, p.sign*p.Rate*p.factor, p.grad, p.limit)
	project(p.next, p.bounds)
	if !within && !kernel.Within(p.next, p.limit) {
		return false
	}
	p.at, p.next = p.next, p.at
	return true
}

// adam replaces the gradient by Adam's direction.
func (p *player) adam() {
	b1, b2 := p.Adam.Beta1, p.Adam.Beta2
	p.decay1, p.decay2 = float64(p.decay1*b1), float64(p.decay2*b2)
	unbias1, unbias2 := 1/(1-p.decay1), 1/(1-p.decay2)
	mean, square := p.mean[:len(p.grad)], p.square[:len(p.grad)]
	for i, g := range p.grad {
		mean[i] = float64(b1*mean[i]) + float64((1-b1)*g)
		square[i] = float64(b2*square[i]) + float64((1-b2)*g*g)
		p.grad[i] = mean[i] * unbias1 / (math.Sqrt(square[i]*unbias2) + 1e-8)
	}
}
