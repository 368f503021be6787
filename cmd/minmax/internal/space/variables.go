// Package space reads what a design and its adversary may be: ranges of variables, and a list of cases.
package space

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/worstcase/localsearch"
	"github.com/dsminmax/dsminmax/solver"
)

// Variable is one range of -x-bounds or -y-bounds.
type Variable struct {
	name         string // or empty
	Lower, Upper float64
	Kind         solver.Kind
}

// Variables is one player's ranges and start.
type Variables struct {
	player string // x or y
	All    []Variable
	Start  []float64
	Given  bool // whether the user chose the start
}

var (
	kindSuffixes = [...]string{solver.Real: "", solver.Integer: ":int", solver.Logarithmic: ":log"}
	plainName    = regexp.MustCompile(`^[\pL_][\pL\d_.-]*$`)
)

// LargestWhole is the size up to which every whole number is a float64.
const LargestWhole = 1 << 53

// parseVariable reads [name=]lower:upper[:int|:log]. Its error is the fix.
func parseVariable(text string) (v Variable, err error) {
	if name, rest, named := strings.Cut(text, "="); named {
		v.name, text = strings.TrimSpace(name), rest
		if !plainName.MatchString(v.name) {
			return v, errors.New("begin a name with a letter, and go on with letters, digits, dots, - or _")
		}
	}
	parts := strings.Split(text, ":")
	if slices.Contains(parts, "int") && slices.Contains(parts, "log") {
		return v, errors.New("int and log do not go together, since a step of one differs along a logarithm; " +
			"use :log, and round the value in the model")
	}
	if len(parts) < 2 || len(parts) > 3 {
		return v, errors.New("write each range as lower:upper, with the smaller number first")
	}
	v.Lower = Number(parts[0], math.Inf(-1))
	v.Upper = Number(parts[1], math.Inf(1))
	if len(parts) == 3 {
		v.Kind = solver.Kind(slices.Index(kindSuffixes[:], ":"+strings.TrimSpace(parts[2])))
	}
	whole := func(bound float64) bool { return bound == math.Round(bound) && math.Abs(bound) <= LargestWhole }
	switch {
	case !(v.Lower <= v.Upper) || math.IsInf(v.Lower, 1) || math.IsInf(v.Upper, -1):
		return v, errors.New("write each range as lower:upper, with the smaller number first")
	case v.Kind < 0:
		return v, errors.New("end a range with :int, with :log, or with its upper bound")
	case v.Kind == solver.Integer && !(whole(v.Lower) && whole(v.Upper)):
		return v, errors.New("an int needs two bounds that are whole numbers, of at most 2^53")
	case v.Kind == solver.Logarithmic && !(v.Lower > 0 && portable.Finite(v.Upper)):
		return v, errors.New("log needs two positive bounds")
	}
	return v, nil
}

// String is the variable's one standard spelling.
func (v Variable) String() string {
	text := fmt.Sprintf("%v:%v%s", v.Lower, v.Upper, kindSuffixes[v.Kind])
	if v.name != "" {
		return v.name + "=" + text
	}
	return text
}

// At returns the value that lies a share of the way through the range, which must be finite.
func (v Variable) At(share float64) float64 {
	value := float64((1-share)*v.Lower) + float64(share*v.Upper)
	switch {
	case share == 0 || share == 1:
	case v.Kind == solver.Logarithmic:
		value = portable.Exp(float64((1-share)*portable.Log(v.Lower)) + float64(share*portable.Log(v.Upper)))
	case v.Kind == solver.Integer:
		value = math.Round(value)
	}
	return min(max(value, v.Lower), v.Upper)
}

func (v Variable) centre() float64 {
	if math.IsInf(v.Lower, 0) || math.IsInf(v.Upper, 0) {
		return min(max(0, v.Lower), v.Upper)
	}
	return v.At(0.5)
}

func (v Variable) allows(value float64) bool {
	return portable.Finite(value) && value >= v.Lower && value <= v.Upper &&
		(v.Kind != solver.Integer || value == math.Round(value))
}

