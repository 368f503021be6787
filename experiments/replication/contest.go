package main

import (
	"fmt"
	"math"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

// foldColumns name a fold of a replication.
var foldColumns = []string{"replication", "fold"}

// contest is two methods in one game, on the folds that both have run.
type contest struct {
	protocol   string
	lambda     float64
	own, rival classifier.Contender
}

// contest takes two methods' runs at one λ from some runs of one protocol.
func (s *settings) contest(runs results.Table, protocol, own, rival string, lambda float64) contest {
	runs = runs.Where("protocol", protocol, "lambda", results.Number(lambda))
	first := runs.Where("method", own)
	second := runs.Where("method", rival)
	return contest{
		protocol: protocol, lambda: lambda,
		own: classifier.Contender{Name: s.Method(own).Label, Runs: classifier.Shared(first, second, foldColumns...)},
		rival: classifier.Contender{
			Name: s.Method(rival).Label, Runs: classifier.Shared(second, first, foldColumns...),
		},
	}
}

func (c contest) folds() int { return c.own.Runs.Len() }

// noVerdict says why the contest gets no verdict, or returns "" if it gets one.
func (c contest) noVerdict() string {
	return classifier.NoVerdict(fmt.Sprintf("%s against %s, under %s with λ = %v",
		c.own.Name, c.rival.Name, c.protocol, c.lambda), c.own, c.rival)
}

// gaps returns the rival's values minus the own method's, for each fold of a replication.
func (c contest) gaps(replication, column string, scale func(float64) float64) []float64 {
	return results.Paired(c.rival.Runs.Where("replication", replication), c.own.Runs.Where("replication", replication),
		"fold", column,
		func(a, b float64) float64 { return scale(a) - scale(b) })
}

func (c contest) gap(column string, scale func(float64) float64) stats.Interval {
	return byReplication(c.own.Runs, func(replication string) float64 {
		return stats.Mean(c.gaps(replication, column, scale))
	})
}

func (c contest) errorGap() stats.Interval { return c.gap("error", identity) }

// ahead names the method with the lower test error, if the interval shows one.
func (c contest) ahead() string { return report.Ahead(c.errorGap(), c.rival.Name, c.own.Name) }

// describe gives both test errors, and their gap.
func (c contest) describe() string {
	return fmt.Sprintf("At λ = %v, on %d folds, %s has %.3f and %s %.3f; gap %s.", c.lambda, c.folds(),
		c.own.Name, classifier.Mean(c.own.Runs, "error"), c.rival.Name, classifier.Mean(c.rival.Runs, "error"),
		c.errorGap().With(4))
}

// byReplication returns an interval for a quantity that each replication gives once.
func byReplication(runs results.Table, quantity func(replication string) float64) stats.Interval {
	var values []float64
	for _, replication := range runs.Distinct("replication") {
		if v := quantity(replication); !math.IsNaN(v) {
			values = append(values, v)
		}
	}
	return stats.MeanInterval(values)
}

func identity(v float64) float64 { return v }

// common keeps the folds that every method in a table has run.
func common(t results.Table) results.Table {
	kept := t
	for _, own := range t.Split("method") {
		kept = classifier.Shared(kept, own, foldColumns...)
	}
	return kept
}

// countFolds is the number of different folds in a table.
func countFolds(t results.Table) int {
	seen := map[string]bool{}
	for _, key := range t.Keys(foldColumns...) {
		seen[key] = true
	}
	return len(seen)
}
