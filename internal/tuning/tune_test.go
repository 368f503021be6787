package tuning

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/runner"
)

// bowl scores GDA's rate. Its loss is least at 8, or with Flat the same everywhere. Its objective is least at 0.
// The rate 7 crashes in its second trial, 9 panics, and any above 500 diverges.
type bowl struct{ Flat bool }

func (bowl) Play(context.Context, methods.Solver, game.Run) (results.Rows, error) { return nil, nil }

func (bowl) Traits() methods.Traits { return methods.Traits{} }

func (b bowl) Trial(_ context.Context, s methods.Solver, run game.Run) (game.Score, error) {
	rate := methods.StepOf(s)
	switch {
	case rate == 7 && run.Key.Get("trial") == "1":
		return game.Score{}, errors.New("crashed")
	case rate == 9:
		panic("crashed")
	case rate > 500:
		return game.Worst(), nil
	case b.Flat:
		return game.Score{Objective: rate}, nil
	}
	return game.Score{Loss: math.Abs(math.Log(rate / 8)), Objective: rate}, nil
}

var tuner = Tuner{Runner: runner.Runner{Workers: 2, Log: io.Discard}, Seed: 1}

func among(g bowl, rates ...float64) Problem {
	p := NewProblem("bowl", methods.Named("gda"), g, 2)
	p.Candidates = nil
	for _, rate := range rates {
		p.Candidates = append(p.Candidates, methods.PlainGDA(rate))
	}
	return p
}

func TestTheBestCandidateIsChosenAndTheNoteSaysHow(t *testing.T) {
	cautious := among(bowl{}, 600, 700)
	cautious.Cautious = among(bowl{}, 2, 5).Candidates
	for _, c := range []struct {
		p         Problem
		want      float64
		edge, tie bool
	}{
		{among(bowl{}, 1, 10, 100), 10, false, false},
		{among(bowl{}, 1, 2, 4), 4, true, false},
		{among(bowl{}, 7, 9, 1000, 100, 1), 1, true, false},
		{among(bowl{Flat: true}, 3, 1, 2), 1, false, true},
		{cautious, 5, false, false},
	} {
		choices, err := tuner.Tune(t.Context(), []Problem{c.p})
		note := choices[c.p.Key].Rows.Note()
		if err != nil || methods.StepOf(choices.Of(c.p)) != c.want || strings.Contains(note, " tie ") != c.tie ||
			!c.tie && strings.Contains(note, "edge") != c.edge {
			t.Errorf("want %v: %s; %v", c.want, note, err)
		}
	}
}

func TestEvolutionLeavesTheList(t *testing.T) {
	p := among(bowl{}, 1)
	c, err := tuner.Evolve(t.Context(), p, Candidate{p.Game, p.Candidates[0]}, Strategy{Generations: 16, Spread: 0.35})
	if rate := methods.StepOf(c.Solver); err != nil || math.Abs(math.Log(rate/8)) > 0.3 {
		t.Errorf("it ends at %v; %v", rate, err)
	}
}

func TestEvolutionHeedsTheTagsAndLeavesWholeNumbers(t *testing.T) {
	start := &methods.GDA{Steps: methods.Steps{Min: methods.Update{Rate: 0.123, Steps: 1, Beta1: 0.5, Beta2: 0.99}}}
	got := among(bowl{}).scaled(Candidate{bowl{}, start}, func() float64 { return 2.2 }).Solver.(*methods.GDA)
	want := methods.Update{Rate: 0.27, Steps: 1, Beta1: 0.9, Beta2: 0.99}
	if got.Min != want || start.Min.Rate != 0.123 {
		t.Errorf("got %+v from %+v", got.Min, start.Min)
	}
}

func TestACommittedChoiceServesOnlyTheUsualGame(t *testing.T) {
	p := among(bowl{}, 1, 2)
	p.Key = Key{"standardized", "gda", 1}
	for _, p.Usual = range []bool{false, true} {
		if choices, err := Recall([]Problem{p}, nil); err != nil || len(choices) > 0 != p.Usual {
			t.Errorf("usual %t: %v, %v", p.Usual, choices, err)
		}
	}
}

func TestTablesSurviveTheirFiles(t *testing.T) {
	text := Committed().Encode()
	again, err := Decode(text)
	if err != nil || len(again) == 0 || !slices.Equal(again.Encode(), text) {
		t.Errorf("%d rows come back; %v", len(again), err)
	}
	if _, err := Decode([]byte(strings.Replace(string(text), "\n1,", "\n2,", 1))); err == nil {
		t.Error("a later version opens")
	}
}

func TestAReleasedTableOpens(t *testing.T) {
	text, _ := os.ReadFile("../migrate/testdata/5/tuning.csv")
	table, err := Decode(text)
	if err != nil || len(table) == 0 {
		t.Fatalf("it has %d rows; %v", len(table), err)
	}
	for _, row := range table {
		_, chosen := table.Of(row.Key).Chosen()
		if _, err := methods.Named(row.Method).Decode([]byte(row.Settings)); err != nil || !chosen {
			t.Errorf("%v: chosen %t, %v", row.Key, chosen, err)
		}
	}
}

func TestACandidateIsScoredByTheMeanOfItsTrials(t *testing.T) {
	scores := []game.Score{{Loss: 1, Objective: 10}, {Loss: 2, Objective: 0}, {Loss: 9, Objective: 5}}
	if got := among(bowl{}).row(methods.PlainGDA(1), scores).Score; got != (game.Score{Loss: 4, Objective: 5}) {
		t.Errorf("got %+v", got)
	}
}
