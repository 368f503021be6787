package harness

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/files"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/runner"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// check is -verify. It recomputes runs with no store, and compares their rows with those in the output folder.
func (j *job) check(ctx context.Context, d draft) error {
	saved, err := openFolder(j.folder())
	if err != nil {
		return fmt.Errorf("nothing to verify against: %w; name the folder of results with -out", err)
	}
	r := runner.Runner{Name: j.Name, Workers: j.workers, Log: j.stderr}
	if j.sample.count > 0 { // the sample's own tuning is enough
		needed := study.Problems(seriesOf(j.sample.pick(d.runs)))
		d.pending = slices.DeleteFunc(needed, func(p tuning.Problem) bool { return d.known[p.Key].Solver != nil })
	}
	choices, err := j.tune(ctx, r, d)
	if err != nil {
		return errInterrupted
	}
	runs, err := j.selected(d, d.Series(choices))
	if err != nil {
		return err
	}
	if saved.migrated != nil { // it is checked in the series that it has
		theirs := saved.seriesByKey()
		runs = slices.DeleteFunc(runs, func(r run) bool { return theirs[r.Table+" "+r.Key.String()].Table == "" })
	}
	if len(runs) == 0 {
		return fmt.Errorf("%s has none of these runs", j.folder())
	}
	runs = j.sample.pick(runs)
	outcomes, err := r.Do(ctx, "runs", j.tasks(runs))
	if err != nil {
		return errInterrupted
	}
	fresh := &folder{tables: tabulate(d.Tables, runs, outcomes)}
	for _, table := range d.Tables {
		if err := j.compare(table, runs, saved, fresh); err != nil {
			return errors.Join(err, keepRecomputed(fresh))
		}
	}
	fmt.Fprintf(j.stdout, "%s: %d recomputed runs match the tables in %s in every digit\n", j.Name, len(runs),
		j.folder())
	return nil
}

var errInterrupted = errors.New("interrupted; nothing was verified")

// compare returns an error that names the first run whose rows in a table differ.
func (j *job) compare(table plan.Table, runs []run, saved, fresh *folder) error {
	was, is := saved.rowsOf(table), fresh.rowsOf(table)
	var keys []string
	for _, r := range runs {
		if _, fits := nameOf(table, r); fits {
			keys = append(keys, r.key.String())
		}
	}
	old := saved.migrated != nil
	if !j.narrowed() && !old { // the folder may have no further run
		keys = append(keys, slices.Sorted(maps.Keys(was))...)
	}
	sameCell := func(a, b string) bool { return a == b || old && a == "" } // an earlier release had fewer columns
	for _, key := range keys {
		for i := range max(len(was[key]), len(is[key])) {
			a, b := append(was[key], nil)[min(i, len(was[key]))], append(is[key], nil)[min(i, len(is[key]))]
			if !slices.EqualFunc(a, b, sameCell) && (!old || len(was) > 0) {
				return fmt.Errorf("%s: the run %s differs\n  saved:      %q\n  recomputed: %q",
					filepath.Join(j.folder(), table.File()), key, strings.Join(a, ","), strings.Join(b, ","))
			}
		}
	}
	return nil
}

// keepRecomputed writes tables to a scratch folder, and returns an error that says where.
func keepRecomputed(fresh *folder) error {
	scratch, err := os.MkdirTemp("", "dsminmax-verify-")
	if err != nil {
		return err
	}
	out := files.Set{}
	for name, records := range fresh.tables {
		out[filepath.Join(scratch, name+".csv")] = results.Encode(records)
	}
	if err := files.Replace(out, false); err != nil {
		return err
	}
	return fmt.Errorf("the recomputed tables are in %s; if the change is meant, remake the results", scratch)
}
