package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

func command(t *testing.T, args string) (stdout []byte, stderr string, code int) {
	var out, log bytes.Buffer
	code = run(t.Context(), strings.Fields(args), &out, &log)
	return out.Bytes(), log.String(), code
}

func TestClassifierChoosesTheBestAndKeepsOtherMethods(t *testing.T) {
	text, said, code := command(t, "classifier -methods adam -protocols standardized -folds 3 -epochs 1")
	table, err := tuning.Decode(text)
	before := tuning.Committed("classifier")
	if code != 0 || err != nil || len(table.Rows) != len(before.Rows) {
		t.Fatalf("exit %d, %v: %s", code, err, said)
	}
	key := tuning.Key{Problem: "standardized", Method: "adam", Lambda: 100}
	chosen, _ := table.Chosen(key, tuning.BestLoss)
	for i, row := range table.Of(key) {
		if row.Loss < chosen.Loss || row.Score == before.Of(key)[i].Score {
			t.Errorf("it chooses %v beside %v", chosen, row)
		}
	}
}

func TestGANTuningRepeatsOnAnyWorkers(t *testing.T) {
	const args = " -generations 1 -checks 0 -share 0.001 ring gda"
	one, said, code := command(t, "gan -workers 1"+args)
	three, _, _ := command(t, "gan -workers 3"+args)
	var r gan.Recipe
	if err := json.Unmarshal(one, &r); code != 0 || cmp.Or(err, r.Check()) != nil || !bytes.Equal(one, three) ||
		r.String() == ganstudy.Tuned(gan.Aided, "ring", methods.Named("gda")).String() {
		t.Errorf("exit %d, %v: %s%s", code, err, said, one)
	}
}

func TestKnobsHeedTheirTags(t *testing.T) {
	r := gan.Recipe{
		Game: gan.Setup{
			Stated: gan.Stated{Width: 20},
			Open:   gan.Open{Batch: 128, Epochs: 100, BiasG: 0.5},
		},
		Method: "gda",
		Settings: &methods.GDA{
			Steps: methods.Steps{Min: methods.Update{Rate: 0.123, Steps: 1, Beta1: 0.5, Beta2: 0.99}},
		},
	}
	tuning.Scale(reflect.ValueOf(&r.Game), func() float64 { return 2.2 })
	tuning.Scale(reflect.ValueOf(r.Settings), func() float64 { return 2.2 })
	g, u := r.Game, r.Settings.(*methods.GDA).Min
	if fmt.Sprint(g.Width, g.Batch, g.BiasG, g.BiasD, u.Rate, u.Steps, u.Beta1,
		u.Beta2) != "20 256 1.1 0 0.27 2 0.9 0.99" {
		t.Errorf("got %v", r)
	}
}

func TestBadArguments(t *testing.T) {
	for args, want := range map[string]string{
		"": "classifier, gan, poisoning or benchmark", "gan ring gumbel": "a method that can play it",
		"classifier -validate=false": "validation folds", "gan -nope": "-h lists",
	} {
		if _, said, code := command(t, args); code != 2 || !strings.Contains(said, want) {
			t.Errorf("%q: exit %d: %s", args, code, said)
		}
	}
}
