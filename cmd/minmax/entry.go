package main

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/solver"
)

// request is one line to a child.
type request struct {
	X    []float64 `json:"x"`
	Y    []float64 `json:"y"`
	Seed uint64    `json:"seed"`
}

// seeds is the number of seeds, which fit the generators of every language.
const seeds = 1 << 31

// newRequest copies a point. It drops the sign of -0, which is no whole number to every reader.
func newRequest(x, y []float64, seed uint64) request {
	r := request{slices.Clone(x), slices.Clone(y), seed % seeds}
	for _, side := range [][]float64{r.X, r.Y} {
		for i, v := range side {
			if v == 0 {
				side[i] = 0
			}
		}
	}
	return r
}

func (r request) line() string {
	text, _ := json.Marshal(r) // the solver asks only for finite points
	return string(text)
}

func (r request) point() string { return fmt.Sprintf("x = %v, y = %v", r.X, r.Y) }

// entry is a finished evaluation. Its value is null if the point failed or is infinite.
type entry struct {
	request
	Value       *float64   `json:"value"`
	Constraints []extended `json:"constraints,omitempty"`
	Infinite    bool       `json:"infinite,omitempty"`
	// Fault is what went wrong with the command, if anything did.
	Fault string `json:"fault,omitempty"`
}

// newEntry records a reply. A constraint that is NaN makes the whole point fail.
func newEntry(r request, numbers reply) entry {
	e := entry{request: r, Infinite: math.IsInf(numbers[0], 1)}
	if portable.Finite(numbers[0]) && !slices.ContainsFunc(numbers, math.IsNaN) {
		e.Value = &numbers[0]
		for _, v := range numbers[1:] {
			e.Constraints = append(e.Constraints, extended(v))
		}
	}
	return e
}

func (e entry) value() float64 {
	switch {
	case e.Infinite:
		return math.Inf(1)
	case e.Value == nil:
		return math.NaN()
	}
	return *e.Value
}

func (e entry) failed() bool { return math.IsNaN(e.value()) || e.Fault != "" }

// outputs sets the constraints, and returns the value. A constraint of +Inf makes its design unsafe.
func (e entry) outputs(constraints []float64) float64 {
	clear(constraints)
	value := e.value()
	for k, v := range e.Constraints[:min(len(e.Constraints), len(constraints))] {
		switch {
		case math.IsInf(float64(v), 1):
			value = math.Inf(1)
		case math.IsInf(float64(v), -1):
			constraints[k] = -1 // it is met, and any negative number says so
		default:
			constraints[k] = float64(v)
		}
	}
	return value
}

func (e entry) evaluation(constraints int) solver.Evaluation {
	out := solver.Evaluation{X: e.X, Y: e.Y, Constraints: make([]float64, constraints)}
	out.Value = e.outputs(out.Constraints)
	return out
}

// extended is a number that may be infinite, which JSON then holds as a string.
type extended float64

// MarshalJSON implements json.Marshaler.
func (v extended) MarshalJSON() ([]byte, error) {
	if portable.Finite(float64(v)) {
		return json.Marshal(float64(v))
	}
	return json.Marshal(fmt.Sprint(float64(v)))
}

// UnmarshalJSON implements json.Unmarshaler.
func (v *extended) UnmarshalJSON(text []byte) error {
	parsed, err := strconv.ParseFloat(strings.Trim(string(text), `"`), 64)
	*v = extended(parsed)
	return err
}

func known(v float64) *float64 {
	if portable.Finite(v) {
		return &v
	}
	return nil
}
