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
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

// Target is a distribution, with the scores of its own samples and of an even spread.
type Target struct {
	Name        string
	Modes       int
	Floor, Even gan.Score
	truth       *metric.Cells
	// circles are the modes of a discrete target, which are hard to see among single cells.
	circles [][2]float64
}

// NewTarget returns the target of a game, scored on so many samples.
func NewTarget(name string, game gan.Setup, samples int) Target {
	centres := game.Mixture().Centres
	t := Target{
		Name: name, Modes: len(centres), Floor: game.Floor(samples, 0), Even: game.EvenSpread(samples, 0),
		truth: game.Truth(),
	}
	const width = 2.0 * metric.Levels / (metric.Levels - 1) // of a map, whose outer cells are centred on ±1
	for _, c := range centres {
		if game.Head != gan.Continuous {
			t.circles = append(t.circles, [2]float64{0.5 + c[0]/width, 0.5 + c[1]/width})
		}
	}
	return t
}

// Group is the runs that differ only in their seed.
type Group struct {
	Setup  string
	Target Target
	Style  chart.Style
	Runs   results.Table

	tables   harness.Tables
	key      []string
	narrowed bool // whether the other tables must follow Runs
}

// Source is the tables of one set-up, on one target.
type Source struct {
	Tables harness.Tables
	Setup  string
	Target Target
}

// Group returns the runs of a method that match some further pairs of a column and a
// value. The problem is that of their recipe.
func (s Source) Group(problem, method string, key ...string) Group {
	style := study.Style(methods.Named(method).Marked(!ganstudy.IsTuned(s.Setup, problem, method)))
	g := Group{
		Setup: s.Setup, Target: s.Target, Style: style,
		tables: s.Tables, key: append([]string{"method", method}, key...),
	}
	g.Runs = g.Rows("runs").Without("status", harness.Failed)
	return g
}

// Drawn returns the set-up that the paper's figures show. That is the printed one, unless the tables have none.
func Drawn(r *report.Report, t harness.Tables) string {
	printed := t[ganstudy.TableName(gan.Printed, "runs")]
	if !r.Needs(printed, "hellinger", "the printed set-up") || printed.Len() == 0 && t["runs"].Len() > 0 {
		return gan.Aided
	}
	r.Needs(printed, "filled", "the counts of filled modes")
	return gan.Printed
}

// Title returns the title of one of the paper's figures, which says so if it shows the aided set-up.
func Title(setup, title string) string {
	if setup == gan.Aided {
		return title + ", with aids that are not in the paper"
	}
	return title
}

// First returns the group with only the runs of its first n seeds.
func (g Group) First(n int) Group {
	g.Runs = g.Runs.Keep(func(row int) bool { return row < n })
	g.narrowed = true
	return g
}

// Median is the median of a column over the seeds.
func (g Group) Median(column string) float64 { return g.Runs.Median(column) }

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
	rows := g.tables[ganstudy.TableName(g.Setup, name)].Where(g.key...)
	if g.narrowed {
		return rows.Shared(g.Runs, "seed")
	}
	return rows
}

// Scores tabulates the printed groups that have runs, and after each target's two controls.
func Scores(byTarget ...[]Group) report.Table {
	t := report.NewTable("scores", "The last iterate, as medians over the seeds", "Target", "Generator", "Seeds",
		"Hellinger", "MMD", "Filled modes", "Stepped", "Cost in thousands")
	for _, groups := range byTarget {
		groups = slices.DeleteFunc(slices.Clone(groups), func(g Group) bool { return g.Runs.Len() == 0 })
		if len(groups) == 0 || groups[0].Setup != gan.Printed {
			continue
		}
		target := groups[0].Target
		for _, g := range groups {
			seeds := results.Int(g.Runs.Len())
			if n := g.Runs.Where("status", harness.Diverged).Len(); n > 0 {
				seeds += fmt.Sprintf(" (%d diverged)", n)
			}
			t.Add(target.Name, g.Style.Label, seeds, g.withRange("hellinger", 2), report.Fixed(g.Median("mmd"), 3),
				g.withRange("filled", 0), report.Fixed(g.Median("stepped"), 2),
				report.Fixed(g.Median("evaluations")*g.price()/1000, 0))
		}
		control := func(name string, s gan.Score) {
			t.Add(target.Name, name, "", report.Fixed(s.Hellinger, 2),
				report.Fixed(s.MMD, 3), results.Int(s.Filled), "", "")
		}
		control("an even spread", target.Even)
		control("true samples", target.Floor)
	}
	return t
}

func (g Group) withRange(column string, decimals int) string {
	values := g.Runs.Floats(column)
	median := report.Digits(stats.Median(values), 3)
	if decimals > 0 {
		median = report.Fixed(stats.Median(values), decimals)
	}
	if !(stats.Least(values) < stats.Most(values)) {
		return median
	}
	return fmt.Sprintf("%s (%.*f–%.[2]*[4]f)", median, decimals, stats.Least(values), stats.Most(values))
}

// price is the cost of one of the group's evaluations.
func (g Group) price() float64 {
	if methods.Named(g.key[1]).Needs == methods.Values {
		return 1
	}
	return methods.GradientCost
}
