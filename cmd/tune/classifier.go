package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

// classifierTuner tries every candidate of each method on validation folds.
type classifierTuner struct {
	classifier.Study
	// scored and ladderScored are the validation folds that score a candidate, under
	// the two protocols and on the ladder's other steps.
	scored, ladderScored int
	only                 []string // protocols
}

func newClassifierTuner() *classifierTuner {
	t := &classifierTuner{Study: classifier.NewStudy("replication"), scored: 5, ladderScored: 2}
	t.Validate = true
	for _, step := range t.Ladder() {
		t.only = append(t.only, step.Name)
	}
	return t
}

func (t *classifierTuner) flags(f *cli.Flags) {
	f.Count(&t.scored, "scored-folds", 1, "validation folds that score each candidate, at most")
	f.Count(&t.ladderScored, "ladder-folds", 1,
		"validation folds that score each candidate on the ladder's other steps, at most")
	f.Choices(&t.only, "protocols", slices.Clone(t.only), "protocols to tune")
	t.Flags(f)
}

// contest is the candidates of one method in one game.
type contest struct {
	protocol classifier.Protocol
	lambda   float64
	method   methods.Method
	folds    int
}

func (t *classifierTuner) contests() (all []contest) {
	for _, name := range t.Methods {
		for _, p := range t.Protocols {
			for _, lambda := range p.LambdasOf(name) {
				all = append(all, contest{p, lambda, methods.Named(name), min(t.scored, t.Folds)})
			}
		}
		for _, step := range t.Ladder() {
			if !t.Has(step.Name) && slices.Contains(classifier.LadderMethods, name) {
				all = append(all,
					contest{step.Protocol, step.Middle(), methods.Named(name), min(t.ladderScored, t.Folds)})
			}
		}
	}
	return slices.DeleteFunc(all, func(c contest) bool { return !slices.Contains(t.only, c.protocol.Name) })
}

// tune returns a tuning table. It keeps the rows that the table in use has for other methods and protocols.
func (t *classifierTuner) tune(ctx context.Context, o options) ([]byte, error) {
	if len(o.args) > 0 || !t.Validate {
		return nil, usageError{errors.New("tune classifier takes only flags, and always scores on validation folds")}
	}
	examples, err := t.Load(o.log)
	if err != nil {
		return nil, err
	}
	split, err := t.Split(examples, o.seed)
	if err != nil {
		return nil, err
	}
	old, err := t.Tuning()
	if err != nil {
		return nil, err
	}
	records := slices.DeleteFunc(old.Records(), func(r []string) bool {
		return slices.Contains(t.only, r[0]) && slices.Contains(t.Methods, r[1])
	})
	for _, c := range t.contests() {
		rows, err := c.hold(ctx, o, split)
		if err != nil {
			return nil, err
		}
		records = append(records, rows...)
	}
	return results.Encode(records), nil
}

// score is a candidate's means over the validation folds, as the table has them.
type score struct{ misses, objective float64 }

// hold returns a row for each candidate. The one with the least error is chosen, and
// among equals the one with the least objective. A verdict on the objective uses the
// one with the least objective.
func (c contest) hold(ctx context.Context, o options, split classifier.Split) ([][]string, error) {
	candidates := c.method.Candidates(classifier.Traits)
	var scores []score
	for _, candidate := range candidates {
		s, err := c.score(ctx, o.workers, split, candidate)
		if err != nil {
			return nil, err
		}
		scores = append(scores, s)
	}
	byObjective := func(a, b score) int { return cmp.Compare(a.objective, b.objective) }
	byError := func(a, b score) int { return cmp.Or(cmp.Compare(a.misses, b.misses), byObjective(a, b)) }
	forError := slices.Index(scores, slices.MinFunc(scores, byError))
	forObjective := slices.Index(scores, slices.MinFunc(scores, byObjective))

	where := fmt.Sprintf("%s, %s, λ = %v", c.method.Name, c.protocol.Name, c.lambda)
	fmt.Fprintf(o.log, "%s: candidate %d has the least error, %v%s\n",
		where, forError, scores[forError].misses, edgeNote(atEdge(candidates, forError)))
	fmt.Fprintf(o.log, "%s: candidate %d has the least objective, %v%s\n",
		where, forObjective, scores[forObjective].objective, edgeNote(atEdge(candidates, forObjective)))
	var rows [][]string
	for i, s := range scores {
		rows = append(rows, []string{
			c.protocol.Name, c.method.Name, results.Number(c.lambda), results.Int(i), results.YesNo(i == forError),
			results.Short(s.misses), results.Short(s.objective), methods.Encode(candidates[i]),
			results.YesNo(i == forObjective), strings.Join(atEdge(candidates, i), " "), results.Int(c.folds),
		})
	}
	return rows, nil
}

func (c contest) score(
	ctx context.Context, workers int, split classifier.Split, candidate methods.Solver,
) (score, error) {
	misses := make([]float64, c.folds)
	objectives := make([]float64, c.folds)
	errs := make([]error, c.folds)
	harness.InParallel(workers, c.folds, func(fold int) {
		key := []string{c.protocol.Name, c.method.Name, results.Number(c.lambda), results.Int(fold)}
		task := split.Task(c.protocol, c.lambda, 0, fold, key)
		outcome, err := classifier.Train(ctx, task, split.LimitOf(c.method), candidate)
		misses[fold] = outcome.Test.All
		objectives[fold] = outcome.Objective
		errs[fold] = err
	})
	mean := func(values []float64) float64 {
		if v := results.Parse(results.Short(stats.Mean(values))); !math.IsNaN(v) {
			return v
		}
		return math.Inf(1)
	}
	return score{mean(misses), mean(objectives)}, cmp.Or(errs...)
}
