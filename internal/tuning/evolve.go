package tuning

import (
	"context"
	"encoding/json"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/runner"
)

// Each generation tries this many mirrored pairs, and moves toward the better ones by their ranks.
const pairs = 6

// TrialsPerGeneration is the number of runs in a generation.
const TrialsPerGeneration = 2 * pairs

// rankDivisor scales the ranks' weights, so that a generation moves about as far as one trial does.
const rankDivisor = 7 * pairs

// Strategy is an evolution strategy on the logarithms of the hyperparameters. It leaves whole numbers
// alone, such as the epochs and the batch, so that a run's cost stays about the same.
type Strategy struct {
	Generations int
	// Spread is the standard deviation of each logarithm in the trials.
	Spread float64
}

// Evolve moves a candidate by the strategy. Its trials have the numbers after those of the problem.
func (t Tuner) Evolve(ctx context.Context, p Problem, start Candidate, s Strategy) (Candidate, error) {
	var mean []float64
	p.scaled(start, func() float64 {
		mean = append(mean, 0)
		return 1
	})
	random := rng.New(rng.Derive(t.Seed, "tuning", methods.Encode(start.Solver)))
	for generation := range s.Generations {
		var points [][]float64
		var tasks []runner.Task
		for pair := range pairs {
			move := make([]float64, len(mean))
			for j := range move {
				move[j] = random.Normal()
			}
			for _, sign := range []float64{1, -1} {
				point := slices.Clone(mean)
				portable.AddScaled(point, sign*s.Spread, move)
				points = append(points, point)
				tasks = append(tasks, t.task(p, p.movedTo(start, point), p.Trials+generation*pairs+pair))
			}
		}
		scores, err := t.try(ctx, tasks)
		if err != nil {
			return start, err
		}
		order := ranking(scores)
		fmt.Fprintf(t.Runner.Log, "%s: the best trial of generation %d has %.4g, and the median %.4g\n",
			p.Key, generation+1, scores[order[0]].Loss, scores[order[pairs]].Loss)
		for rank, i := range order { // the weights sum to zero
			portable.AddScaled(mean, (pairs-0.5-float64(rank))/rankDivisor, points[i])
		}
	}
	return p.movedTo(start, mean), nil
}

// ranking returns the places of some scores, from best to worst.
func ranking(scores []game.Score) (order []int) {
	for i := range scores {
		order = append(order, i)
	}
	slices.SortStableFunc(order, func(a, b int) int { return compare(scores[a], scores[b]) })
	return order
}

// movedTo multiplies each hyperparameter by the exponential of its entry in a point.
func (p Problem) movedTo(start Candidate, point []float64) Candidate {
	return p.scaled(start, func() float64 {
		factor := portable.Exp(point[0])
		point = point[1:]
		return factor
	})
}

// scaled returns a copy in which each number that may move is multiplied by the next factor.
// Of a game, only the fields with the tag tune:"open" move.
func (p Problem) scaled(c Candidate, next func() float64) Candidate {
	g := reflect.New(reflect.TypeOf(c.Game)).Elem()
	g.Set(reflect.ValueOf(c.Game))
	for field, value := range g.Fields() {
		if field.Tag.Get("tune") == "open" {
			scale(value, "", next)
		}
	}
	solver := p.Method.Clone(c.Solver)
	scale(reflect.ValueOf(solver), "", next)
	return Candidate{g.Interface().(game.Tunable), solver}
}

// decimal matches a number in a program's JSON that is not written as a whole one.
var decimal = regexp.MustCompile(`[:,\[] ?-?\d+(\.\d+(e[-+]?\d+)?|e[-+]?\d+)`)

// scale moves every decimal number that is not zero, so a new method needs no code here.
// A field's tag may say tune:"fixed", or give a largest value such as tune:"0.9".
func scale(v reflect.Value, tag string, next func() float64) {
	if tag == "fixed" || v.IsZero() {
		return
	}
	if text, ok := v.Interface().(json.RawMessage); ok {
		v.SetBytes(decimal.ReplaceAllFunc(text, func(match []byte) []byte {
			return fmt.Appendf(nil, "%c%.1e", match[0], results.Parse(strings.TrimSpace(string(match[1:])))*next())
		}))
		return
	}
	switch v.Kind() {
	case reflect.Pointer:
		scale(v.Elem(), tag, next)
	case reflect.Struct:
		for field, value := range v.Fields() {
			if field.IsExported() {
				scale(value, field.Tag.Get("tune"), next)
			}
		}
	case reflect.Array, reflect.Slice:
		for i := range v.Len() {
			scale(v.Index(i), tag, next)
		}
	case reflect.Float64:
		moved := min(v.Float()*next(), orWorst(results.Parse(tag)))
		v.SetFloat(results.Parse(fmt.Sprintf("%.1e", moved))) // two digits are all that tuning can resolve
	}
}
