package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/journal"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/simulator"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/space"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/solver"
)

// output is what the command prints. A value that is not known is null.
type output struct {
	X     []float64 `json:"x"`
	Y     []float64 `json:"y"`
	Value *float64  `json:"value"`
	// XNames and YNames appear if any variable has a name.
	XNames []string `json:"x_names,omitempty"`
	YNames []string `json:"y_names,omitempty"`
	worstRow
	StdErr      *float64 `json:"std_err,omitempty"`
	Evaluations int      `json:"evaluations"`
	Status      string   `json:"status"`
	// Checked is whether the worst case of X was searched for.
	Checked  bool `json:"checked"`
	Failures int  `json:"failures"`
	// Coverage says how finely the global method has covered y.
	Coverage *coverage `json:"coverage,omitempty"`
	// Feasible and Constraints appear with -constraints.
	Feasible    *bool        `json:"feasible,omitempty"`
	Constraints []constraint `json:"constraints,omitempty"`
	// Unsafe is set if no design was found without an infinite case. FiniteValue is then X's worst finite one.
	Unsafe      bool     `json:"unsafe,omitempty"`
	FiniteValue *float64 `json:"finite_value,omitempty"`
	// Warnings say why the answer may not be what it seems.
	Warnings []string `json:"warnings,omitempty"`
}

// noEquilibrium is the status of a direct search that has found none.
const noEquilibrium = "no_equilibrium"

type coverage struct {
	Tried int     `json:"tried"`
	Gap   float64 `json:"gap"`
}

// worstRow is a row of -y-cases, counted from 1, with its text.
type worstRow struct {
	Case     int    `json:"case,omitempty"`
	CaseName string `json:"case_name,omitempty"`
}

// constraint is the worst case of one.
type constraint struct {
	Value *float64  `json:"value"`
	Y     []float64 `json:"y"`
	worstRow
}

func rowOf(l space.Cases, y []float64) worstRow {
	place := l.Place(y)
	if place < 0 {
		return worstRow{}
	}
	return worstRow{l.Origins[place], l.Labels[place]}
}

func newOutput(r solver.Result, m *model, notes ...string) output {
	o := m.options
	out := output{
		X: r.X, Y: r.Y, Value: known(r.Value), worstRow: rowOf(o.cases, r.Y),
		Evaluations: m.progress.Count(), Status: r.Status.String(), Checked: r.Checked, Failures: m.progress.Failures(),
		Unsafe: r.Unsafe,
	}
	if r.X == nil {
		return output{}
	}
	if r.Circling || r.Diverging || r.Stalled {
		out.Status = noEquilibrium
	}
	if o.x.Named() || o.y.Named() || o.cases.Rows != nil {
		out.XNames = o.program.Names.X
		out.YNames = o.program.Names.Y
	}
	if o.Noisy {
		out.StdErr = known(r.StdErr)
	}
	if o.Method == journal.Global {
		out.Coverage = (*coverage)(&r.Coverage)
	}
	if r.Unsafe {
		out.FiniteValue = known(r.FiniteValue)
	}
	if o.Constraints > 0 {
		out.Feasible = &r.Feasible
	}
	for _, c := range r.Constraints {
		out.Constraints = append(out.Constraints, constraint{known(c.Value), c.Y, rowOf(o.cases, c.Y)})
	}
	all := slices.Concat(notes, warnings(r, o), []string{m.progress.Warning()})
	out.Warnings = slices.DeleteFunc(all, func(text string) bool { return text == "" })
	return out
}

