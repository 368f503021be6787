package study

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/methods/external"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// Tuned is the settings of a method that is tuned before its first run.
type Tuned struct {
	// Candidates and Trials are what the choice depends on, for the recipe of a run.
	Candidates []methods.Solver
	Trials     string
	// Tuning is what the method's runs must wait for. It sets Chosen.
	Tuning harness.Tuning `json:"-"`
	Chosen methods.Solver `json:"-"`
}

// Solve implements methods.Solver.
func (t *Tuned) Solve(ctx context.Context, p methods.Problem) error { return t.Chosen.Solve(ctx, p) }

// Declares reports whether a method is a program that has declared several candidates.
func (s *Selection) Declares(m methods.Method) bool {
	return s.programs[m.Name] != nil && len(m.Candidates(methods.Traits{})) > 1
}

// Tune returns the settings that a problem's tuning will choose, out of the candidates that it lists.
// The text trials spells out what its trials depend on.
func (s *Selection) Tune(p tuning.Problem, candidates []methods.Solver, trials string) *Tuned {
	if t := s.tunings[p.Key]; t != nil {
		return t
	}
	t := &Tuned{Candidates: candidates, Trials: trials}
	if s.tunings == nil {
		s.tunings, s.TunedExternal = map[tuning.Key]*Tuned{}, map[string]string{}
	}
	s.tunings[p.Key] = t
	for i, c := range p.Candidates {
		series := Series{
			Table: "tuning", Key: harness.Key{"tuning", p.String(), "candidate", results.Int(i)},
			Seeds: Numbered("trial", p.Runs),
		}
		try := func(ctx context.Context, run int, _ harness.Key) (harness.Rows, error) {
			score, err := c.Try(ctx, run)
			return harness.Rows{series.Table: {{results.Number(score.Loss), results.Number(score.Objective)}}}, err
		}
		t.Tuning.Trials = slices.AppendSeq(t.Tuning.Trials, series.Plan(trials+c.Settings(), 1, try).Many)
	}
	t.Tuning.Choose = func(outcomes []harness.Rows) {
		best := bestOf(p, outcomes)
		t.Chosen = t.Candidates[best.Candidate]
		if program, ok := t.Chosen.(*external.Program); ok {
			s.TunedExternal[p.String()] = fmt.Sprintf("%s out of %d candidates, by %d trials each%s",
				program.Settings, len(p.Candidates), p.Runs, best.EdgeNote())
		}
	}
	return t
}

// bestOf returns the best candidate. One that has failed in any trial comes last.
func bestOf(p tuning.Problem, outcomes []harness.Rows) tuning.Row {
	var rows []tuning.Row
	for i, c := range p.Candidates {
		scores := slices.Repeat([]tuning.Score{{Loss: math.NaN(), Objective: math.NaN()}}, p.Runs)
		for run := range scores {
			for _, cells := range outcomes[i*p.Runs+run]["tuning"] {
				scores[run] = tuning.Score{Loss: results.Parse(cells[0]), Objective: results.Parse(cells[1])}
			}
		}
		rows = append(rows, p.Row(c, scores))
	}
	return p.Choose(rows)
}

// TuningNotes returns a sentence on each choice, for a report.
func (s *Selection) TuningNotes() (notes []string) {
	for _, key := range slices.Sorted(maps.Keys(s.TunedExternal)) {
		notes = append(notes, fmt.Sprintf("For %s, tuning chose %s.", key, s.TunedExternal[key]))
	}
	return notes
}
