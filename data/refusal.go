package data

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// Refusal is the error for a table that cannot be used as it is. It holds every
// problem that was found, not only the first.
type Refusal struct {
	// Name is the file's name.
	Name string
	// Problems each name a cause and a fix, after a line number if there is one.
	Problems []string
	// Remedy, if options alone can settle the problems, is options that read the file.
	// Where there is a choice, it takes the likeliest.
	Remedy *Options
}

func (r *Refusal) Error() string {
	if len(r.Problems) == 1 {
		return r.Name + ": " + r.Problems[0]
	}
	return fmt.Sprintf("%s: there are %d problems:\n  - %s",
		r.Name, len(r.Problems), strings.Join(r.Problems, "\n  - "))
}

func (r *Refusal) add(err error) {
	text := err.Error()
	if e, ok := errors.AsType[*datafile.Error](err); ok && e.Line > 0 {
		text = fmt.Sprintf("line %d: %s", e.Line, e.Message)
	}
	if !slices.Contains(r.Problems, text) {
		r.Problems = append(r.Problems, text)
	}
}

// settle records a problem that the options now get past: the caller has changed them.
func (r *reading) settle(problem error) { r.refusal.add(problem) }

// block records a problem that only a change to the file can solve.
func (r *reading) block(problem error) {
	r.refusal.add(problem)
	r.blocked = true
}
