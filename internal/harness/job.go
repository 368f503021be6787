package harness

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"github.com/dsminmax/dsminmax/internal/files"
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/runner"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// job is one call of an experiment. Nothing changes it once its flags are parsed.
type job struct {
	Command
	options
	settings       Experiment
	stdout, stderr io.Writer
}

func (j *job) do(ctx context.Context) error {
	if parts := j.parts(); parts != nil {
		return j.doParts(ctx, parts)
	}
	d, err := j.draft()
	if err == nil {
		_, err = j.carryOut(ctx, d)
	}
	return err
}

// carryOut goes from a draft to the outputs. It returns the report, if it writes one.
func (j *job) carryOut(ctx context.Context, d draft) (report.Report, error) {
	switch {
	case j.replot:
		return j.redraw()
	case j.dryRun:
		return report.Report{}, j.estimate(ctx, d)
	case j.verify:
		return report.Report{}, j.check(ctx, d)
	}
	done, err := j.compute(ctx, d)
	if err != nil || j.shard.count > 0 {
		return report.Report{}, cmp.Or(err, done.failures())
	}
	f := j.record(d, done)
	exports := files.Set{}
	if d.Export != nil {
		exports, err = d.Export(j.seed, f.results().Rows[results.Own])
	}
	if err != nil {
		return report.Report{}, err
	}
	r, err := j.publish(f, exports)
	return r, cmp.Or(err, done.failures())
}

// computation is the runs of a job, with their outcomes.
type computation struct {
	choices  tuning.Choices
	runs     []run
	outcomes []runner.Outcome
	beside   *takeover
	seconds  float64
}

func (c computation) failures() error {
	if failed := runner.Failures(c.outcomes); failed > 0 {
		return fmt.Errorf("%d of %d runs failed, as reported above; the others are kept, "+
			"and the same command tries the failed ones again", failed, len(c.outcomes))
	}
	return nil
}

// compute tunes, plans and runs.
func (j *job) compute(ctx context.Context, d draft) (c computation, err error) {
	if err := j.prepare(); err != nil {
		return c, err
	}
	if kernel.Path() == kernel.PureGo {
		fmt.Fprintf(j.stderr, "%s: this processor or build has no vector kernels, so the networks run in pure Go, "+
			"which takes 45 to 70 times as long\n", j.Name)
	}
	began, r := time.Now(), j.runner()
	c.choices, err = j.tune(ctx, r, d)
	if err != nil {
		return c, err
	}
	series := d.Series(c.choices)
	c.runs, err = j.selected(d, series)
	if err != nil {
		return c, err
	}
	if j.shard.count > 0 {
		return c, j.doShard(ctx, r, &c)
	}
	c.outcomes, err = r.Do(ctx, "runs", j.tasks(c.runs))
	c.seconds = time.Since(began).Seconds()
	if err == nil && d.beside != nil {
		err = j.takeOver(d, series, &c)
	}
	return c, err
}

func (j *job) runner() runner.Runner {
	store := &runner.Store{Dir: filepath.Join(j.runs, ".runs", j.Name)}
	return runner.Runner{Name: j.Name, Workers: j.workers, Store: store, Fresh: j.fresh, Log: j.stderr}
}

// prepare makes the folders. It proves, before any training, that results can be written.
func (j *job) prepare() error {
	if _, err := readManifest(j.folder()); errors.Is(err, errNewer) {
		return err
	}
	store := j.runner().Store.Dir
	for _, dir := range []string{j.out, j.folder(), store} {
		if err := files.Probe(dir); err != nil {
			return fmt.Errorf("cannot write to %s: %w; choose another folder with -out", dir, files.Cause(err))
		}
	}
	return files.Replace(ignoring(filepath.Dir(store)), false)
}

// ignoring returns the file that keeps a folder out of git.
func ignoring(dir string) files.Set {
	return files.Set{filepath.Join(dir, ".gitignore"): []byte("*\n")}
}

// tune makes the choices that a draft still lacks.
func (j *job) tune(ctx context.Context, r runner.Runner, d draft) (tuning.Choices, error) {
	r.From = j.shard.start()
	choices, err := tuning.Tuner{Runner: r, Seed: tuning.Seed}.Tune(ctx, d.pending)
	if err != nil {
		return nil, err
	}
	for _, p := range d.pending {
		fmt.Fprintln(j.stderr, choices[p.Key].Rows.Note())
	}
	maps.Copy(choices, d.known)
	return choices, nil
}

// doShard does a part of the runs, into the store alone.
func (j *job) doShard(ctx context.Context, r runner.Runner, c *computation) (err error) {
	var own []run
	for i, one := range c.runs {
		if i%j.shard.count == j.shard.index%j.shard.count {
			own = append(own, one)
		}
	}
	c.outcomes, err = r.Do(ctx, "runs", j.tasks(own))
	if err != nil {
		return err
	}
	if r.Store.Failed() {
		return fmt.Errorf("some runs could not be stored in %s; make room there and run this shard again", r.Store.Dir)
	}
	fmt.Fprintf(j.stdout, "Shard %s: %d of %d runs are in %s. The same command without -shard gathers them.\n",
		&j.shard, len(own), len(c.runs), r.Store.Dir)
	return nil
}

// estimate is -dry-run.
func (j *job) estimate(ctx context.Context, drafts ...draft) error {
	var runs, trials []runner.Task
	for _, d := range drafts {
		runs = append(runs, j.tasks(d.runs)...)
		trials = append(trials, tuning.Tuner{Seed: tuning.Seed}.Tasks(d.pending)...)
	}
	todo, seconds, err := j.runner().Estimate(ctx, slices.Concat(runs, trials))
	if err != nil {
		return err
	}
	fmt.Fprintf(j.stdout, "%s: the flags are in order. They select %d runs, and %d trials of tuning. "+
		"%d of those %d are not stored, and would take about %s with %d workers.\n",
		j.Name, len(runs), len(trials), todo, len(runs)+len(trials), runner.Duration(seconds), j.workers)
	return nil
}