func warnings(r solver.Result, o options) (all []string) {
	advice := "try -method global, since the game may have none"
	if o.Forcing != 0 {
		advice = "leave out -forcing, or raise it"
	}
	if o.Variant == "" {
		advice += ", or try -variant momentum or -variant optimistic (the methods ds-momentum and ds-optimistic)"
	}
	if r.Stalled {
		all = append(all, "the search has stalled in the noise, so x may be far from an equilibrium, and the "+
			"value is no worst case; raise -budget or -step, and leave out any -forcing, -samples and -directions")
	}
	ranOut := r.Status == solver.BudgetSpent || r.Status == solver.TimeLimit || r.Status == solver.Stalled
	unmoved := slices.Equal(r.X, o.x.Start) && !o.check && ranOut
	if o.Method == journal.Global && unmoved && r.Feasible && !r.Flat {
		all = append(all, "the start was never improved; unless it is already the best design, the budget ran out "+
			"before a better one had stood its check, so raise -budget")
	}
	if r.Circling {
		all = append(all,
			"a player can still gain by a small move, so this is no equilibrium; raise -budget, or "+advice)
	}
	if r.Diverging {
		all = append(all, "the players are diverging, so this is no equilibrium; give bounds, and "+advice)
	}
	if r.Unsafe {
		all = append(all,
			"no safe design was found, though one may exist: each that was tried has a case with the value +Inf; "+
				"x is the best by its finite values")
	}
	if !r.Unsafe && !r.Feasible && o.Constraints > 0 {
		all = append(all, infeasibleWarning(r, o))
	}
	if o.Method == journal.Global && !r.Checked && !r.Unsafe && (r.Failed == nil || !r.Failed.Decisive) {
		all = append(all, uncheckedWarning(r, o))
	}
	if r.Failed != nil {
		all = append(all, "near this design the model fails for "+describeRegion(*r.Failed, o)+
			", so the worst case leaves that out; mend the model there, or let it print inf")
	}
	if r.Flat {
		all = append(all,
			"all values were equal, so the search had nothing to go by; check that the model uses its input, "+
				"and that the right number is read")
	}
	return all
}

// failureDecides is the error for a design that may have won only because the model fails for it.
func failureDecides(r solver.Result, o options) error {
	return unsound{fmt.Errorf("the design that seems best, %s, fails for %s, so its worst case is unknown; mend the "+
		"model there, let it print inf to rule such designs out, or give -failures skip to leave those cases out",
		simulator.Describe(o.program.Names.X, r.X), describeRegion(*r.Failed, o))}
}

func uncheckedWarning(r solver.Result, o options) string {
	warning := "the worst case of this design has not been checked, so the value may be far too low"
	if o.Constraints > 0 {
		warning += ", and a constraint may fail"
	}
	if o.cases.Rows != nil && len(o.y.All) > 0 {
		warning += "; the range of y has not been searched in each case"
	}
	if r.CheckNeeds > 0 {
		warning += fmt.Sprintf("; a check needs about %d more evaluations", r.CheckNeeds)
	}
	return warning
}

func infeasibleWarning(r solver.Result, o options) string {
	const hair = 1e-6 // a violation that may be the rounding of an equality
	var parts []string
	most := 0.0
	for k, c := range r.Constraints {
		if !(c.Value <= o.Tolerance) {
			most = max(most, c.Value)
			parts = append(parts,
				fmt.Sprintf("constraint %d is %.6g at %s", k+1, c.Value, simulator.Describe(o.program.Names.Y, c.Y)))
		}
	}
	if parts == nil {
		return "the noise leaves it open whether this design is feasible; raise -budget"
	}
	if most < hair {
		parts = append(parts, "if two constraints make an equality, give -tolerance, such as 1e-6")
	}
	if o.check {
		return "this design is infeasible: " + strings.Join(parts, "; ")
	}
	return "no feasible design was found, and x is the one that violates least: " + strings.Join(parts, "; ")
}

func describeRegion(region solver.Region, o options) string {
	var parts []string
	for i, lower := range region.Lower {
		parts = append(parts, fmt.Sprintf("%s from %.4g to %.4g", o.program.Names.Y[i], lower, region.Upper[i]))
	}
	switch origins := o.cases.Origins; {
	case origins == nil:
	case region.FirstCase == region.LastCase:
		parts = append(parts, fmt.Sprint("case ", origins[region.FirstCase]))
	default:
		parts = append(parts,
			fmt.Sprintf("some of the cases %d to %d", origins[region.FirstCase], origins[region.LastCase]))
	}
	return strings.Join(parts, " and ")
}

// known returns a number for JSON, or nil if it is not finite.
func known(v float64) *float64 {
	if portable.Finite(v) {
		return &v
	}
	return nil
}
