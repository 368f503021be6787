// Package cli is the flags of the project's commands: their checked values, their
// groups in the help, and the advice for one that is mistyped.
package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"
)

// Group is a heading in the help.
type Group int

// The groups, in the order of the help.
const (
	What Group = iota
	Data
	Method
	Output
)

var headings = [...]string{What: "What to run", Data: "Your data", Method: "The method", Output: "Output"}

// Help is what stands above the flags.
type Help struct {
	Purpose, Usage string
	Examples       [2]string
}

// Flags is a set of flags in groups.
type Flags struct {
	*flag.FlagSet
	groups  map[string]Group
	current Group
}

// New returns an empty set. Its flags go under What until [Flags.Under] says otherwise.
func New(name string) *Flags {
	f := &Flags{FlagSet: flag.NewFlagSet(name, flag.ContinueOnError), groups: map[string]Group{}}
	f.SetOutput(io.Discard)
	return f
}

// Under puts the flags that are added from now on in a group.
func (f *Flags) Under(g Group) {
	f.VisitAll(func(one *flag.Flag) {
		if _, placed := f.groups[one.Name]; !placed {
			f.groups[one.Name] = f.current
		}
	})
	f.current = g
}

// Parse parses the arguments. For -h it writes the help to out, and returns [flag.ErrHelp].
func (f *Flags) Parse(args []string, help Help, out io.Writer) error {
	err := f.FlagSet.Parse(args)
	if errors.Is(err, flag.ErrHelp) {
		f.printHelp(help, out)
	}
	if err == nil {
		return nil
	}
	typed, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: -")
	if !unknown {
		return err
	}
	return fmt.Errorf("there is no flag -%s, and the nearest is -%s", typed, Nearest(typed, f.Defined()))
}

// Defined returns the names of the flags that have been added so far.
func (f *Flags) Defined() (names []string) {
	f.VisitAll(func(one *flag.Flag) { names = append(names, one.Name) })
	return names
}

func (f *Flags) printHelp(help Help, out io.Writer) {
	f.Under(f.current)
	fmt.Fprintf(out, "%s\n\nExamples:\n  %s\n  %s\n\nUsage: %s\n",
		help.Purpose, help.Examples[0], help.Examples[1], help.Usage)
	for g, heading := range headings {
		own := flag.NewFlagSet("", flag.ContinueOnError)
		count := 0
		f.VisitAll(func(one *flag.Flag) {
			if f.groups[one.Name] == Group(g) {
				own.Var(one.Value, one.Name, one.Usage)
				own.Lookup(one.Name).DefValue = one.DefValue
				count++
			}
		})
		if count > 0 {
			fmt.Fprintf(out, "\n%s:\n", heading)
			own.SetOutput(out)
			own.PrintDefaults()
		}
	}
}

// Nearest returns the name that takes the fewest edits to reach from a typed word.
// A name that the word starts, or that starts the word, counts as between one edit and two.
func Nearest(typed string, names []string) (nearest string) {
	const longest = 100 // bounds the work on a word that is no name at all
	typed = strings.ToLower(typed[:min(len(typed), longest)])
	least := 0
	for _, name := range names {
		lower := strings.ToLower(name)
		cost := 2 * edits(typed, lower)
		if min(len(typed), len(lower)) >= 3 && (strings.HasPrefix(lower, typed) || strings.HasPrefix(typed, lower)) {
			cost = min(cost, 3)
		}
		if nearest == "" || cost < least {
			nearest, least = name, cost
		}
	}
	return nearest
}

// edits counts the insertions, deletions, replacements and swaps that turn a into b.
func edits(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			if i == 0 || j == 0 {
				d[i][j] = i + j
				continue
			}
			replaced := d[i-1][j-1]
			if a[i-1] != b[j-1] {
				replaced++
			}
			d[i][j] = min(replaced, d[i-1][j]+1, d[i][j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				d[i][j] = min(d[i][j], d[i-2][j-2]+1)
			}
		}
	}
	return d[len(a)][len(b)]
}
