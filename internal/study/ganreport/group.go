// Package ganreport is the panels, summaries and claims that the two GAN experiments share.
package ganreport

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/game/metric"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

// Target is a distribution, with the score that its own samples reach.
type Target struct {
	Name  string
	Modes int
	Floor gan.Score
	truth *metric.Cells
}

// NewTarget returns a target by its name, with the score of so many of its samples.
func NewTarget(name string, discrete bool, samples int) Target {
	m := gan.Mixture(name)
	return Target{name, len(m.Centres), gan.Floor(name, discrete, samples, 0), metric.Probabilities(m)}
}

// EvenSpread is the Hellinger distance from the target of equal shares in all cells.
func (t Target) EvenSpread() float64 {
	var even metric.Cells
	for i := range even {
		for j := range even[i] {
			even[i][j] = 1
		}
	}
	return metric.Hellinger(&even, t.truth)
}

// Group is the runs that differ only in their seed.
type Group struct {
	Name   string
	Setup  string
	Target Target
	Style  chart.Style
	Runs   results.Table

	tables harness.Tables
	key    []string
}

// Source is the tables of one set-up, on one target.
type Source struct {
	Tables harness.Tables
	Setup  string
	Target Target
}

// Group returns the runs of a method that match some further pairs of a column and a
// value. The problem is that of their recipe. Its name is the method's label, with a detail.
func (s Source) Group(problem, method, detail string, key ...string) Group {
	style := methods.Named(method).Marked(!gan.IsTuned(s.Setup, problem, method)).Style()
	g := Group{
		Name: s.Setup + ", " + detail + ", " + style.Label, Setup: s.Setup, Target: s.Target, Style: style,
		tables: s.Tables, key: append([]string{"method", method}, key...),
	}
	g.Runs = g.Rows("runs").Without("status", harness.Failed)
	return g
}

// Setups returns the set-ups that some tables have, and notes in the report if they lack the printed one.
func Setups(r *report.Report, t harness.Tables) []string {
	if r.Needs(t[ganstudy.TableName(gan.Printed, "runs")], "hellinger",
		"the printed set-up, and so the verdicts on the paper's claims") {
		return ganstudy.Setups
	}
	return []string{gan.Aided}
}

// Heading names a set-up in a figure.
func Heading(setup string) string {
	if setup == gan.Printed {
		return "As printed: the paper's set-up, with no aids"
	}
	return "Aided: with our additions, which are not in the paper"
}

// SetupNote explains the set-ups in a report.
const SetupNote = "The printed set-up has what the paper states, and tunes only what it leaves open. " +
	"The paper's claims are judged on it. " +
	"The aided set-up adds mechanisms of ours, for every method alike, and shows what it takes to do better. " +
	"The number of aided seeds was cut to save time, after results with more had been seen."

// First returns the group with only the runs of its first n seeds.
func (g Group) First(n int) Group {
	seeds := g.Runs.Strings("seed")
	for _, seed := range seeds[min(n, len(seeds)):] {
		g.Runs = g.Runs.Without("seed", seed)
	}
	return g
}

// Median is the median of a column over the seeds.
func (g Group) Median(column string) float64 { return stats.Median(g.Runs.Floats(column)) }

// medianSeed is the seed with the median Hellinger distance; of two, the worse.
func (g Group) medianSeed() string {
	seeds := g.Runs.Strings("seed")
	distances := g.Runs.Floats("hellinger")
	if len(seeds) == 0 {
		return ""
	}
	sorted := slices.SortedFunc(slices.Values(distances), cmp.Compare)
	return seeds[slices.Index(distances, sorted[len(sorted)/2])]
}

// Rows returns the group's rows in one of the tables.
func (g Group) Rows(name string) results.Table {
	return g.tables[ganstudy.TableName(g.Setup, name)].Where(g.key...)
}

// Summary tabulates the groups that have runs, and then the floor of each target.
func Summary(groups []Group) report.Summary {
	s := report.Summary{Title: "The last iterate, as medians over seeds, with the range in brackets. " +
		"An evaluation is a loss on one batch for direct search, and a gradient on one batch for the others. " +
		"Imbalance is the share of samples that would have to change modes for all modes to be equal."}
	s.Add("runs", "seeds", "modes", "quality", "Hellinger", "MMD", "imbalance", "generator's parameters", "epochs",
		"evaluations", "diverged")
	var targets []Target
	for _, g := range groups {
		if g.Runs.Len() == 0 {
			continue
		}
		cell := func(column string, decimals int) string {
			values := g.Runs.Floats(column)
			return fmt.Sprintf("%.*f (%.[1]*[3]f to %.[1]*[4]f)",
				decimals, stats.Median(values), stats.Least(values), stats.Most(values))
		}
		whole := func(column string) string { return report.Fixed(g.Median(column), 0) }
		s.Add(g.Name, results.Int(g.Runs.Len()), cell("modes", 0), report.Fixed(g.Median("quality"), 2),
			cell("hellinger", 3), report.Fixed(g.Median("mmd"), 3), report.Fixed(g.Median("imbalance"), 2),
			whole("parameters"), whole("epochs"), whole("evaluations"),
			fmt.Sprintf("%d/%d", g.Runs.Where("status", harness.Diverged).Len(), g.Runs.Len()))
		if !slices.ContainsFunc(targets, func(t Target) bool { return t.Name == g.Target.Name }) {
			targets = append(targets, g.Target)
		}
	}
	for _, t := range targets {
		s.Add(t.Name+", true samples", "-", results.Int(t.Floor.Modes), report.Fixed(t.Floor.Quality, 2),
			report.Fixed(t.Floor.Hellinger, 3), report.Fixed(t.Floor.MMD, 3), report.Fixed(t.Floor.Imbalance, 2), "-",
			"-", "-", "-")
	}
	return s
}
