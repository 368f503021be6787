package simulator

import (
	"encoding/json"
	"fmt"
	"slices"
)

// Request is one line to a child.
type Request struct {
	X    []float64 `json:"x"`
	Y    []float64 `json:"y"`
	Seed uint64    `json:"seed"`
}

// seeds is the number of seeds, which fit the generators of every language.
const seeds = 1 << 31

// NewRequest copies a point. It drops the sign of -0, which is no whole number to every reader.
func NewRequest(x, y []float64, seed uint64) Request {
	r := Request{slices.Clone(x), slices.Clone(y), seed % seeds}
	for _, side := range [][]float64{r.X, r.Y} {
		for i, v := range side {
			if v == 0 {
				side[i] = 0
			}
		}
	}
	return r
}

// Line is the request as the program gets it.
func (r Request) Line() string {
	text, _ := json.Marshal(r) // the solver asks only for finite points
	return string(text)
}

// Point is the request for a message.
func (r Request) Point() string { return fmt.Sprintf("x = %v, y = %v", r.X, r.Y) }
