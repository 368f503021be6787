package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report/results"
)

func tune(t *testing.T, args string) (stdout []byte, stderr string, code int) {
	var out, log bytes.Buffer
	code = run(t.Context(), strings.Fields(args), &out, &log)
	return out.Bytes(), log.String(), code
}

func TestClassifierChoosesTheBestAndKeepsOtherMethods(t *testing.T) {
	text, said, code := tune(t, "classifier -methods adam -folds 3 -epochs 1")
	table, err := results.Decode(text, classifier.TuningColumns)
	if code != 0 || err != nil || table.Where("method", "adam").Len() != 36 || table.Where("method", "ds").Len() != 60 {
		t.Fatalf("exit %d, %v: %s", code, err, said)
	}
	for key, own := range table.Where("method", "adam").Split("protocol") {
		chosen := own.Where("chosen", "yes").Floats("error")
		if len(chosen) != 1 || chosen[0] != slices.Min(own.Floats("error")) {
			t.Errorf("%v: it chooses %v out of %v", key, chosen, own.Floats("error"))
		}
	}
}

func TestGANTuningRepeatsOnAnyWorkers(t *testing.T) {
	const args = " -generations 1 -checks 0 -share 0.001 ring gda"
	one, said, code := tune(t, "gan -workers 1"+args)
	three, _, _ := tune(t, "gan -workers 3"+args)
	var r gan.Recipe
	if err := json.Unmarshal(one, &r); code != 0 || cmp.Or(err, r.Check()) != nil || !bytes.Equal(one, three) ||
		r.String() == gan.Tuned(gan.Aided, "ring", "gda").String() {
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
	for _, turn := range knobs(&r) {
		turn(2.2)
	}
	g, u := r.Game, r.Settings.(*methods.GDA).Min
	if fmt.Sprint(g.Width, g.Batch, g.BiasG, g.BiasD, u.Rate, u.Steps, u.Beta1,
		u.Beta2) != "20 256 1.1 0 0.27 2 0.9 0.99" {
		t.Errorf("got %v", r)
	}
}

func TestBadArguments(t *testing.T) {
	for args, want := range map[string]string{
		"": "classifier, gan or poisoning", "gan ring gumbel": "a method that can play it",
		"classifier -validate=false": "validation folds", "gan -nope": "-h lists",
	} {
		if _, said, code := tune(t, args); code != 2 || !strings.Contains(said, want) {
			t.Errorf("%q: exit %d: %s", args, code, said)
		}
	}
}
