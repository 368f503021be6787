package harness

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"runtime"
	"strings"

	"github.com/dsminmax/dsminmax"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/runner"
	"github.com/dsminmax/dsminmax/internal/study"
)

// record turns finished runs into the contents of a folder.
func (j *job) record(d draft, c computation) *folder {
	f := &folder{path: j.folder(), tables: tabulate(d.Tables, c.runs, c.outcomes)}
	f.manifest = manifest{
		FormatVersion: folderFormat, Experiment: j.Name, Beside: c.beside,
		Plan:          plan.Plan{Seed: j.seed, Quick: j.quick, Data: d.Data, Warning: j.warning(c)},
		circumstances: circumstances{dsminmax.Version(), runtime.Version(), processor(), kernel.Path(), j.timings(c)},
	}
	f.Settings, _ = json.Marshal(j.settings) // they are plain data
	if c.beside == nil {
		f.Only = j.only.String()
	}
	for _, table := range d.Tables {
		if f.tables[table.Name] != nil {
			f.Tables = append(f.Tables, table)
		}
	}
	series := seriesOf(c.runs)
	for _, s := range series {
		f.Series = append(f.Series, s.Plain())
	}
	for _, p := range study.Problems(series) {
		rows := c.choices[p.Key].Rows
		f.tuning = append(f.tuning, rows...)
		if rows != nil && (p.Method.Role == methods.User || d.Data.File != "") {
			f.Choices = append(f.Choices, rows.Note())
		}
	}
	return f
}

// tabulate returns the records of each table that has rows, with the runs in the order of the plan.
func tabulate(tables []plan.Table, runs []run, outcomes []runner.Outcome) map[string][][]string {
	all := map[string][][]string{}
	for _, table := range tables {
		records := [][]string{table.Header()}
		for i, r := range runs {
			for _, row := range rowsIn(table, r, outcomes[i]) {
				records = append(records, append(table.Cells(r.key), row...))
			}
		}
		if len(records) > 1 {
			all[table.Name] = records
		}
	}
	return all
}

// nameOf returns the name under which a run has its rows for a table, and whether it can have any there.
func nameOf(table plan.Table, r run) (string, bool) {
	if table.HasRuns() {
		return results.Own, table.Name == r.Table
	}
	return cmp.Or(table.Holds, table.Name), table.Fits(r.key)
}

func rowsIn(table plan.Table, r run, o runner.Outcome) [][]string {
	name, fits := nameOf(table, r)
	switch {
	case !fits:
		return nil
	case o.Err != nil && table.HasRuns():
		return [][]string{append([]string{results.Failed}, make([]string, len(table.Columns)-1)...)}
	}
	return o.Rows[name]
}

// warning says why the results are not those of a whole experiment.
func (j *job) warning(c computation) string {
	var parts []string
	if j.quick {
		parts = append(parts, "Quick run on a small budget: not a result.")
	}
	if j.seed != defaultSeed {
		parts = append(parts, fmt.Sprintf("The base seed is %d.", j.seed))
	}
	if j.only != nil && c.beside == nil {
		parts = append(parts, "Only the runs with "+j.only.String()+".")
	}
	if c.beside != nil && c.beside.LeftOut > 0 {
		parts = append(parts,
			fmt.Sprintf("%d runs were neither selected nor found in the other folder, and are left out.",
				c.beside.LeftOut))
	}
	if failed := runner.Failures(c.outcomes); failed > 0 {
		parts = append(parts, fmt.Sprintf("%d of %d runs failed.", failed, len(c.outcomes)))
	}
	return strings.Join(parts, " ")
}

func (j *job) timings(c computation) timings {
	toMilliseconds := func(seconds float64) float64 { return math.Round(1000*seconds) / 1000 }
	t := timings{
		Workers: j.workers, Runs: len(c.outcomes), Failed: runner.Failures(c.outcomes),
		WallSeconds: toMilliseconds(c.seconds),
	}
	for _, o := range c.outcomes {
		t.RunSeconds += o.Seconds
		if o.Reused {
			t.Reused++
		}
	}
	t.RunSeconds = toMilliseconds(t.RunSeconds)
	return t
}

func processor() string {
	name := runtime.GOOS + "/" + runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	for line := range strings.Lines(string(info)) {
		if field, model, _ := strings.Cut(line, ":"); strings.TrimSpace(field) == "model name" {
			return name + ", " + strings.TrimSpace(model)
		}
	}
	return name
}
