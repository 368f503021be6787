package tuning

import (
	"context"
	"io"
	"math"
	"reflect"
	"strconv"
	"testing"
)

// rate is a candidate whose loss is least at 8, and whose objective is least at 0.
type rate float64

func (r rate) Settings() string {
	return `{"Rate":` + strconv.FormatFloat(float64(r), 'g', -1, 64) + "}"
}

func (r rate) Try(context.Context, int) (Score, error) {
	return Score{Loss: math.Abs(math.Log(float64(r) / 8)), Objective: float64(r)}, nil
}

func (r rate) Scaled(next func() float64) Candidate { return r * rate(next()) }

func tuned(t *testing.T, generations int, p Problem) Table {
	p.Key, p.Runs = Key{Problem: "bowl", Method: "m"}, 2
	rows, err := Tuner{Generations: generations, Spread: 0.35, Seed: 1, Workers: 2, Log: io.Discard}.Tune(t.Context(),
		p)
	if err != nil {
		t.Fatal(err)
	}
	return Table{Rows: rows, header: columns}
}

func TestEachGoalGetsItsBestCandidateAndAnEdgeIsNamed(t *testing.T) {
	for _, c := range []struct {
		candidates []Candidate
		maximise   bool
		want       int
		edge       string
	}{
		{[]Candidate{rate(1), rate(10), rate(100)}, false, 1, ""},
		{[]Candidate{rate(1), rate(2), rate(4)}, false, 2, "Rate"},
		{[]Candidate{rate(1), rate(10), rate(100)}, true, 2, "Rate"},
	} {
		table := tuned(t, 0, Problem{Candidates: c.candidates, Maximise: c.maximise})
		byLoss, _ := table.Chosen(table.Rows[0].Key, BestLoss)
		byObjective, _ := table.Chosen(table.Rows[0].Key, LeastObjective)
		if byLoss.Candidate != c.want || byLoss.AtEdge != c.edge || byObjective.Candidate != 0 {
			t.Errorf("%v: it chooses %+v and %+v", c.candidates, byLoss, byObjective)
		}
	}
}

func TestEvolutionLeavesTheListAndItsTrialsAreCounted(t *testing.T) {
	table := tuned(t, 12, Problem{Candidates: []Candidate{rate(1)}, Earlier: 7})
	chosen, _ := table.Chosen(table.Rows[0].Key, BestLoss)
	if trials := table.Trials(chosen.Key); chosen.Loss > 0.3 || trials != 12*TrialsPerGeneration+2*2+7 {
		t.Errorf("it chooses %+v after %d trials", chosen, trials)
	}
}

func TestTablesSurviveTheirFiles(t *testing.T) {
	for _, game := range []string{"classifier", "poisoning"} {
		text := Committed(game).Encode()
		again, err := Decode(text)
		if err != nil || len(again.Rows) == 0 || !reflect.DeepEqual(again.Encode(), text) {
			t.Errorf("%s: %v", game, err)
		}
	}
}

func TestACandidateThatDivergesIsNeverChosen(t *testing.T) {
	for _, maximise := range []bool{false, true} {
		table := tuned(t, 0, Problem{Candidates: []Candidate{rate(-1), rate(1), rate(-2)}, Maximise: maximise})
		if chosen, _ := table.Chosen(table.Rows[0].Key, BestLoss); chosen.Candidate != 1 {
			t.Errorf("it chooses %+v", chosen)
		}
	}
}

func TestTheNearestValueIsThatWithTheLeastRatio(t *testing.T) {
	for target, want := range map[float64]int{1: 0, 30: 0, 40: 1, 400: 2} {
		if got := Nearest([]float64{10, 100, 1000}, target); got != want {
			t.Errorf("%v is nearest to value %d, want %d", target, got, want)
		}
	}
}
