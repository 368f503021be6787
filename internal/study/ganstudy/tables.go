package ganstudy

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/results"
)

var (
	scores  = []string{"hellinger", "mmd", "quality", "modes"}
	columns = slices.Concat([]string{"status"}, scores, []string{"parameters", "epochs", "evaluations"})
	later   = []string{"imbalance", "sharpness"}
)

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
	printedLater := map[string]harness.Later{
		"runs": {2: later, 4: {"stepped", "filled"}, 5: {"samples"}}, "curves": {5: {"samples"}},
	}
	var all []harness.Schema
	for _, table := range aided {
		table.Keys = keys
		table.Implied = harness.Key{"setup", gan.Aided}
		all = append(all, table)

		table.Later = printedLater[table.Name]
		table.Name = TableName(gan.Printed, table.Name)
		table.Implied = harness.Key{"setup", gan.Printed}
		table.Since = printedSince
		all = append(all, table)
	}
	return all
}

// SideTable returns the schema of a side study of the aids, which has only a row for each run.
func SideTable(name string, keys ...string) harness.Schema {
	return harness.Schema{
		Name: name, Keys: keys, Columns: slices.Concat(columns, later), Since: 2,
		Implied: harness.Key{"setup", gan.Aided}, Expected: true,
	}
}

// rows returns what a run adds to the tables.
func (s Series) rows(result gan.Result) harness.Rows {
	status, last := harness.Status(result.Diverged), result.Last()
	own := []string{
		status, results.Number(last.Hellinger), results.Number(last.MMD), results.Number(last.Quality),
		results.Int(last.Modes), results.Int(s.Recipe.Game.Parameters()), results.Int(last.Epoch),
		results.Int(last.Evaluations), results.Short(last.Imbalance), results.Short(last.Sharpness),
	}
	if s.Setup == gan.Printed {
		own = append(own, results.Short(result.Stepped), results.Int(last.Filled), results.Int(last.Samples))
	}
	rows := harness.Rows{s.Table: {own}}
	if s.Table != TableName(s.Setup, "runs") { // a side study has no other tables
		return rows
	}
	addCounts(rows, TableName(s.Setup, "counts"), last)
	for _, c := range result.Checkpoints {
		point := []string{
			results.Int(c.Epoch), results.Int(c.Evaluations), results.Short(c.Hellinger), results.Short(c.MMD),
			results.Short(c.Quality), results.Int(c.Modes),
		}
		if s.Setup == gan.Printed {
			point = append(point, results.Int(c.Samples))
		}
		rows.Add(TableName(s.Setup, "curves"), point...)
		if slices.Contains(s.snapshotEpochs(), c.Epoch) {
			addCounts(rows, TableName(s.Setup, "snapshots"), c, results.Int(c.Epoch))
		}
	}
	return rows
}

func addCounts(rows harness.Rows, table string, c gan.Checkpoint, lead ...string) {
	for i := range c.Counts {
		for j, count := range c.Counts[i] {
			if count > 0 {
				rows.Add(table, slices.Concat(lead,
					[]string{results.Int(i), results.Int(j), results.Int(int(count))})...)
			}
		}
	}
}
