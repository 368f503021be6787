// Package study holds what the experiments share: here the choice of methods, and in the
// packages below it the settings, runs and reports of each kind of game.
package study

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/methods/external"
	"github.com/dsminmax/dsminmax/internal/palette"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// Selection is the methods that an experiment runs.
type Selection struct {
	Methods []string
	// External holds the command of each method that is a program of the user's.
	External map[string]string `json:",omitzero"`

	// TunedExternal records, by method and problem, what tuning chose among such a program's candidates.
	TunedExternal map[string]string `json:",omitempty"`

	offered  []methods.Oracle
	patience time.Duration
	programs map[string]func(methods.Traits) []methods.Solver
	tunings  map[tuning.Key]*Tuned
}

// Select returns the usual methods of an experiment that offers some oracles.
func Select(experiment string, offered ...methods.Oracle) Selection {
	return Selection{Methods: methods.Joining(experiment, offered...), offered: offered, patience: external.Patience}
}

var plainName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_.+-]*$`)

// Flags binds the selection to flags.
func (s *Selection) Flags(f *cli.Flags) {
	f.Names(&s.Methods, "methods", "methods to run, out of "+strings.Join(methods.Offering(s.offered...), ", "))
	f.Func("external", "add a method that is a program, as `NAME=COMMAND`, such as 'mine=python3 mine.py'", s.add)
	f.DurationVar(&s.patience, "external-timeout", s.patience, "`time` after which a silent program counts as hung")
}

func (s *Selection) add(text string) error {
	name, command, _ := strings.Cut(text, "=")
	switch {
	case !plainName.MatchString(name) || strings.TrimSpace(command) == "":
		return errors.New(
			"give NAME=COMMAND, with a name of letters, digits and dashes, such as 'mine=python3 mine.py'")
	case methods.IsBuiltIn(name):
		return fmt.Errorf("%s is one of our methods; choose another name", name)
	case s.External == nil:
		s.External = map[string]string{}
	}
	s.External[name] = command
	return nil
}

// Check refuses a method that the experiment cannot run, and adds the external ones to the list.
func (s *Selection) Check() error {
	if s.patience < 0 {
		return fmt.Errorf("-external-timeout is %v; give a positive time, such as 5m", s.patience)
	}
	s.programs = map[string]func(methods.Traits) []methods.Solver{}
	for _, name := range slices.Sorted(maps.Keys(s.External)) {
		candidates, err := external.Candidates(s.External[name], cmp.Or(s.patience, external.Patience))
		if err != nil {
			return fmt.Errorf("-external %s: %w", name, err)
		}
		s.programs[name] = candidates
		if !slices.Contains(s.Methods, name) {
			s.Methods = append(s.Methods, name)
		}
	}
	known := methods.Offering(s.offered...)
	for _, name := range s.Methods {
		if !slices.Contains(known, name) && !s.IsExternal(name) {
			return fmt.Errorf("-methods has %q; choose from %s", name, strings.Join(known, ", "))
		}
	}
	return nil
}

// IsExternal reports whether a method is a program of the user's.
func (s *Selection) IsExternal(name string) bool { return s.External[name] != "" }

// Named returns a method, ours or external.
func (s *Selection) Named(name string) methods.Method {
	m := methods.Named(name)
	place := slices.Index(slices.Sorted(maps.Keys(s.External)), name)
	if place < 0 {
		return m
	}
	m.Color, m.Candidates = palette.Users[place%len(palette.Users)], s.programs[name]
	if slices.Contains(s.offered, methods.Gradients) {
		m.Needs = methods.Gradients
	}
	return m
}

// Among returns those of some methods that are to run.
func (s *Selection) Among(names ...string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !slices.Contains(s.Methods, name) })
}
