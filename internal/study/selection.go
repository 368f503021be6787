package study

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/methods/external"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// Selection is the methods that an experiment runs, and what flags say of their hyperparameters.
type Selection struct {
	// Methods is empty unless a flag has chosen them.
	Methods []string `json:",omitzero"`
	// External holds the command of each method that is a program of the user's.
	External map[string]string `json:",omitzero"`
	// Patience is how long a program of the user's may be silent.
	Patience time.Duration `json:"-"`
	// TuningFile is the name of the user's tuning table.
	TuningFile string            `json:",omitzero"`
	Overrides  methods.Overrides `json:",omitzero"`

	experiment string
	offered    []methods.Oracle
	programs   map[string]func(methods.Traits) []methods.Solver
	tuning     tuning.Table
}

// Select returns the usual methods of an experiment whose games offer some oracles.
func Select(experiment string, offered ...methods.Oracle) Selection {
	return Selection{experiment: experiment, offered: offered, Patience: external.Patience}
}

// Offer changes the oracles, for a command whose game depends on its flags.
func (s *Selection) Offer(offered ...methods.Oracle) { s.offered = offered }

// Flags binds the choice of methods to flags.
func (s *Selection) Flags(f *cli.Flags) {
	f.Names(&s.Methods, "methods", fmt.Sprintf("methods to run, out of %s (default %s)",
		strings.Join(methods.Offering(s.offered...), ", "), strings.Join(s.usual(), ",")))
	s.ExternalFlags(f)
}

// ExternalFlags adds the flags for methods that are programs of the user's.
func (s *Selection) ExternalFlags(f *cli.Flags) {
	f.Func("external", "add a method that is a program, as `NAME=COMMAND`, such as 'mine=python3 mine.py'", s.add)
	f.DurationVar(&s.Patience, "external-timeout", s.Patience, "`time` after which a silent program counts as hung")
}

// TuningFlag adds the flag for a user's tuning table.
func (s *Selection) TuningFlag(f *cli.Flags) {
	f.Func("tuning", "`file` of hyperparameters that cmd/tune has written", func(path string) error {
		text, err := os.ReadFile(path)
		if err == nil {
			s.tuning, err = tuning.Decode(text)
		}
		if err != nil {
			return fmt.Errorf("%w; name a file that cmd/tune has written", err)
		}
		s.TuningFile = filepath.Base(path)
		return nil
	})
}

// mostPairs keeps the directions of a poll, which are all held at once, within a small machine's memory.
const mostPairs = 1000

// SearchFlags adds a flag for each symbol of the paper's algorithms. The players have the given names.
func (s *Selection) SearchFlags(f *cli.Flags, x, y string) {
	const tuned = " (default: as tuned)"
	o := &s.Overrides
	f.Under(cli.Method)
	f.Number(&o.Min.Step, "max-step", "largest step size σ_max for "+x+tuned)
	f.Number(&o.Min.First, "step", "first step size σ₀ for "+x+" (default: σ_max)")
	f.Number(&o.Min.Forcing, "forcing", "forcing constant c for "+x+tuned)
	f.Count(&o.Min.Pairs, "pairs", 1, "pairs of directions in a poll for "+x+tuned)
	f.Number(&o.Max.Step, "y-max-step", "largest step size σ_max for "+y+tuned)
	f.Number(&o.Max.Forcing, "y-forcing", "forcing constant c for "+y+tuned)
	f.Count(&o.Max.Polls, "max-updates", 1, "polls for "+y+" in an epoch of direct search"+tuned)
	f.Number(&o.Gamma, "gamma", "factor γ > 1 by which a step size grows and shrinks"+tuned)
	f.Limit("pairs", mostPairs)
}

var plainName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_.+-]*$`)

// SplitCommand takes the value of a flag apart that names a program.
func SplitCommand(text string) (name, command string, _ error) {
	name, command, _ = strings.Cut(text, "=")
	if !plainName.MatchString(name) || strings.TrimSpace(command) == "" {
		return "", "", errors.New(
			"give NAME=COMMAND, with a name of letters, digits and dashes, such as 'mine=python3 mine.py'")
	}
	return name, command, nil
}

func (s *Selection) add(text string) error {
	name, command, err := SplitCommand(text)
	switch {
	case err != nil:
		return err
	case methods.Named(name).Role != methods.User:
		return fmt.Errorf("%s is one of our methods; choose another name", name)
	case s.External == nil:
		s.External = map[string]string{}
	}
	s.External[name] = command
	return nil
}

// Check refuses a method that the experiment cannot run. It asks each external one for its candidates.
func (s *Selection) Check() error {
	switch {
	case s.Patience <= 0:
		return fmt.Errorf("-external-timeout is %v; give a positive time, such as 5m", s.Patience)
	case s.Overrides.Gamma != 0 && s.Overrides.Gamma <= 1:
		return fmt.Errorf("-gamma is %v; give a number above 1", s.Overrides.Gamma)
	}
	known := methods.Offering(s.offered...)
	for _, name := range s.Methods {
		if !slices.Contains(known, name) && s.External[name] == "" {
			return fmt.Errorf("-methods has %q; choose from %s", name, strings.Join(known, ", "))
		}
	}
	s.programs = map[string]func(methods.Traits) []methods.Solver{}
	for _, name := range slices.Sorted(maps.Keys(s.External)) {
		candidates, err := external.Candidates(s.External[name], s.Patience)
		if err != nil {
			return fmt.Errorf("-external %s: %w", name, err)
		}
		s.programs[name] = candidates
	}
	return nil
}

func (s *Selection) usual() []string { return methods.Joining(s.experiment, s.offered...) }

// All returns the methods to run.
func (s *Selection) All() []methods.Method { return s.AllOr(s.usual()) }

// AllOr is All with other methods for the case that no flag has chosen any.
func (s *Selection) AllOr(names []string) (all []methods.Method) {
	if s.Methods != nil {
		names = s.Methods
	}
	for _, name := range names {
		if s.External[name] == "" {
			all = append(all, methods.Named(name))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.External)) {
		m := methods.Named(name)
		m.Candidates = s.programs[name]
		if slices.Contains(s.offered, methods.Gradients) {
			m.Needs = methods.Gradients
		}
		all = append(all, m)
	}
	return all
}

// Among returns those of some methods that are to run.
func (s *Selection) Among(names ...string) []methods.Method {
	return slices.DeleteFunc(s.All(), func(m methods.Method) bool { return !slices.Contains(names, m.Name) })
}

// OwnTuning returns the user's tuning table, if there is one.
func (s *Selection) OwnTuning() tuning.Table { return s.tuning }

// Tuned gives a series the hyperparameters that tuning chooses in a problem, with any that flags replace.
func (s *Selection) Tuned(series Series, p tuning.Problem, choices tuning.Choices) Series {
	series.Problem = &p
	series.Solver = s.Overrides.Apply(p.Method, choices.Of(p))
	return series
}
