package simulator

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/space"
	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// slot is where a placeholder takes its value from.
type slot struct {
	player string // x, y or seed
	index  int
}

// Names holds the slot of each variable's name.
type Names struct {
	byName map[string]slot
	X, Y   []string // the names, in order
	// cased is the place in y from which on the variables come from a case.
	cased int
	text  []string // the columns of the cases that are no variables
}

var (
	braced  = regexp.MustCompile(`\{[^{}\n]+\}`)
	word    = regexp.MustCompile(`(?:^|[^$])(\{\pL[\pL\d_.-]*\})`) // a shell's ${name} is none
	byPlace = regexp.MustCompile(`^([xy])(\d+)$`)
)

// NewNames refuses names that a placeholder could not tell apart.
func NewNames(x, y space.Variables, cases space.Cases) (Names, error) {
	p := Names{
		byName: map[string]slot{"seed": {player: "seed"}},
		X:      x.Names(), Y: slices.Concat(y.Names(), cases.Names), cased: len(y.All), text: cases.TextColumns,
	}
	for _, s := range p.slots() {
		name := p.name(s)
		_, taken := p.byName[name]
		switch {
		case strings.ContainsAny(name, "{}"):
			return p, fmt.Errorf("the name %q has a brace; rename it", name)
		case name == "seed":
			return p, errors.New("the name seed is taken by {seed}; rename that variable")
		case taken:
			return p, fmt.Errorf("two variables have the name %q; rename one", name)
		}
		if place, ok := placeOf(name); ok && place != s && place.index >= 0 && place.index < len(p.of(place.player)) {
			return p, fmt.Errorf("the name %s already means variable %d of %s; rename it",
				name, place.index+1, place.player)
		}
		p.byName[name] = s
	}
	return p, nil
}

func (p Names) of(player string) []string {
	if player == "x" {
		return p.X
	}
	return p.Y
}

func (p Names) name(s slot) string { return p.of(s.player)[s.index] }

func (p Names) slots() (all []slot) {
	for _, player := range []string{"x", "y"} {
		for i := range p.of(player) {
			all = append(all, slot{player, i})
		}
	}
	return all
}

// placeOf reads a name such as x2.
func placeOf(name string) (slot, bool) {
	match := byPlace.FindStringSubmatch(name)
	if match == nil {
		return slot{}, false
	}
	place, _ := strconv.Atoi(match[2]) // one that overflows is out of range too
	return slot{match[1], place - 1}, true
}

// find returns the slot of a text in braces. A name outranks a place.
func (p Names) find(inBraces string) (slot, bool) {
	name := inBraces[1 : len(inBraces)-1]
	if s, ok := p.byName[name]; ok {
		return s, true
	}
	s, ok := placeOf(name)
	return s, ok && s.index >= 0 && s.index < len(p.of(s.player))
}

// Check makes sure that the command and the templates name every variable. One column of the cases is enough.
func (p Names) Check(command []string, templates []Template) error {
	texts := slices.Clone(command)
	for _, t := range templates {
		texts = append(texts, t.text)
	}
	used := map[slot]bool{}
	for i, text := range texts {
		for _, match := range braced.FindAllString(text, -1) {
			s, known := p.find(match)
			switch {
			case known:
				used[s] = true
			case s.player != "" && i < len(command): // a template's other braces are its own business
				return fmt.Errorf("the command has %s, but %s has %d variables, which count from 1",
					match, s.player, len(p.of(s.player)))
			case slices.Contains(p.text, match[1:len(match)-1]):
				return fmt.Errorf("%s is a column of text in -y-cases, and only numbers are filled in; "+
					"give it as a number", match)
			}
		}
	}
	fromCase := func(s slot) bool { return s.player == "y" && s.index >= p.cased }
	caseUsed := slices.ContainsFunc(p.slots(), func(s slot) bool { return fromCase(s) && used[s] })
	for _, s := range p.slots() {
		needed := !fromCase(s) || !caseUsed
		if needed && !used[s] {
			return fmt.Errorf("with -once the command gets its point from its arguments or a -template; "+
				"put {%s} among them", p.name(s))
		}
	}
	return nil
}

// fill replaces the placeholders in a text, and leaves all other braces as they are.
func (p Names) fill(text string, r Request) string {
	return braced.ReplaceAllStringFunc(text, func(match string) string {
		s, known := p.find(match)
		switch {
		case !known:
			return match
		case s.player == "seed":
			return strconv.FormatUint(r.Seed, 10)
		case s.player == "x":
			return formatNumber(r.X[s.index])
		}
		return formatNumber(r.Y[s.index])
	})
}

// formatNumber writes all digits, and a whole number with no point and no exponent.
func formatNumber(v float64) string {
	if v == math.Round(v) && math.Abs(v) <= space.LargestWhole {
		return strconv.FormatInt(int64(v), 10)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// Describe writes a point for a message.
func Describe(names []string, values []float64) string {
	var parts []string
	for i, v := range values {
		parts = append(parts, fmt.Sprintf("%s = %.6g", names[i], v))
	}
	return strings.Join(parts, ", ")
}

// Strangers returns a note on each placeholder that looks like a variable's, but names none.
func (p Names) Strangers(command []string, templates []Template) (notes []string) {
	const most = 5
	var seen []string
	for _, t := range append([]Template{{name: "the command", text: strings.Join(command, " ")}}, templates...) {
		for _, place := range word.FindAllStringSubmatchIndex(t.text, -1) {
			match := t.text[place[2]:place[3]]
			if _, known := p.find(match); !known && !slices.Contains(seen, match) && len(notes) < most {
				seen = append(seen, match)
				notes = append(notes,
					fmt.Sprintf("%s has %s, which names no variable and stays as it is; the variables are %s",
						t.name, match, datafile.List(slices.Concat(p.X, p.Y))))
			}
		}
	}
	return notes
}
