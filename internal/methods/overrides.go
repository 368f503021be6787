package methods

import (
	"cmp"
	"math"
)

// Overrides holds values from flags, which replace the tuned ones in every method that has them. Zero replaces nothing.
type Overrides struct {
	// Min and Max are each player's.
	Min, Max PlayerOverrides `json:",omitzero"`
	Gamma    float64         `json:",omitzero"`
	Dense    bool            `json:",omitzero"`
	Inner    float64         `json:",omitzero"`
}

// PlayerOverrides has the fields of [Search] and [Update] that a flag can replace.
type PlayerOverrides struct {
	Step, First, Forcing, Rate float64 `json:",omitzero"`
	Pairs, Polls               int     `json:",omitzero"`
}

// overridable is the hyperparameters that some override applies to.
type overridable interface{ override(Overrides) }

// Apply returns a changed copy of a method's hyperparameters.
func (o Overrides) Apply(m Method, s Solver) Solver {
	if _, ok := s.(overridable); !ok {
		return s
	}
	clone := m.Clone(s)
	clone.(overridable).override(o)
	return clone
}

// Clone returns a copy of a method's hyperparameters.
func (m Method) Clone(s Solver) Solver {
	clone, _ := m.Decode([]byte(Encode(s))) // they survive JSON
	return clone
}

func (s *DirectSearch) override(o Overrides) {
	s.Min.override(o.Min)
	s.Max.override(o.Max)
	s.Gamma = cmp.Or(o.Gamma, s.Gamma)
	s.Min.Dense = s.Min.Dense || o.Dense
}

func (s *Search) override(o PlayerOverrides) {
	s.Step = cmp.Or(o.Step, s.Step)
	s.First = cmp.Or(o.First, s.First)
	s.Forcing = cmp.Or(o.Forcing, s.Forcing)
	s.Pairs = cmp.Or(o.Pairs, s.Pairs)
	s.Polls = cmp.Or(o.Polls, s.Polls)
}

func (s *Steps) override(o Overrides) {
	s.Min.Rate = cmp.Or(o.Min.Rate, s.Min.Rate)
	s.Max.Rate = cmp.Or(o.Max.Rate, s.Max.Rate)
}

func (s *Nested) override(o Overrides) { s.Inner = cmp.Or(o.Inner, s.Inner) }

// stepper is the hyperparameters that set the length of x's steps.
type stepper interface{ step() float64 }

func (s *DirectSearch) step() float64 { return s.Min.Step }

func (s *Steps) step() float64 { return s.Min.Rate }

// StepOf returns x's largest step size or its learning rate, or NaN for a method that has neither.
func StepOf(s Solver) float64 {
	if own, ok := s.(stepper); ok {
		return own.step()
	}
	return math.NaN()
}
