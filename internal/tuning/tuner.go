package tuning

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/runner"
)

// Tuner does the trials. They are stored like any other run.
type Tuner struct {
	Runner runner.Runner
	Seed   uint64
}

// Candidate is a method's hyperparameters, with the game that they are tried in.
type Candidate struct {
	Game   game.Tunable
	Solver methods.Solver
}

// Tune tries every candidate of some problems, and makes their choices.
func (t Tuner) Tune(ctx context.Context, problems []Problem) (Choices, error) {
	scores, err := t.try(ctx, t.Tasks(problems))
	if err != nil {
		return nil, err
	}
	choices := Choices{}
	var hopeless []Problem
	for _, p := range problems {
		var rows Table
		for _, solver := range p.Candidates {
			rows = append(rows, p.row(solver, scores[:p.Trials]))
			scores = scores[p.Trials:]
		}
		best := rows.Choose()
		choices[p.Key] = Choice{p.Candidates[best], rows}
		if math.IsNaN(rows[best].Loss) && p.Cautious != nil {
			p.Candidates, p.Cautious = slices.Concat(p.Candidates, p.Cautious), nil
			hopeless = append(hopeless, p)
		}
	}
	if hopeless == nil {
		return choices, nil
	}
	again, err := t.Tune(ctx, hopeless)
	maps.Copy(choices, again)
	return choices, err
}

// Tasks lists the trials of each candidate of each problem.
func (t Tuner) Tasks(problems []Problem) (tasks []runner.Task) {
	for _, p := range problems {
		for _, solver := range p.Candidates {
			for trial := range p.Trials {
				tasks = append(tasks, t.task(p, Candidate{p.Game, solver}, trial))
			}
		}
	}
	return tasks
}

// Score returns a row for each of some candidates, which need not be the problem's own.
func (t Tuner) Score(ctx context.Context, p Problem, candidates ...Candidate) (rows Table, _ error) {
	var tasks []runner.Task
	for _, c := range candidates {
		for trial := range p.Trials {
			tasks = append(tasks, t.task(p, c, trial))
		}
	}
	scores, err := t.try(ctx, tasks)
	for i := 0; i < len(candidates) && err == nil; i++ {
		rows = append(rows, p.row(candidates[i].Solver, scores[i*p.Trials:][:p.Trials]))
	}
	return rows, err
}

// scoreTable is the name under which a trial's score is stored.
const scoreTable = "tuning"

func (t Tuner) task(p Problem, c Candidate, trial int) runner.Task {
	run := game.Run{Seed: t.Seed, Key: plan.Key{"method", p.Key.Method, "trial", results.Int(trial)}}
	return runner.Task{
		Name: fmt.Sprintf("that tunes %s", p.Key), Kind: "tuning " + p.Key.Method, Size: 1,
		Identity: runner.Identify(c.Game, c.Solver)(scoreTable, run),
		Do: func(ctx context.Context) (results.Rows, error) {
			score, err := c.Game.Trial(ctx, c.Solver, run)
			return results.Rows{scoreTable: {{results.Number(score.Loss), results.Number(score.Objective)}}}, err
		},
	}
}

// try returns the score of each trial. One that has failed gets the worst.
func (t Tuner) try(ctx context.Context, tasks []runner.Task) ([]game.Score, error) {
	if len(tasks) == 0 {
		return nil, nil
	}
	outcomes, err := t.Runner.Do(ctx, "trials of tuning", tasks)
	scores := slices.Repeat([]game.Score{game.Worst()}, len(tasks))
	for i, o := range outcomes {
		for _, cells := range o.Rows[scoreTable] {
			scores[i] = game.Score{Loss: results.Parse(cells[0]), Objective: results.Parse(cells[1])}
		}
	}
	return scores, err
}

// row returns a candidate's mean scores, with the digits that a table keeps.
func (p Problem) row(solver methods.Solver, scores []game.Score) Row {
	var losses, objectives []float64
	for _, s := range scores {
		losses = append(losses, s.Loss)
		objectives = append(objectives, s.Objective)
	}
	mean := func(all []float64) float64 { return results.Parse(results.Short(stats.Mean(all))) }
	score := game.Score{Loss: mean(losses), Objective: mean(objectives)}
	return Row{Key: p.Key, Score: score, Settings: methods.Encode(solver), Trials: len(scores)}
}

// compare puts the better of two scores first.
func compare(a, b game.Score) int {
	return cmp.Or(cmp.Compare(orWorst(a.Loss), orWorst(b.Loss)),
		cmp.Compare(orWorst(a.Objective), orWorst(b.Objective)))
}

func orWorst(v float64) float64 {
	if math.IsNaN(v) {
		return math.Inf(1)
	}
	return v
}
