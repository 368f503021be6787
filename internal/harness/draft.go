package harness

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/runner"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// draft is an experiment's design, with all that can be known of it before any training.
type draft struct {
	study.Design
	// known is the choices that need no trial, and pending the problems that the selected runs still wait for.
	known   tuning.Choices
	pending []tuning.Problem
	// runs are the selected ones, with the first candidate in place of each pending choice.
	runs []run
	// beside is the folder of -beside.
	beside *folder
}

// run is one run of a series.
type run struct {
	*study.Series
	key plan.Key
}

// draft reads the data. It finds every fault that needs no run.
func (j *job) draft() (d draft, err error) {
	if j.replot {
		return d, nil
	}
	d.Design, err = j.settings.Design(j.seed, j.stderr)
	if err != nil {
		return d, err
	}
	problems := study.Problems(d.Series(nil))
	d.known, err = tuning.Recall(problems, d.Tuning)
	if err != nil {
		return d, fmt.Errorf("-tuning: %w", err)
	}
	series, lenient := d.Series(d.known), *j
	if len(d.known) < len(problems) {
		lenient.only = j.only.without(d.TunedColumn)
	}
	d.runs, err = lenient.selected(d, series)
	if err != nil {
		return d, err
	}
	d.pending = slices.DeleteFunc(study.Problems(seriesOf(d.runs)), func(p tuning.Problem) bool {
		return d.known[p.Key].Solver != nil
	})
	if j.beside != "" {
		err = j.openBeside(&d, problems)
	}
	return d, err
}

// runsOf yields the runs of some series.
func runsOf(series []study.Series) iter.Seq[run] {
	return func(yield func(run) bool) {
		for i, s := range series {
			for key := range s.Key.Across(s.Over) {
				if !yield(run{&series[i], key}) {
					return
				}
			}
		}
	}
}

// seriesOf returns those that some runs belong to.
func seriesOf(runs []run) (series []study.Series) {
	for i, r := range runs {
		if i == 0 || r.Series != runs[i-1].Series {
			series = append(series, *r.Series)
		}
	}
	return series
}

func (j *job) selects(d draft, r run) bool {
	only := j.only
	if slices.Contains(d.Always, r.key.Get("method")) {
		only = only.without("method")
	}
	return only.admits(r.key) && (r.Paper || !j.paper)
}

// selected returns the runs that -only and -paper leave.
func (j *job) selected(d draft, series []study.Series) (runs []run, _ error) {
	for _, c := range j.only {
		if err := c.check(runsOf(series)); err != nil {
			return nil, err
		}
	}
	admitted := false
	for r := range runsOf(series) {
		admitted = admitted || j.only.admits(r.key)
		if j.selects(d, r) {
			runs = append(runs, r)
		}
	}
	switch {
	case !admitted && j.only == nil:
		return nil, errors.New("none of these methods can play here; name others with -methods")
	case !admitted:
		return nil, fmt.Errorf("-only: no run matches all of %s; drop a condition", &j.only)
	case runs == nil:
		return nil, errors.New("none of these runs is in a figure of the paper; leave out -paper")
	}
	return runs, nil
}

func (j *job) tasks(runs []run) (tasks []runner.Task) {
	var task func(plan.Key) runner.Task
	for i, r := range runs {
		if i == 0 || r.Series != runs[i-1].Series {
			task = r.Tasks(j.seed)
		}
		tasks = append(tasks, task(r.key))
	}
	return tasks
}
