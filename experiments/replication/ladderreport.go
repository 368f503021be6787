package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

// outcome says in a few words how direct search fares against GDA.
func (c contest) outcome() string {
	for _, contender := range []classifier.Contender{c.rival, c.own} {
		if reason := classifier.Unfit(contender.Runs); reason != "" {
			return report.Capital(contender.Name) + " " + reason
		}
	}
	if c.folds() == 0 {
		return "There are no runs"
	}
	return c.ahead()
}

func (s *settings) onStep(ladder results.Table, step classifier.Step, rival string) contest {
	return s.contest(ladder, step.Name, "ds", rival, step.Middle())
}

func (s *settings) reportLadder(r *report.Report, ladder results.Table) {
	printed := s.onStep(ladder, s.Ladder()[0], "gda")
	claim := report.NewClaim(classifier.Experiment,
		"Direct search has a lower test error than the paper's GDA (printed)", errorRule)
	if printed.noVerdict() == "" {
		judgeErrors(r, claim, printed)
	} else {
		claim.Verdict = report.NoVerdict
		claim.Finding = fmt.Sprintf("%s. Direct search has a test error of %.3f, on %d folds.",
			printed.outcome(), classifier.Mean(printed.own.Runs, "error"), printed.folds())
		claim.Evidence = []string{printed.noVerdict()}
		r.Claims = append(r.Claims, claim)
	}
	if ladder.Len() > 0 {
		r.Answers = append(r.Answers, s.decidingSettings(ladder))
	}
	r.Figures = append(r.Figures, s.ladderFigure(ladder))
	r.Summaries = append(r.Summaries, s.ladderSummary(ladder))
}

// decidingSettings names the setting that moves the gap most, among those after which both
// methods work, and then says what each one does.
func (s *settings) decidingSettings(ladder results.Table) string {
	gaps := map[string]float64{}
	var deciding string
	var sentences []string
	most := 0.0
	for _, step := range s.Ladder() {
		k := s.onStep(ladder, step, "gda")
		if k.folds() == 0 {
			continue
		}
		gaps[step.Name] = k.errorGap().Mean
		lead := "As printed"
		if step.From != "" {
			lead = fmt.Sprintf("From %s, with %s", step.From, step.Change)
		}
		sentences = append(sentences, lead+", "+k.errors())
		before, known := gaps[step.From]
		moved := math.Abs(gaps[step.Name] - before)
		if known && k.noVerdict() == "" && moved > most {
			most = moved
			deciding = "The outcome changes most with " + step.Change + ". "
		}
	}
	return "Which setting decides between direct search and GDA? " + deciding + strings.Join(sentences, " ")
}

// errors gives both test errors, or for a method that has failed, how.
func (c contest) errors() string {
	var parts []string
	for _, contender := range []classifier.Contender{c.own, c.rival} {
		result := fmt.Sprintf("has %.3f", classifier.Mean(contender.Runs, "error"))
		if diverged := classifier.Diverged(contender.Runs); diverged > 0 {
			result += fmt.Sprintf(", with %d of %d runs diverged", diverged, contender.Runs.Len())
		}
		parts = append(parts, contender.Name+" "+cmp.Or(classifier.Unfit(contender.Runs), result))
	}
	return strings.Join(parts, " and ") + "."
}

func (s *settings) ladderSummary(ladder results.Table) report.Summary {
	sum := report.Summary{Title: "The ladder, at the middle λ. Each step changes one setting of another, " +
		"and every method is tuned anew on each. " +
		"A gap is the rival's test error minus that of direct search, on the folds that both have run."}
	sum.Add("protocol", "from", "change", "λ", "direct search", "GDA", "GDA diverged", "outcome", "Adam's gap")
	for _, step := range s.Ladder() {
		gda := s.onStep(ladder, step, "gda")
		adam := s.onStep(ladder, step, "adam")
		adamGap := adam.errorGap().String()
		if adam.noVerdict() != "" {
			adamGap = adam.outcome()
		}
		sum.Add(step.Name, step.From, step.Change, results.Number(step.Middle()),
			report.Fixed(classifier.Mean(gda.own.Runs, "error"), 3),
			report.Fixed(classifier.Mean(gda.rival.Runs, "error"), 3),
			fmt.Sprintf("%d/%d", classifier.Diverged(gda.rival.Runs), gda.folds()), gda.outcome(), adamGap)
	}
	return sum
}

func (s *settings) ladderFigure(ladder results.Table) report.Figure {
	steps := s.Ladder()
	steps[0], steps[1] = steps[1], steps[0] // so that each step stands beside the one that it comes from
	pair := common(ladder.Without("method", "adam"))
	all := common(ladder)
	var failures []string
	for _, step := range steps {
		for key, own := range ladder.Where("protocol", step.Name).Split("method") {
			if diverged := classifier.Diverged(own); diverged > 0 {
				failures = append(failures, fmt.Sprintf("%s diverged in %d of %d runs under %s. ",
					s.Method(key[0]).Label, diverged, own.Len(), step.Name))
			}
		}
	}
	return report.Figure{Name: "ladder", Chart: chart.Figure{
		Title: "From the printed game to both protocols, one setting at a time: " + s.Name(),
		Rows: []chart.Row{
			{Panels: []chart.Panel{s.ladderPanel(pair, steps, "The paper's two methods")}},
			{Panels: []chart.Panel{s.ladderPanel(all, steps, "With Adam at the cost of direct search")}},
		},
		Note: "Each step differs in one setting from its neighbour toward printed. Bars are means at the middle λ, " +
			"and whiskers one standard error over the folds. " +
			strings.Join(failures, "") + "A run that diverged is scored at its last finite weights.",
	}}
}

func (s *settings) ladderPanel(runs results.Table, steps []classifier.Step, title string) chart.Panel {
	const tallest = 0.13 // a higher error is that of a method which has failed
	panel := chart.Panel{
		Title: fmt.Sprintf("%s, on %d folds", title, countFolds(runs)),
		Y:     chart.Axis{Label: "test error", Max: 1.2 * tallest},
	}
	for _, step := range steps {
		panel.X.Names = append(panel.X.Names, step.Name+"\n"+step.Change)
	}
	present := slices.DeleteFunc(slices.Clone(classifier.LadderMethods), func(name string) bool {
		return runs.Where("method", name).Len() == 0
	})
	for slot, name := range present {
		bars := chart.Bars{Style: s.Method(name).Style(), Slot: slot, Slots: len(present), Cut: tallest}
		for _, step := range steps {
			errors := runs.Where("method", name, "protocol", step.Name).Floats("error")
			bars.Y = append(bars.Y, stats.Mean(errors))
			bars.Error = append(bars.Error, stats.StandardError(errors))
		}
		panel.Add(bars)
	}
	return panel
}
