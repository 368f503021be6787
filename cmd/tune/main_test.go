package main

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

func command(t *testing.T, args string) (stdout []byte, stderr string, code int) {
	var out, log bytes.Buffer
	code = run(t.Context(), strings.Fields(args), &out, &log)
	return out.Bytes(), log.String(), code
}

func TestClassifierChoosesTheBestAndKeepsOtherMethods(t *testing.T) {
	path := filepath.Join(t.TempDir(), "tuning.csv")
	for _, method := range []string{"adam", "ds"} {
		const flags = " -protocols standardized -lambda 1 -folds 3 -epochs 1 -out "
		if _, said, code := command(t, "classifier -methods "+method+flags+path); code != 0 {
			t.Fatal(said)
		}
	}
	text, _ := os.ReadFile(path)
	table, err := tuning.Decode(text)
	rows := table.Of(tuning.Key{Problem: "standardized", Method: "adam", Lambda: 1})
	chosen, found := rows.Chosen()
	if err != nil || !found || len(rows) == len(table) {
		t.Fatalf("%v: %s", err, text)
	}
	for _, row := range rows {
		if row.Loss < chosen.Loss {
			t.Errorf("it chooses %v beside %v", chosen, row)
		}
	}
}

// shortRecipe returns the path of a committed recipe with few epochs.
func shortRecipe(t *testing.T) string {
	r, _ := ganstudy.Committed("ring", "gda")
	r.Game = regexp.MustCompile(`"Epochs": ?\d+`).ReplaceAll(r.Game, []byte(`"Epochs": 20`))
	text, _ := r.File()
	return harnesstest.Write(t, "short.json", string(text))
}

func TestGANTuningRepeatsOnAnyWorkersAndCountsItsTrials(t *testing.T) {
	args := " -generations 1 -checks 1 -from " + shortRecipe(t)
	one, said, code := command(t, "gan -workers 1"+args)
	three, _, _ := command(t, "gan -workers 3"+args)
	before, _ := ganstudy.Committed("ring", "gda")
	r, err := ganstudy.ReadRecipe(harnesstest.Write(t, "tuned.json", string(one)))
	if code != 0 || err != nil || !bytes.Equal(one, three) || r.Trials != before.Trials+tuning.TrialsPerGeneration+2 {
		t.Errorf("exit %d, %v: %s%s", code, err, said, one)
	}
}

func TestBadArguments(t *testing.T) {
	for args, want := range map[string]string{
		"": "classifier, gan, poisoning or benchmark", "gan ring gumbel": "choose from",
		"classifier -folds 1": "-folds", "gan -nope": "-h lists",
	} {
		if _, said, code := command(t, args); code != 2 || !strings.Contains(said, want) {
			t.Errorf("%q: exit %d: %s", args, code, said)
		}
	}
}
