package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/game/benchmark"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// saddleSchema is the table of the noisy saddles. The column left is the share of the start's regret.
var saddleSchema = harness.Schema{
	Name: "saddles", Keys: []string{"problem", "method", "noise", "variables", "seed"},
	Columns: []string{"status", "left"}, Since: 5,
}

var (
	saddleSizes  = []int{2, 10, 50}
	saddleNoises = []float64{0.01, 1}
)

// saddleCandidates are plain zeroth-order steps whose rate falls to zero. Each saddle is tuned for itself.
func saddleCandidates(methods.Traits) (all []methods.Solver) {
	const pairs = 25
	for _, rate := range []float64{0.3, 0.1, 0.03, 0.01} {
		for _, radius := range []float64{0.1, 0.5, 2.5} {
			update := methods.Update{Rate: rate, Decay: methods.Decay{Power: 2}}
			steps := methods.Steps{Min: update, Max: update, Alternating: true}
			all = append(all, &methods.ZerothOrder{Steps: steps, Radius: radius, MinPairs: pairs, MaxPairs: pairs})
		}
	}
	return all
}

func (s *settings) saddleSeries(game benchmark.Saddle, method string, noise float64, n int) study.Series {
	key := harness.Key{"problem", game.Name, "method", method, "noise", results.Number(noise), "variables",
		results.Int(n)}
	return study.NewSeries(s.Named(method), saddleSchema.Name, key, study.Numbered("seed", s.Seeds))
}

// saddleRuns sets the solver's defaults beside zeroth-order GDA.
func (s *settings) saddleRuns(base uint64) (runs []harness.Run) {
	for _, game := range benchmark.Saddles() {
		for _, noise := range saddleNoises {
			for _, n := range saddleSizes {
				for _, method := range s.Among(methods.DSUntuned, methods.ZO) {
					runs = append(runs, s.planSaddle(base, game, method, noise, n))
				}
			}
		}
	}
	return runs
}

func (s *settings) planSaddle(base uint64, game benchmark.Saddle, method string, noise float64, n int) harness.Run {
	series, budget := s.saddleSeries(game, method, noise, n), int(slices.Max(s.Budgets))
	play := func(ctx context.Context, settings methods.Solver, base uint64, i int) (float64, error) {
		return game.Play(ctx, settings, n, budget, noise, rng.Derive(base, game.Name, results.Int(i)))
	}
	chosen := series.Method.Candidates(methods.Traits{})[0]
	if method == methods.ZO {
		series.Method.Candidates = saddleCandidates
		trial := func(ctx context.Context, settings methods.Solver, run int) (tuning.Score, error) {
			left, err := play(ctx, settings, tuning.Seed, run)
			return tuning.Score{Loss: left}, err
		}
		tuned := s.Tune(tuning.Problem{
			Key:        tuning.Key{Problem: series.Key.String(), Method: method},
			Candidates: tuning.Listed(series.Method, methods.Traits{}, trial), Runs: 1,
		}, saddleCandidates(methods.Traits{}), fmt.Sprint(budget))
		chosen, series.Tuning = tuned, &tuned.Tuning
	}
	recipe := fmt.Sprint(base, " ", budget, methods.Encode(chosen))
	return series.Plan(recipe, seconds(n*budget/5),
		func(ctx context.Context, i int, _ harness.Key) (harness.Rows, error) {
			left, err := play(ctx, chosen, base, i)
			return harness.Rows{series.Table: {{harness.OK, results.Short(left)}}}, err
		})
}

func (s *settings) reportSaddles(r *report.Report, t harness.Tables) {
	if t[saddleSchema.Name].Len() == 0 {
		return
	}
	measure := logRegret
	measure.Column, measure.Pair = "left", []string{"seed"}
	var rows []chart.Row
	standings := map[string][]string{}
	for _, noise := range saddleNoises {
		row := chart.Row{Heading: fmt.Sprint("Noise of ", noise)}
		for _, game := range benchmark.Saddles() {
			panel := chart.Panel{
				Title: game.Name, X: chart.Axis{Label: "variables on each side", Log: true},
				Y: chart.Axis{Label: "share of the regret left", Log: true},
			}
			for _, method := range []string{methods.ZO, methods.DSUntuned} {
				series := s.saddleSeries(game, method, noise, 0)
				series.Key, series.Style.Marker = series.Key[:len(series.Key)-2], chart.Dot // every size
				panel.Add(report.Band(series.Runs(t), "variables", "left", series.Style, 0))
			}
			row.Panels = append(row.Panels, panel)
			for _, n := range saddleSizes {
				ours, rival := s.saddleSeries(game, methods.DSUntuned, noise, n),
					s.saddleSeries(game, methods.ZO, noise, n)
				for _, c := range measure.Contrasts("", methods.DSUntuned, ours.Attempts(t), rival.Attempts(t)) {
					standings[c.Standing()] = append(standings[c.Standing()],
						fmt.Sprintf("%s (%d, %v)", game.Name, n, noise))
				}
			}
		}
		rows = append(rows, row)
	}
	r.Fact("saddleWins", results.Int(len(standings[report.ClearlyBetter])))
	r.Fact("saddleLosses", results.Int(len(standings[report.ClearlyWorse])))
	r.Fact("saddlesLost", strings.Join(standings[report.ClearlyWorse], ", "))
	r.Figures = append(r.Figures, report.Figure{Name: "saddles", Chart: chart.Figure{
		Title: "The solver's defaults under noise, beside a tuned zeroth-order GDA", Rows: rows,
		Note: fmt.Sprintf("Medians over %d seeds after %.0f values, in a band that spans the seeds.", s.Seeds,
			slices.Max(s.Budgets)),
	}})
}
