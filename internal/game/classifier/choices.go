package classifier

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/report/results"
)

// tuning is what "go run ./cmd/tune classifier" found on the paper's table.
//
//go:embed tuning.csv
var tuning []byte

// TuningColumns is the header of a tuning table, which has a row for each candidate.
// A table from an earlier release lacks the last three.
var TuningColumns = []string{
	"protocol", "method", "lambda", "candidate", "chosen", "error", "objective", "settings", "chosen_for_objective",
	"at_edge", "folds",
}

// Goal is the quantity for which settings are chosen.
type Goal string

// The goals, by their columns in a tuning table.
const (
	LeastError     Goal = "chosen"
	LeastObjective Goal = "chosen_for_objective"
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
}

// Choice is a method's settings, and their error on the validation folds, which is 1 if they were not tuned.
type Choice struct {
	Settings json.RawMessage
	Error    float64
	// Untuned is set if the tuning table has no row for the method.
	Untuned bool `json:",omitzero"`
	// AtEdge names the settings that lie at an end of the method's list of candidates.
	AtEdge string `json:",omitzero"`
}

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
	f.Count(&c.MaxUpdates, "max-updates", 1, "polls for p in an epoch of direct search (default 10)")
	f.Number(&c.MaxStep, "max-step", "largest step for the weights (default: as tuned)")
	f.Number(&c.Forcing, "forcing", "forcing constant c for the weights (default: as tuned)")
	f.BoolVar(&c.Dense, "dense", false, "move all weights in each direction, not one unit")
}

// Tuning returns the tuning table in use.
func (c *Choices) Tuning() (results.Table, error) {
	text := tuning
	var table results.Table
	var err error
	if c.tuningPath != "" {
		text, err = os.ReadFile(c.tuningPath)
	}
	if err == nil {
		table, err = results.Decode(text, TuningColumns, string(LeastObjective), "at_edge", "folds")
	}
	if err != nil {
		return table, fmt.Errorf("-tuning: %w; name a file that cmd/tune has written", err)
	}
	return table, nil
}

// Choose returns the settings with the least validation error.
func (c *Choices) Choose(p Protocol, method string, lambda float64) (methods.Solver, error) {
	return c.ChooseFor(LeastError, p, method, lambda)
}

// ChooseFor returns a method's settings for a goal, at the tuned λ that is nearest to
// the given one. A method that was never tuned has its first candidate.
func (c *Choices) ChooseFor(goal Goal, p Protocol, method string, lambda float64) (methods.Solver, error) {
	table, err := c.Tuning()
	if err != nil {
		return nil, err
	}
	m := methods.Named(method)
	settings := m.Candidates(Traits)[0]
	choice := Choice{Error: 1, Untuned: true}
	if own := table.Where("protocol", p.Name, "method", method); own.Len() > 0 {
		lambdas := own.Floats("lambda")
		own = own.Where("lambda", own.Strings("lambda")[Nearest(lambdas, lambda)])
		i := chosenRow(own, goal)
		settings, err = m.Decode([]byte(own.Strings("settings")[i]))
		if err != nil {
			return nil, err
		}
		choice = Choice{Error: 1, AtEdge: own.Strings("at_edge")[i]}
		if v := own.Floats("error")[i]; portable.Finite(v) {
			choice.Error = v
		}
	}
	if s, ok := settings.(*methods.DirectSearch); ok {
		c.override(s)
	}
	if c.Chosen == nil {
		c.Chosen = map[string]Choice{}
	}
	name := choiceName(p, method, lambda)
	if goal == LeastObjective {
		name += " for the objective"
	}
	choice.Settings = json.RawMessage(methods.Encode(settings))
	c.Chosen[name] = choice
	return settings, nil
}

// chosenRow returns the row that is marked for a goal. A table that marks none, as
// one from an earlier release, gives the row with the least objective.
func chosenRow(candidates results.Table, goal Goal) int {
	if i := slices.Index(candidates.Strings(string(goal)), "yes"); i >= 0 {
		return i
	}
	objectives := candidates.Floats("objective")
	best := 0
	for i, v := range objectives {
		if v < objectives[best] || math.IsNaN(objectives[best]) {
			best = i
		}
	}
	return best
}

// override applies the flags that replace direct search's settings.
func (c *Choices) override(s *methods.DirectSearch) {
	s.Min.Pairs = cmp.Or(c.Pairs, s.Min.Pairs)
	s.Min.Step = cmp.Or(c.MaxStep, s.Min.Step)
	s.Min.Forcing = cmp.Or(c.Forcing, s.Min.Forcing)
	s.Min.Dense = c.Dense
	s.Max.Pairs = cmp.Or(c.MaxPairs, s.Max.Pairs)
	s.Max.Polls = cmp.Or(c.MaxUpdates, s.Max.Polls)
}

// Method returns a method, whose label says so if it has run anywhere without tuning.
func (c *Choices) Method(name string) methods.Method {
	untuned := false
	for key, choice := range c.Chosen {
		untuned = untuned || choice.Untuned && strings.Contains(key, " "+name+" ")
	}
	return methods.Named(name).Marked(untuned)
}

func choiceName(p Protocol, method string, lambda float64) string {
	return p.Name + " " + method + " " + results.Number(lambda)
}

// Choice returns what Choose recorded. For tables from a release that recorded
// nothing, it chooses now.
func (c *Choices) Choice(p Protocol, method string, lambda float64) Choice {
	name := choiceName(p, method, lambda)
	if _, ok := c.Chosen[name]; !ok && methods.Named(method).Candidates != nil {
		_, _ = c.Choose(p, method, lambda) // the committed table is sound, and another has been read before
	}
	return c.Chosen[name]
}

// Rate returns the one out of some rates that is nearest to GDA's tuned rate.
func (c *Choices) Rate(p Protocol, lambda float64, rates []float64) float64 {
	var tuned methods.GDA
	_ = json.Unmarshal(c.Choice(p, "gda", lambda).Settings, &tuned) // Choose has written it
	return rates[Nearest(rates, tuned.Min.Rate)]
}

// Nearest returns the index of the positive value that is nearest to a target, by their ratio.
func Nearest(values []float64, target float64) (best int) {
	ratio := func(v float64) float64 { return max(v/target, target/v) }
	for i, v := range values {
		if ratio(v) < ratio(values[best]) {
			best = i
		}
	}
	return best
}
