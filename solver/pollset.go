package solver

import (
	"errors"
	"fmt"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// PollSet lets an objective supply the set 𝒟 of each poll, in place of [Search.Directions].
// It chooses directions and nothing else: the step size, the choice among the trial points
// and the test of sufficient decrease stay with the solver.
//
// The trial points of such a poll are evaluated one at a time, however many workers there are.
type PollSet interface {
	// Draw returns the directions d of a poll that will try the points x + step·d. It must neither
	// change nor keep x, and should take all its randomness from seed. The solver only reads the
	// directions, and is done with them at the next call.
	Draw(x []float64, step float64, seed uint64) []Direction
	// Visit says which point the next calls of the objective are for: the trial point of direction
	// i of the last Draw, or with [NoTrial] any other. So an objective can reuse its work at x.
	// Where there are bounds, the trial point has been projected onto them.
	Visit(i int)
}

// NoTrial is what [PollSet.Visit] is given when a trial point has been evaluated.
const NoTrial = -1

// Direction is Scale times a vector that is zero outside its parts, of which it has at least one.
// The two directions of a mirrored pair can share their parts.
type Direction struct {
	Parts []Part
	Scale float64
}

// Part is the entries of a direction for the variables from Start on.
type Part struct {
	Start  int
	Values []float64
}

func (p Part) span() Span { return Span{p.Start, p.Start + len(p.Values)} }

// suppliedSet draws the directions of a player's polls from the objective's PollSet.
type suppliedSet struct {
	source  PollSet
	random  *rng.Source
	oracle  *oracle
	current []direction
}

func (s *suppliedSet) drawAt(x []float64, sigma float64) []direction {
	s.current = s.current[:0]
	drawn := s.source.Draw(x, sigma, s.random.Uint64())
	if err := checkSupplied(drawn, len(x)); err != nil {
		s.oracle.err, s.oracle.halt = fmt.Errorf("solver: %w", err), Stopped
		return nil
	}
	for i, d := range drawn {
		first := d.Parts[0]
		s.current = append(s.current,
			direction{start: first.Start, v: first.Values, scale: d.Scale, further: d.Parts[1:], place: i})
	}
	return s.current
}

func checkSupplied(drawn []Direction, n int) error {
	if len(drawn) == 0 {
		return errors.New("a PollSet has drawn no direction; return at least one")
	}
	for i, d := range drawn {
		if len(d.Parts) == 0 || d.Scale == 0 {
			return fmt.Errorf("direction %d of a PollSet has no Parts or no Scale; set both", i)
		}
		for _, part := range d.Parts {
			if span := part.span(); span.Start < 0 || span.End > n {
				return fmt.Errorf("direction %d of a PollSet moves the variables from %d up to %d; keep it "+
					"within the %d",
					i, span.Start, span.End, n)
			}
		}
	}
	return nil
}

// checkSupply refuses the settings that need directions of the solver's own.
func (s Search) checkSupply(name string, polls PollSet) error {
	if polls != nil && (s.Metric || s.SearchStep || s.Directions != Coordinates) {
		return fmt.Errorf("solver: a PollSet supplies the directions of %s; "+
			"leave its Directions, Metric and SearchStep unset", name)
	}
	return nil
}
