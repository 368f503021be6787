package main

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

// variable is one range of -x-bounds or -y-bounds.
type variable struct {
	name         string // or empty
	lower, upper float64
	kind         solver.Kind
}

// variables is one player's ranges and start.
type variables struct {
	player string // x or y
	all    []variable
	start  []float64
	given  bool // whether the user chose the start
}

var (
	kindSuffixes = [...]string{solver.Real: "", solver.Integer: ":int", solver.Logarithmic: ":log"}
	plainName    = regexp.MustCompile(`^[\pL_][\pL\d_.-]*$`)
)

// largestWhole is the size up to which every whole number is a float64.
const largestWhole = 1 << 53

// parseVariable reads [name=]lower:upper[:int|:log]. Its error is the fix.
func parseVariable(text string) (v variable, err error) {
	if name, rest, named := strings.Cut(text, "="); named {
		v.name, text = strings.TrimSpace(name), rest
		if !plainName.MatchString(v.name) {
			return v, errors.New("begin a name with a letter, and go on with letters, digits, dots, - or _")
		}
	}
	parts := strings.Split(text, ":")
	if len(parts) < 2 || len(parts) > 3 {
		return v, errors.New("write each range as lower:upper, with the smaller number first")
	}
	v.lower = number(parts[0], math.Inf(-1))
	v.upper = number(parts[1], math.Inf(1))
	if len(parts) == 3 {
		v.kind = solver.Kind(slices.Index(kindSuffixes[:], ":"+strings.TrimSpace(parts[2])))
	}
	whole := func(bound float64) bool { return bound == math.Round(bound) && math.Abs(bound) <= largestWhole }
	switch {
	case !(v.lower <= v.upper) || math.IsInf(v.lower, 1) || math.IsInf(v.upper, -1):
		return v, errors.New("write each range as lower:upper, with the smaller number first")
	case v.kind < 0:
		return v, errors.New("end a range with :int, with :log, or with its upper bound")
	case v.kind == solver.Integer && !(whole(v.lower) && whole(v.upper)):
		return v, errors.New("an int needs two bounds that are whole numbers, of at most 2^53")
	case v.kind == solver.Logarithmic && !(v.lower > 0 && portable.Finite(v.upper)):
		return v, errors.New("log needs two positive bounds")
	}
	return v, nil
}

// String is the variable's one standard spelling.
func (v variable) String() string {
	text := fmt.Sprintf("%v:%v%s", v.lower, v.upper, kindSuffixes[v.kind])
	if v.name != "" {
		return v.name + "=" + text
	}
	return text
}

// at returns the value that lies a share of the way through the range, which must be finite.
func (v variable) at(share float64) float64 {
	value := float64((1-share)*v.lower) + float64(share*v.upper)
	switch {
	case share == 0 || share == 1:
	case v.kind == solver.Logarithmic:
		value = portable.Exp(float64((1-share)*portable.Log(v.lower)) + float64(share*portable.Log(v.upper)))
	case v.kind == solver.Integer:
		value = math.Round(value)
	}
	return min(max(value, v.lower), v.upper)
}

func (v variable) centre() float64 {
	if math.IsInf(v.lower, 0) || math.IsInf(v.upper, 0) {
		return min(max(0, v.lower), v.upper)
	}
	return v.at(0.5)
}

func (v variable) allows(value float64) bool {
	return portable.Finite(value) && value >= v.lower && value <= v.upper &&
		(v.kind != solver.Integer || value == math.Round(value))
}

// parseVariables reads a player's two flags. With neither, the player has no variables.
func parseVariables(player, ranges, start string) (variables, error) {
	vs := variables{player: player, given: start != ""}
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
		vs.all = append(vs.all, v)
		vs.start = append(vs.start, v.centre())
	}
	if !vs.given {
		return vs, nil
	}
	values := strings.Split(start, ",")
	if len(values) != len(vs.all) {
		return vs, fmt.Errorf("-%s0 has %d values, but -%[1]s-bounds has %[3]d ranges; make them agree",
			player, len(values), len(vs.all))
	}
	for i, text := range values {
		vs.start[i] = number(text, math.NaN())
		if !vs.all[i].allows(vs.start[i]) {
			return vs, fmt.Errorf("-%s0 has %q; give a finite number within its bounds, %v", player, text, vs.all[i])
		}
	}
	return vs, nil
}

// spelled returns the two flags in their standard spelling.
func (vs variables) spelled() (ranges, start string) {
	var allRanges, starts []string
	for i, v := range vs.all {
		allRanges = append(allRanges, v.String())
		if vs.given {
			starts = append(starts, fmt.Sprint(vs.start[i]))
		}
	}
	return strings.Join(allRanges, ","), strings.Join(starts, ",")
}

func (vs variables) bounds() (b solver.Bounds) {
	for _, v := range vs.all {
		b.Lower = append(b.Lower, v.lower)
		b.Upper = append(b.Upper, v.upper)
	}
	return b
}

func (vs variables) kinds() (kinds []solver.Kind) {
	for _, v := range vs.all {
		kinds = append(kinds, v.kind)
	}
	return kinds
}

func (vs variables) allReal() bool {
	return !slices.ContainsFunc(vs.all, func(v variable) bool { return v.kind != solver.Real })
}

func (vs variables) named() bool {
	return slices.ContainsFunc(vs.all, func(v variable) bool { return v.name != "" })
}

// names calls a variable that has no name by its place, as x1.
func (vs variables) names() (names []string) {
	for i, v := range vs.all {
		names = append(names, cmp.Or(v.name, vs.player+strconv.Itoa(i+1)))
	}
	return names
}

// contains reports whether each of another's ranges lies within one's own, and is of the same kind.
func (vs variables) contains(other variables) bool {
	return slices.EqualFunc(vs.all, other.all, func(own, theirs variable) bool {
		return own.kind == theirs.kind && own.lower <= theirs.lower && theirs.upper <= own.upper
	})
}

// redraw picks another start, unless the user has chosen one.
func (vs *variables) redraw(random *rng.Source) {
	if vs.given || len(vs.all) == 0 {
		return
	}
	box := localsearch.NewBox(vs.start, func(i int) (lower, upper float64) { return vs.all[i].lower, vs.all[i].upper })
	vs.start = box.Random(vs.start, 1, false, random)
	for i, v := range vs.all {
		if v.kind != solver.Real {
			vs.start[i] = v.at(random.Float64())
		}
	}
}

// number returns the value of text, which is NaN if it is no number.
func number(text string, ifEmpty float64) float64 {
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
