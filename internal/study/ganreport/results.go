// Package ganreport is the panels, summaries and claims that the two GAN experiments share.
package ganreport

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study/ganstudy"
)

// Results is a declared series with its rows.
type Results struct {
	ganstudy.Series
	Target Target
	// Attempts has a row for every run, and Runs for those that have not failed.
	Attempts, Runs results.Table

	tables harness.Tables
}

// Read returns the results of some series on a target.
func Read(t harness.Tables, target Target, series ...ganstudy.Series) (all []Results) {
	for _, s := range series {
		all = append(all, Results{s, target, s.Attempts(t), s.Runs(t), t})
	}
	return all
}

// WithRuns leaves out the series that have no runs.
func WithRuns(all []Results) []Results {
	return slices.DeleteFunc(slices.Clone(all), func(r Results) bool { return r.Runs.Len() == 0 })
}

// Drawn returns the set-up that the paper's figures show. That is the printed one, unless the tables have none.
func Drawn(r *report.Report, t harness.Tables) string {
	printed := t[ganstudy.TableName(gan.Printed, "runs")]
	if !r.Needs(printed, "hellinger", "the printed set-up") || printed.Len() == 0 && t["runs"].Len() > 0 {
		return gan.Aided
	}
	r.Needs(printed, "filled", "the counts of filled modes")
	r.Needs(printed, "samples", "the cost in samples")
	return gan.Printed
}

// Title returns the title of one of the paper's figures, which says so if it shows the aided set-up.
func Title(setup, title string) string {
	if setup == gan.Aided {
		return title + ", with aids that are not in the paper"
	}
	return title
}

// Median is the median of a column over the seeds.
func (r Results) Median(column string) float64 { return r.Runs.Median(column) }

// medianSeed is the seed with the median Hellinger distance; of two, the worse.
func (r Results) medianSeed() string {
	seeds := r.Runs.Strings("seed")
	distances := r.Runs.Floats("hellinger")
	if len(seeds) == 0 {
		return ""
	}
	sorted := slices.SortedFunc(slices.Values(distances), cmp.Compare)
	return seeds[slices.Index(distances, sorted[len(sorted)/2])]
}

// rows returns the series's rows in one of the set-up's tables.
func (r Results) rows(name string) results.Table {
	return r.Rows(r.tables[ganstudy.TableName(r.Setup, name)])
}

// Scores tabulates the printed series that have runs, and after each target's its controls.
func Scores(byTarget ...[]Results) report.Table {
	const million = 1e6
	t := report.NewTable("scores", "The last iterate, as medians over the seeds", "Target", "Generator", "Seeds",
		"Hellinger", "MMD", "Filled modes", "Stepped", "Evaluations, millions", "Samples, millions")
	for _, all := range byTarget {
		all = WithRuns(all)
		if len(all) == 0 || all[0].Setup != gan.Printed {
			continue
		}
		target := all[0].Target
		for _, r := range all {
			seeds := results.Int(r.Runs.Len())
			if n := r.Runs.Where("status", harness.Diverged).Len(); n > 0 {
				seeds += fmt.Sprintf(" (%d diverged)", n)
			}
			t.Add(target.Name, r.Style.Label, seeds, r.WithRange("hellinger", 2), report.Fixed(r.Median("mmd"), 3),
				r.WithRange("filled", 0), report.Fixed(r.Median("stepped"), 2),
				report.Fixed(r.Median("evaluations")/million, 2), report.Fixed(r.Median("samples")/million, 0))
		}
		for _, c := range target.controls() {
			t.Add(target.Name, c.name, "", report.Fixed(c.Hellinger, 2), report.Fixed(c.MMD, 3), results.Int(c.Filled),
				"", "", "")
		}
	}
	return t
}

// WithRange writes the median of a column, and its range over the seeds.
func (r Results) WithRange(column string, decimals int) string {
	values := r.Runs.Floats(column)
	median := report.Digits(stats.Median(values), 3)
	if decimals > 0 {
		median = report.Fixed(stats.Median(values), decimals)
	}
	if !(stats.Least(values) < stats.Most(values)) {
		return median
	}
	return fmt.Sprintf("%s (%.*f–%.[2]*[4]f)", median, decimals, stats.Least(values), stats.Most(values))
}

// price is the cost of one of the series's evaluations.
func (r Results) price() float64 {
	if r.Method.Needs == methods.Values {
		return 1
	}
	return methods.GradientCost
}

// DescribeAids sets the fact aided: where each aided series ends.
func DescribeAids(r *report.Report, aided []Results) {
	var parts []string
	for _, one := range aided {
		if distance := one.Median("hellinger"); !math.IsNaN(distance) {
			parts = append(parts, fmt.Sprintf("%.2f by %s on the %s", distance, one.Style.Label, one.Target.Name))
		}
	}
	r.Fact("aided", strings.Join(parts, ", "))
}
