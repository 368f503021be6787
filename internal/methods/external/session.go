package external

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/baselines/gda"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
)

// session answers the frames of one run.
type session struct {
	methods.Problem
	wire wire
	// alive is called for each sign of progress.
	alive  func()
	answer []float64
	epochs int
	// idle counts the epochs since the last evaluation.
	idle int
}

// mostIdle is the number of epochs without an evaluation after which a method will never spend its budget.
const mostIdle = 100_000

// serve answers until the budget is spent or the program closes its output. It then returns nil.
func (s *session) serve(ctx context.Context) error {
	greeted := s.wire.skipToGreeting() == nil && s.wire.write(problem, s.description()) == nil
	if !greeted { // the program has ended, and its exit code says why
		return nil
	}
	for ctx.Err() == nil {
		k, numbers, err := s.wire.read(askValues, askMinLosses)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		s.alive()
		if err := s.handle(k, numbers); err != nil {
			return err
		}
		if k != endEpoch && ctx.Err() == nil && s.wire.write(reply, s.answer) != nil {
			return nil
		}
	}
	return nil
}

// description is the numbers of the first frame.
func (s *session) description() []float64 {
	flag := func(set bool) float64 {
		if set {
			return 1
		}
		return 0
	}
	numbers := []float64{
		Version, float64(len(s.X.Start)), float64(len(s.Y.Start)), float64(uint32(s.Seed)), float64(s.Budget),
		flag(s.GradX != nil), flag(s.MinLoss != nil), flag(s.Noise != methods.Exact),
	}
	for _, player := range []methods.Player{s.X, s.Y} {
		orOpen := func(bounds []float64, sign int) []float64 {
			if bounds == nil {
				return slices.Repeat([]float64{math.Inf(sign)}, len(player.Start))
			}
			return bounds
		}
		numbers = slices.Concat(numbers, player.Start, orOpen(player.Bounds.Lower, -1), orOpen(player.Bounds.Upper, 1))
	}
	return numbers
}

// handle does what a frame asks, and leaves the reply in answer.
func (s *session) handle(k kind, numbers []float64) error {
	nx, size := len(s.X.Start), len(s.X.Start)+len(s.Y.Start)
	many := k == askValues || k == askMinLosses
	if len(numbers) != size && (!many || len(numbers)%size != 0) {
		return fmt.Errorf("it sent an array of the wrong length: %d numbers, where x has %d and y has %d",
			len(numbers), nx, size-nx)
	}
	if !kernel.Within(numbers, math.MaxFloat64) {
		return methods.ErrDiverged
	}
	if k == endEpoch {
		return s.endEpoch(numbers[:nx], numbers[nx:])
	}
	s.idle = 0
	switch k {
	case askGradX:
		return s.gradient(s.GradX, nx, numbers)
	case askGradY:
		return s.gradient(s.GradY, size-nx, numbers)
	}
	value := s.Value
	if k == askMinLosses && s.MinLoss != nil {
		value = s.MinLoss
	}
	s.answer = s.answer[:0]
	for point := range slices.Chunk(numbers, size) {
		s.answer = append(s.answer, value(point[:nx], point[nx:]))
		s.alive()
	}
	return nil
}

func (s *session) gradient(gradient gda.Gradient, n int, point []float64) error {
	if gradient == nil {
		return errors.New("it asked for a gradient, and this game offers only values")
	}
	s.answer = slices.Grow(s.answer[:0], n)[:n]
	gradient(s.answer, point[:len(s.X.Start)], point[len(s.X.Start):])
	return nil
}

// endEpoch projects the method's point onto the bounds, as the built-in methods do, and records it.
func (s *session) endEpoch(x, y []float64) error {
	s.epochs++
	s.idle++
	if s.idle > mostIdle {
		return fmt.Errorf("it ended %d epochs in a row with no evaluation, and would never spend its budget", mostIdle)
	}
	s.X.Project(x)
	s.Y.Project(y)
	s.EndEpoch(x, y)
	return nil
}
