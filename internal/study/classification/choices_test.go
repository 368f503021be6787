package classification

import (
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report/results"
)

func TestFlagsReplaceTheTunedSettings(t *testing.T) {
	s := NewStudy("robust")
	f := cli.New("robust")
	s.Flags(f)
	args := "-dense -pairs 2 -p-pairs 3 -max-updates 4 -max-step 5 -forcing 6"
	if err := f.Parse(strings.Fields(args), cli.Help{}, io.Discard); err != nil {
		t.Fatal(err)
	}
	chosen, err := s.Choose(s.Protocols[0], "ds", 0.05)
	if err != nil {
		t.Fatal(err)
	}
	ds := chosen.(*methods.DirectSearch)
	got := fmt.Sprint(ds.Min.Dense, ds.Min.Pairs, ds.Max.Pairs, ds.Max.Polls, ds.Min.Step, ds.Min.Forcing)
	if got != "true 2 3 4 5 6" {
		t.Errorf("got %s", got)
	}
}

func TestEachGoalHasTheCandidateThatIsBestAtIt(t *testing.T) {
	s := NewStudy("robust")
	table, err := s.Tuning()
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range s.Protocols {
		own := table.Where("protocol", p.Name, "method", "ds", "lambda", results.Number(p.Middle()))
		for goal, column := range map[Goal]string{LeastError: "error", LeastObjective: "objective"} {
			chosen, err := s.ChooseFor(goal, p, "ds", 1.1*p.Middle())
			got := own.Where("settings", methods.Encode(chosen)).Floats(column)
			if err != nil || !slices.Equal(got, []float64{slices.Min(own.Floats(column))}) {
				t.Errorf("%s: the chosen %s is %v, out of %v; %v", p.Name, column, got, own.Floats(column), err)
			}
		}
	}
}

func TestTheLadderChangesOneSettingAtATime(t *testing.T) {
	s := NewStudy("replication")
	steps := map[string]Protocol{}
	for _, step := range s.Ladder() {
		steps[step.Name] = step.Protocol
		from, changes := steps[step.From], 0
		for _, changed := range []bool{
			from.Standardize != step.Standardize, from.Mean != step.Mean, !slices.Equal(from.Lambdas, step.Lambdas),
			from.Initial != step.Initial, from.Slope != step.Slope,
		} {
			if changed {
				changes++
			}
		}
		if step.From != "" && changes != 1 {
			t.Errorf("%s differs from %s in %d settings", step.Name, step.From, changes)
		}
	}
	for _, p := range s.Protocols {
		if !reflect.DeepEqual(steps[p.Name], p) {
			t.Errorf("the ladder has %+v, and never meets %+v", steps[p.Name], p)
		}
	}
	if printed := steps["printed"]; printed.Standardize || printed.Mean || printed.Initial != 0 {
		t.Errorf("printed is %+v", printed)
	}
}
