package ganstudy

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/report/results"
)

var (
	scores  = []string{"hellinger", "mmd", "quality", "modes"}
	columns = slices.Concat([]string{"status"}, scores, []string{"parameters", "epochs", "evaluations"})
	later   = []string{"imbalance", "sharpness"}
)

// Setups lists the set-ups in the order of the figures.
var Setups = []string{gan.Printed, gan.Aided}

// StorySeeds is the number of seeds from which a row of snapshots is picked. Only they store snapshots.
const StorySeeds = 3

// printedSince is the folder format that brought the printed set-up.
const printedSince = 3

// TableName returns the name that a table has in a set-up.
func TableName(setup, table string) string {
	if setup == gan.Printed {
		return "printed_" + table
	}
	return table
}

// Tables returns the main schemas of both set-ups, for the given key columns. A cell
// with no samples has no row in counts or snapshots.
func Tables(keys ...string) []harness.Schema {
	aided := []harness.Schema{
		{Name: "runs", Columns: columns, Later: harness.Later{2: later}},
		{Name: "curves", Columns: slices.Concat([]string{"epoch", "evaluations"}, scores)},
		{Name: "counts", Columns: []string{"i", "j", "count"}},
		{Name: "snapshots", Columns: []string{"epoch", "i", "j", "count"}},
	}
	var all []harness.Schema
	for _, table := range aided {
		table.Keys = keys
		table.Implied = harness.Key{"setup", gan.Aided}
		all = append(all, table)

		table.Name = TableName(gan.Printed, table.Name)
		table.Implied = harness.Key{"setup", gan.Printed}
		table.Since = printedSince
		if table.Later != nil {
			table.Later = harness.Later{2: later, 4: {"stepped", "filled"}}
		}
		all = append(all, table)
	}
	return all
}

// SideTable returns the schema of a side study of the aids, which has only a row for each run.
func SideTable(name string, keys ...string) harness.Schema {
	return harness.Schema{
		Name: name, Keys: keys, Columns: slices.Concat(columns, later), Since: 2,
		Implied: harness.Key{"setup", gan.Aided},
	}
}

// Series is the runs of one recipe that differ only in their seed.
type Series struct {
	Setup string
	// Table is that of a side study, or empty. Key lacks the columns setup and seed.
	Table string
	Key   harness.Key
	Seeds int
	// Share multiplies the epochs.
	Share float64
	// Curve records a learning curve, and Snapshots the counts at three early epochs.
	Curve, Snapshots bool
	// Paper is how many of the seeds, from the first on, the paper's figures need.
	Paper int
}

// Runs returns a run for each seed. All runs on one target share their seeds, so
// that variants of a recipe start alike.
func (s *Settings) Runs(base uint64, r gan.Recipe, v Series) []harness.Run {
	epochs := max(1, int(math.Round(float64(r.Game.Epochs)*s.Share*v.Share)))
	r.Game.Epochs = epochs
	var runs []harness.Run
	for i := range v.Seeds {
		var snapshots []int
		if v.Snapshots && i < StorySeeds {
			snapshots = v.snapshotEpochs(epochs)
		}
		watch := gan.Watch{Samples: s.Samples, Epochs: slices.Concat(v.curveEpochs(epochs), snapshots)}
		runs = append(runs, harness.Run{
			Table:  cmp.Or(v.Table, TableName(v.Setup, "runs")),
			Key:    slices.Concat(harness.Key{"setup", v.Setup}, v.Key, harness.Key{"seed", results.Int(i)}),
			Recipe: fmt.Sprintf("%d %v %+v %v", base, r, watch, snapshots),
			Cost:   r.Seconds() + scoringSeconds,
			Paper:  i < v.Paper,
			Do: func(ctx context.Context) (harness.Rows, error) {
				result, err := gan.Train(ctx, r, watch, rng.Derive(base, r.Game.Target, results.Int(i)))
				if err != nil {
					return nil, err
				}
				if v.Table != "" {
					return harness.Rows{v.Table: {row(r, result)}}, nil
				}
				return rows(v.Setup, r, result, snapshots), nil
			},
		})
	}
	return runs
}

// scoringSeconds is about what the last score of a run takes.
const scoringSeconds = 0.03

// snapshotEpochs are three of the curve's. An argmax is slow to start, so the printed ones come later.
func (v Series) snapshotEpochs(last int) []int {
	if v.Setup == gan.Printed {
		return []int{last / 50, last * 3 / 20, last * 2 / 5}
	}
	return []int{last / 100, last / 20, last / 4}
}

func (v Series) curveEpochs(last int) (epochs []int) {
	if !v.Curve {
		return nil
	}
	for _, thousandths := range []int{1, 2, 5, 10, 20, 50, 100, 150, 250, 400, 550, 700, 850} {
		epochs = append(epochs, last*thousandths/1000)
	}
	return epochs
}

func row(r gan.Recipe, result gan.Result) []string {
	status, last := harness.OK, result.Last()
	if result.Diverged {
		status = harness.Diverged
	}
	return []string{
		status, results.Number(last.Hellinger), results.Number(last.MMD), results.Number(last.Quality),
		results.Int(last.Modes),
		results.Int(r.Game.Parameters()), results.Int(last.Epoch), results.Int(last.Evaluations),
		results.Short(last.Imbalance), results.Short(last.Sharpness),
	}
}

func rows(setup string, r gan.Recipe, result gan.Result, snapshots []int) harness.Rows {
	out := harness.Rows{TableName(setup, "runs"): {row(r, result)}}
	if setup == gan.Printed {
		own := &out[TableName(setup, "runs")][0]
		*own = append(*own, results.Short(result.Stepped), results.Int(result.Last().Filled))
	}
	addCounts := func(name string, c gan.Checkpoint, lead ...string) {
		for i := range c.Counts {
			for j, count := range c.Counts[i] {
				if count > 0 {
					out.Add(TableName(setup, name),
						slices.Concat(lead, []string{results.Int(i), results.Int(j), results.Int(int(count))})...)
				}
			}
		}
	}
	addCounts("counts", result.Last())
	for _, c := range result.Checkpoints {
		out.Add(TableName(setup, "curves"), results.Int(c.Epoch), results.Int(c.Evaluations),
			results.Short(c.Hellinger), results.Short(c.MMD), results.Short(c.Quality), results.Int(c.Modes))
		if slices.Contains(snapshots, c.Epoch) {
			addCounts("snapshots", c, results.Int(c.Epoch))
		}
	}
	return out
}
