package classification

import (
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

func TestFlagsReplaceTheTunedSettings(t *testing.T) {
	s := NewStudy("robust")
	f := cli.New("robust")
	s.Flags(f)
	args := "-dense -pairs 2 -p-pairs 3 -max-updates 4 -max-step 5 -forcing 6"
	if err := f.Parse(strings.Fields(args), cli.Help{}, io.Discard); err != nil {
		t.Fatal(err)
	}
	chosen, err := s.Choose(tuning.BestLoss, s.Protocols[0], methods.Named("ds"), 0.05)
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
	for _, p := range s.Protocols {
		rows := tuning.Committed("classifier").Of(tuning.Key{Problem: p.Name, Method: "ds", Lambda: p.Middle()})
		for goal, score := range map[tuning.Goal]func(tuning.Row) float64{
			tuning.BestLoss:       func(r tuning.Row) float64 { return r.Loss },
			tuning.LeastObjective: func(r tuning.Row) float64 { return r.Objective },
		} {
			chosen, err := s.Choose(goal, p, methods.Named("ds"), 1.1*p.Middle())
			i := slices.IndexFunc(rows, func(r tuning.Row) bool { return r.Settings == methods.Encode(chosen) })
			if err != nil || i < 0 ||
				slices.ContainsFunc(rows, func(r tuning.Row) bool { return score(r) < score(rows[i]) }) {
				t.Errorf("%s: goal %d has candidate %d; %v", p.Name, goal, i, err)
			}
		}
	}
}

func TestTheLadderChangesOneSettingAtATime(t *testing.T) {
	s := NewStudy("replication")
	steps := append(s.Ladder(), classifier.Raw())
	for i, step := range steps[1:] {
		if !slices.ContainsFunc(steps[:i+1], func(from classifier.Protocol) bool { return changes(from, step) <= 1 }) {
			t.Errorf("%s is more than one change away from every earlier step", step.Name)
		}
	}
}

// changes counts the fields in which two protocols differ, apart from their names.
func changes(a, b classifier.Protocol) (n int) {
	a.Name = b.Name
	for field, value := range reflect.ValueOf(a).Fields() {
		if !reflect.DeepEqual(value.Interface(), reflect.ValueOf(b).FieldByIndex(field.Index).Interface()) {
			n++
		}
	}
	return n
}

func TestTheSampleOfReadingsIsBalanced(t *testing.T) {
	sample, names := Sample(), map[string]bool{}
	for i, setting := range Settings {
		counts := map[string]int{}
		for _, r := range sample {
			counts[r.Values[i]]++
			names[r.Name()] = true
		}
		for _, value := range setting.Values {
			if counts[value]*len(setting.Values) != len(sample) {
				t.Errorf("%s has the counts %v", setting.Column, counts)
			}
		}
	}
	if len(names) != 48 {
		t.Errorf("there are %d different readings", len(names))
	}
}
