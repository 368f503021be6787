package harness

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/files"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
)

// sweeps is the flag -sweep: an axis for each time that it is given, named after another flag.
type sweeps []plan.Axis

// mostSweeps make a grid, which a figure can still show.
const mostSweeps = 2

func (s *sweeps) String() string { return "" }

func (s *sweeps) Set(text string) error {
	name, list, _ := strings.Cut(text, "=")
	axis := plan.Axis{Column: strings.TrimLeft(name, "-")}
	for value := range strings.SplitSeq(list, ",") {
		value = strings.TrimSpace(value)
		if !portable.Finite(results.Parse(value)) {
			return errors.New("give FLAG=a,b,c with numbers, such as forcing=1e-6,1e-3,1")
		}
		if !slices.ContainsFunc(axis.Values, func(v string) bool { return same(v, value) }) {
			axis.Values = append(axis.Values, value)
		}
	}
	switch {
	case slices.ContainsFunc(*s, func(a plan.Axis) bool { return a.Column == axis.Column }):
		return fmt.Errorf("-%s is swept twice; give all its values at once", axis.Column)
	case len(*s) == mostSweeps:
		return fmt.Errorf("at most %d flags can be swept at once", mostSweeps)
	}
	*s = append(*s, axis)
	return nil
}

// sweepPoints returns a job for each combination of the swept values, or nothing without -sweep.
func (j *job) sweepPoints(args []string) (points []*job, _ error) {
	if j.sweeps == nil {
		return nil, nil
	}
	for values := range (plan.Key{}).Across(j.sweeps) {
		var flags []string
		for pair := range slices.Chunk(values, 2) {
			flags = append(flags, "-"+pair[0]+"="+pair[1])
		}
		point, err := j.parse(slices.Concat(args, flags), j.stdout, j.stderr)
		if err != nil {
			return nil, fmt.Errorf("-sweep: %w", err)
		}
		point.swept = values
		points = append(points, point)
	}
	return points, nil
}

// sweepName is that of a sweep's table and figure.
const sweepName = "sweep"

func isSweep(path string) bool { return filepath.Base(path) == sweepName+".csv" }

// doSweep does the runs of every point, and writes their rows and the figure.
func (j *job) doSweep(ctx context.Context, points []*job) error {
	drafts := make([]draft, len(points))
	for i, point := range points {
		if point.parts() != nil {
			return errors.New("-sweep takes one table; run it once for each")
		}
		var err error
		drafts[i], err = point.draft()
		if err != nil {
			return err
		}
	}
	if j.dryRun {
		return j.estimate(ctx, drafts...)
	}
	var sweep report.Sweep
	var faults []error
	for i, point := range points {
		fmt.Fprintf(j.stderr, "%s: %s\n", j.Name, point.swept)
		done, err := point.compute(ctx, drafts[i])
		if err != nil {
			return err
		}
		faults = append(faults, done.failures())
		if j.shard.count == 0 {
			sweep.Points = append(sweep.Points,
				report.Point{Values: point.swept, Results: point.record(drafts[i], done).results()})
		}
	}
	if j.shard.count == 0 {
		sweep.Score = j.Report(sweep.Points[0].Results).Score
		faults = append(faults, j.deliverSweep(sweep))
	}
	return errors.Join(faults...)
}

func (j *job) deliverSweep(sweep report.Sweep) error {
	r := report.Report{Warning: sweep.Points[0].Warning, Tables: []report.Table{sweep.Summary()}}
	out, err := j.draw([]report.Figure{{Name: sweepName, Chart: sweep.Figure()}}, r.Warning)
	if err != nil {
		return err
	}
	path, records := filepath.Join(j.folder(), sweepName+".csv"), sweep.Records()
	out[path] = results.Encode(records)
	earlier := files.Set{}
	for name := range out {
		if text, err := os.ReadFile(name); err == nil {
			earlier[name] = text
		}
	}
	if old, err := results.Records(earlier[path]); err == nil && !hasAll(records, old) {
		if err := j.keep(earlier, sweepName, "The earlier sweep's files had other runs"); err != nil {
			return err
		}
	}
	return j.deliver(out, r)
}
