package journal

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/simulator"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/solver"
)

// Entry is a finished evaluation. Its value is null if the point failed or is infinite.
type Entry struct {
	simulator.Request
	Value       *float64   `json:"value"`
	Constraints []extended `json:"constraints,omitempty"`
	Infinite    bool       `json:"infinite,omitempty"`
	// Fault is what went wrong with the command, if anything did.
	Fault string `json:"fault,omitempty"`
}

// NewEntry records a reply. A constraint that is NaN makes the whole point fail.
func NewEntry(r simulator.Request, numbers simulator.Reply) Entry {
	e := Entry{Request: r, Infinite: math.IsInf(numbers[0], 1)}
	if portable.Finite(numbers[0]) && !slices.ContainsFunc(numbers, math.IsNaN) {
		e.Value = &numbers[0]
		for _, v := range numbers[1:] {
			e.Constraints = append(e.Constraints, extended(v))
		}
	}
	return e
}

// Number is the value, which is NaN for a point that has failed.
func (e Entry) Number() float64 {
	switch {
	case e.Infinite:
		return math.Inf(1)
	case e.Value == nil:
		return math.NaN()
	}
	return *e.Value
}

// Failed reports whether the model gave nan, or the command went wrong.
func (e Entry) Failed() bool { return math.IsNaN(e.Number()) || e.Fault != "" }

// Outputs sets the constraints, and returns the value. A constraint of +Inf makes its design unsafe.
func (e Entry) Outputs(constraints []float64) float64 {
	clear(constraints)
	value := e.Number()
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

// Evaluation returns the entry as the solver takes it.
func (e Entry) Evaluation(constraints int) solver.Evaluation {
	out := solver.Evaluation{X: e.X, Y: e.Y, Constraints: make([]float64, constraints)}
	out.Value = e.Outputs(out.Constraints)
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

// Numbers returns the value, and then so many constraints.
func (e Entry) Numbers(constraints int) []float64 {
	numbers := make([]float64, 1+constraints)
	numbers[0] = e.Outputs(numbers[1:])
	return numbers
}