// Parse reads a player's two flags. With neither, the player has no variables.
func Parse(player, ranges, start string) (Variables, error) {
	vs := Variables{player: player, Given: start != ""}
	if ranges == "" && start == "" {
		return vs, nil
	}
	if ranges == "" {
		ranges = strings.Repeat(":,", strings.Count(start, ",")) + ":"
	}
	for text := range strings.SplitSeq(ranges, ",") {
		v, err := parseVariable(text)
		if err != nil {
			return vs, fmt.Errorf("-%s-bounds has %q; %w", player, text, err)
		}
		vs.All = append(vs.All, v)
		vs.Start = append(vs.Start, v.centre())
	}
	if !vs.Given {
		return vs, nil
	}
	values := strings.Split(start, ",")
	if len(values) != len(vs.All) {
		return vs, fmt.Errorf("-%s0 has %d values, but -%[1]s-bounds has %[3]d ranges; make them agree",
			player, len(values), len(vs.All))
	}
	for i, text := range values {
		vs.Start[i] = Number(text, math.NaN())
		if !vs.All[i].allows(vs.Start[i]) {
			return vs, fmt.Errorf("-%s0 has %q; give a finite number within its bounds, %v", player, text, vs.All[i])
		}
	}
	return vs, nil
}

// Spelled returns the two flags in their standard spelling.
func (vs Variables) Spelled() (ranges, start string) {
	var allRanges, starts []string
	for i, v := range vs.All {
		allRanges = append(allRanges, v.String())
		if vs.Given {
			starts = append(starts, fmt.Sprint(vs.Start[i]))
		}
	}
	return strings.Join(allRanges, ","), strings.Join(starts, ",")
}

// Bounds returns the ranges as the solver takes them.
func (vs Variables) Bounds() (b solver.Bounds) {
	for _, v := range vs.All {
		b.Lower = append(b.Lower, v.Lower)
		b.Upper = append(b.Upper, v.Upper)
	}
	return b
}

// Kinds returns the kind of each variable.
func (vs Variables) Kinds() (kinds []solver.Kind) {
	for _, v := range vs.All {
		kinds = append(kinds, v.Kind)
	}
	return kinds
}

// AllReal reports whether no variable is whole or logarithmic.
func (vs Variables) AllReal() bool {
	return !slices.ContainsFunc(vs.All, func(v Variable) bool { return v.Kind != solver.Real })
}

// Named reports whether the user has named any variable.
func (vs Variables) Named() bool {
	return slices.ContainsFunc(vs.All, func(v Variable) bool { return v.name != "" })
}

// Names calls a variable that has no name by its place, as x1.
func (vs Variables) Names() (names []string) {
	for i, v := range vs.All {
		names = append(names, cmp.Or(v.name, vs.player+strconv.Itoa(i+1)))
	}
	return names
}

// Contains reports whether each of another's ranges lies within one's own, and is of the same kind.
func (vs Variables) Contains(other Variables) bool {
	return slices.EqualFunc(vs.All, other.All, func(own, theirs Variable) bool {
		return own.Kind == theirs.Kind && own.Lower <= theirs.Lower && theirs.Upper <= own.Upper
	})
}

// Redraw picks another start, unless the user has chosen one.
func (vs *Variables) Redraw(random *rng.Source) {
	if !vs.Given {
		vs.Start = vs.Draw(random)
	}
}

// Draw returns a random point.
func (vs Variables) Draw(random *rng.Source) []float64 {
	if len(vs.All) == 0 {
		return nil
	}
	box := localsearch.NewBox(vs.Start, func(i int) (lower, upper float64) { return vs.All[i].Lower, vs.All[i].Upper })
	point := box.Random(vs.Start, 1, false, random)
	for i, v := range vs.All {
		if v.Kind != solver.Real {
			point[i] = v.At(random.Float64())
		}
	}
	return point
}

// Number returns the value of text, which is NaN if it is no number.
func Number(text string, ifEmpty float64) float64 {
	text = strings.TrimSpace(text)
	if text == "" {
		return ifEmpty
	}
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

// FirstStep is a quarter of the widest finite range, or 1 if there is none.
func (vs Variables) FirstStep() float64 {
	widest := 0.0
	for _, v := range vs.All {
		if width := v.Upper - v.Lower; portable.Finite(width) {
			widest = max(widest, width)
		}
	}
	return cmp.Or(widest/4, 1)
}

// Pinned returns the variables with each range narrowed to its start.
func (vs Variables) Pinned() Variables {
	vs.All = slices.Clone(vs.All)
	for i, start := range vs.Start {
		vs.All[i].Lower, vs.All[i].Upper = start, start
	}
	return vs
}
