package data

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

func where(columns []*column, keep func(*column) bool) []*column {
	return slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return !keep(c) })
}

func titles(columns []*column) string {
	var items []string
	for _, c := range columns {
		items = append(items, c.title)
	}
	return datafile.List(items)
}

// find returns the column that a flag names. A name outranks a number.
func (r *reading) find(flag, name string) (*column, error) {
	matches := where(r.all, func(c *column) bool { return c.name == name })
	if len(matches) == 0 {
		matches = where(r.all, func(c *column) bool { return fold(c.name) == fold(name) })
	}
	if n, err := strconv.Atoi(strings.TrimSpace(name)); len(matches) == 0 && err == nil && n >= 1 && n <= len(r.all) {
		matches = r.all[n-1 : n]
	}
	switch {
	case len(matches) == 0:
		return nil, fmt.Errorf("%s: there is no column %q; give a name or a number from 1 to %d: %s",
			flag, name, len(r.all), titles(r.all))
	case len(matches) > 1:
		return nil, fmt.Errorf("%s: %q could be %s; give its number", flag, name, titles(matches))
	}
	return matches[0], nil
}

// findAll returns the columns in a list, from which it removes the names that are wrong.
func (r *reading) findAll(flag string, names *[]string) (found []*column) {
	*names = slices.DeleteFunc(*names, func(name string) bool {
		c, err := r.find(flag, name)
		if err != nil {
			r.settle(err)
		} else {
			found = append(found, c)
		}
		return err != nil
	})
	return found
}

// reference returns how a flag can name a column: by its number, with a zero
// before it if another column has that number as its name.
func (r *reading) reference(c *column) string {
	name := strconv.Itoa(c.index + 1)
	for found, _ := r.find("", name); found != c; found, _ = r.find("", name) {
		name = "0" + name
	}
	return name
}

var plainName = regexp.MustCompile(`^[A-Za-z_][\w.-]*$`)

// readableReference is the column's name where a shell and a flag can take that as it is.
func (r *reading) readableReference(c *column) string {
	if found, _ := r.find("", c.name); found == c && plainName.MatchString(c.name) {
		return c.name
	}
	return r.reference(c)
}
