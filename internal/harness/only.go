package harness

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
)

// selection is the flag -only: conditions that a run must all meet.
type selection []condition

type condition struct {
	column  string
	values  []string
	negated bool
}

func (s *selection) String() string {
	var parts []string
	for _, c := range *s {
		sign := "="
		if c.negated {
			sign = "!="
		}
		parts = append(parts, c.column+sign+strings.Join(c.values, "|"))
	}
	return strings.Join(parts, ",")
}

// Set adds conditions. A column that is named twice may have either value.
func (s *selection) Set(text string) error {
	for part := range strings.SplitSeq(text, ",") {
		name, values, ok := strings.Cut(part, "=")
		if !ok {
			return errors.New("give key=value, such as method=ds")
		}
		c := condition{values: strings.Split(strings.TrimSpace(values), "|")}
		c.column, c.negated = strings.CutSuffix(strings.TrimSpace(name), "!")
		i := slices.IndexFunc(*s, func(d condition) bool { return d.column == c.column && d.negated == c.negated })
		if i >= 0 {
			(*s)[i].values = append((*s)[i].values, c.values...)
		} else {
			*s = append(*s, c)
		}
	}
	return nil
}

// same compares two cells, as numbers if they are.
func same(a, b string) bool { return a == b || results.Parse(a) == results.Parse(b) }

func (c condition) admits(key plan.Key) bool {
	matches := func(v string) bool { return same(v, key.Get(c.column)) }
	return c.negated != (key.Has(c.column) && slices.ContainsFunc(c.values, matches))
}

// check makes sure that some run has each column and value, to catch slips.
func (c condition) check(runs iter.Seq[run]) error {
	var columns, values []string
	seen := map[string]bool{}
	for r := range runs {
		for pair := range slices.Chunk(r.key, 2) {
			if !slices.Contains(columns, pair[0]) {
				columns = append(columns, pair[0])
			}
			if pair[0] == c.column && !seen[pair[1]] {
				seen[pair[1]], values = true, append(values, pair[1])
			}
		}
	}
	if len(values) == 0 {
		return fmt.Errorf("-only: there is no key column %q; use %s", c.column, strings.Join(columns, ", "))
	}
	for _, want := range c.values {
		if !slices.ContainsFunc(values, func(v string) bool { return same(v, want) }) {
			const most = 30
			return fmt.Errorf("-only: no run has %s=%s; the values include %q",
				c.column, want, values[:min(len(values), most)])
		}
	}
	return nil
}

// admits reports whether a run is selected.
func (s selection) admits(key plan.Key) bool {
	return !slices.ContainsFunc(s, func(c condition) bool { return !c.admits(key) })
}

// without drops the conditions on a column.
func (s selection) without(column string) selection {
	return slices.DeleteFunc(slices.Clone(s), func(c condition) bool { return c.column == column })
}
