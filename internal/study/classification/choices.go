package classification

import (
	"cmp"
	"context"
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// Choices gives each method its settings: those that tuning chose, with any changes that flags ask for.
type Choices struct {
	// TuningFile is the name of the user's tuning table, or empty for the committed one.
	TuningFile string `json:",omitzero"`
	// These replace direct search's settings, unless they are zero.
	Pairs, MaxPairs, MaxUpdates int     `json:",omitzero"`
	MaxStep, Forcing            float64 `json:",omitzero"`
	Dense                       bool    `json:",omitzero"`
	// Chosen records the outcome, by protocol, method and λ.
	Chosen map[string]Choice `json:",omitzero"`

	tuningPath string
	table      *tuning.Table
}

// Choice is a method's settings.
type Choice struct {
	Settings json.RawMessage
	// Untuned is set if the tuning table has no row for the method.
	Untuned bool `json:",omitzero"`
	// AtEdge names the settings that lie at an end of the method's list of candidates.
	AtEdge string `json:",omitzero"`
}

// mostPairs keeps the directions of a poll, which are all held at once, within a small machine's memory.
const mostPairs = 10_000

func (c *Choices) flags(f *cli.Flags) {
	f.Under(cli.Method)
	f.Func("tuning", "`file` of settings that cmd/tune has written (default: those for the paper's table)",
		func(path string) error {
			c.tuningPath = path
			c.TuningFile = filepath.Base(path)
			return nil
		})
	f.Count(&c.Pairs, "pairs", 1, "pairs of directions in a poll for the weights (default: as tuned)")
	f.Count(&c.MaxPairs, "p-pairs", 1, "pairs of directions in a poll for p (default 16)")
	f.Limit("pairs", mostPairs)
	f.Limit("p-pairs", mostPairs)
	f.Count(&c.MaxUpdates, "max-updates", 1, "polls for p in an epoch of direct search (default 10)")
	f.Number(&c.MaxStep, "max-step", "largest step for the weights (default: as tuned)")
	f.Number(&c.Forcing, "forcing", "forcing constant c for the weights (default: as tuned)")
	f.BoolVar(&c.Dense, "dense", false, "move all weights in each direction, not one unit")
}

// Tuning returns the tuning table in use.
func (c *Choices) Tuning() (tuning.Table, error) {
	if c.table == nil {
		table, err := tuning.Open("classifier", c.tuningPath)
		if err != nil {
			return table, err
		}
		c.table = &table
	}
	return *c.table, nil
}

// Choose returns a method's settings for a goal, at the tuned λ that is nearest to the given one.
func (c *Choices) Choose(
	goal tuning.Goal, p classifier.Protocol, m methods.Method, lambda float64,
) (methods.Solver, error) {
	table, err := c.Tuning()
	if err != nil {
		return nil, err
	}
	key := tuning.Key{Problem: p.Name, Method: m.Name, Lambda: lambda}
	settings, row, err := table.Choose(key, goal, m, classifier.Traits)
	if err != nil {
		return nil, err
	}
	c.Override(settings)
	if c.Chosen == nil {
		c.Chosen = map[string]Choice{}
	}
	name := choiceName(p, m.Name, lambda)
	if goal == tuning.LeastObjective {
		name += " for the objective"
	}
	c.Chosen[name] = Choice{json.RawMessage(methods.Encode(settings)), row.Method == "", row.AtEdge}
	return settings, nil
}

// Override applies the flags that replace direct search's settings.
func (c *Choices) Override(settings methods.Solver) {
	s, ok := settings.(*methods.DirectSearch)
	if !ok {
		return
	}
	s.Min.Pairs = cmp.Or(c.Pairs, s.Min.Pairs)
	s.Min.Step = cmp.Or(c.MaxStep, s.Min.Step)
	s.Min.Forcing = cmp.Or(c.Forcing, s.Min.Forcing)
	s.Min.Dense = s.Min.Dense || c.Dense
	s.Max.Pairs = cmp.Or(c.MaxPairs, s.Max.Pairs)
	s.Max.Polls = cmp.Or(c.MaxUpdates, s.Max.Polls)
}

// Method returns a method, whose label says so if it has run without tuning under a protocol.
func (s *Study) Method(name string, p classifier.Protocol) methods.Method {
	untuned := false
	for key, choice := range s.Chosen {
		untuned = untuned || choice.Untuned && strings.HasPrefix(key, p.Name+" "+name+" ")
	}
	return s.Named(name).Marked(untuned)
}

func choiceName(p classifier.Protocol, method string, lambda float64) string {
	return p.Name + " " + method + " " + results.Number(lambda)
}

// Rate returns the one out of some rates that is nearest to GDA's tuned rate.
func (c *Choices) Rate(p classifier.Protocol, lambda float64, rates []float64) float64 {
	name := choiceName(p, methods.PaperGDA, lambda)
	if _, ok := c.Chosen[name]; !ok { // as in tables from a release that recorded nothing
		_, _ = c.Choose(tuning.BestLoss, p, methods.Named(methods.PaperGDA), lambda) // the table has been read before
	}
	var tuned methods.GDA
	_ = json.Unmarshal(c.Chosen[name].Settings, &tuned) // Choose has written it
	return rates[tuning.Nearest(rates, tuned.Min.Rate)]
}

// TuningFolds is the number of validation folds that score a candidate under the study's own protocols,
// and FewTuningFolds under the others and within a reading.
const (
	TuningFolds    = 5
	FewTuningFolds = 2
)

// TuningProblem returns a method's candidates in one game. Each is scored by its error and
// its objective on the first folds of a split, which must be one for validation.
func TuningProblem(
	split classifier.Split, p classifier.Protocol, lambda float64, m methods.Method, folds int,
) tuning.Problem {
	trial := func(ctx context.Context, settings methods.Solver, run int) (tuning.Score, error) {
		key := []string{p.Name, m.Name, results.Number(lambda), results.Int(run)}
		task := split.Task(p, lambda, 0, run%split.Folds, key)
		outcome, err := classifier.Train(ctx, task, split.LimitOf(m), settings)
		return tuning.Score{Loss: outcome.Test.All, Objective: outcome.Objective}, err
	}
	return tuning.Problem{
		Key:        tuning.Key{Problem: p.Name, Method: m.Name, Lambda: lambda},
		Candidates: tuning.Listed(m, classifier.Traits, trial), Runs: min(folds, split.Folds),
	}
}

// Contenders are the paper's two methods for the classifier.
var Contenders = []string{methods.DS, methods.PaperGDA}

// LadderMethods are the methods that run on every step of the ladder.
var LadderMethods = []string{methods.DS, methods.PaperGDA, methods.Adam}

// LambdasOf returns the values of λ at which a method is tuned and replicated under a
// protocol: all for the paper's two methods, and the middle one or none for the others.
func LambdasOf(p classifier.Protocol, m methods.Method) []float64 {
	var runs bool
	switch {
	case slices.Contains(Contenders, m.Name):
		return p.Lambdas
	case len(m.Only) == 0, m.Name == methods.Adam: // a method that was asked for, or our best baseline
		runs = true
	case p.Loss == nn.Clamped:
		runs = m.InPaper() || m.Name == methods.EqualGDA
	case p.Convex != 0:
		runs = m.Role == methods.Ours || m.Role == methods.Control
	default:
		runs = !m.InPaper()
	}
	if !runs {
		return nil
	}
	return []float64{p.Middle()}
}
