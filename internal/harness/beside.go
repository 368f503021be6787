package harness

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/runner"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/table/datafile"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// takeover is the manifest's record of -beside.
type takeover struct {
	// Computed selects the runs that were done anew. The rows of all others come
	// from Folder, which the code CodeVersion wrote.
	Computed            string
	Folder, CodeVersion string
	// TakenRuns counts those, and LeftOut the runs that were neither selected nor found.
	TakenRuns, LeftOut int
}

// openBeside gives a draft the folder of -beside, and the choices made there for the methods that are not selected.
func (j *job) openBeside(d *draft, problems []tuning.Problem) (err error) {
	path := filepath.Join(j.beside, j.Name)
	d.beside, err = openFolder(path)
	switch {
	case err != nil:
		return fmt.Errorf("-beside: %w; name a folder that holds the results of %s, such as figures", err, j.Name)
	case j.quick && !d.beside.Quick:
		return fmt.Errorf("-beside: %s holds full runs, and a -quick run beside them would mislead; leave out "+
			"-quick, or run -quick with no -only first and then give -beside out", path)
	case d.beside.Quick && !j.quick:
		return fmt.Errorf("-beside: %s holds -quick runs; add -quick, or name another folder", path)
	case d.beside.Seed != j.seed:
		return fmt.Errorf("-beside: the seed is %d in %s, and %d here; give -seed %[1]d", d.beside.Seed, path, j.seed)
	}
	waits := func(key tuning.Key) bool {
		return slices.ContainsFunc(d.pending, func(p tuning.Problem) bool { return p.Key == key })
	}
	theirs, err := tuning.Recall(slices.DeleteFunc(slices.Clone(problems), func(p tuning.Problem) bool {
		return waits(p.Key) || d.known[p.Key].Solver != nil
	}), d.beside.tuning)
	if err != nil {
		return fmt.Errorf("-beside: %w", err)
	}
	maps.Copy(d.known, theirs)
	settled := slices.DeleteFunc(d.Series(d.known), func(s study.Series) bool {
		return s.Problem != nil && waits(s.Problem.Key)
	})
	_, _, _, err = j.findBeside(*d, settled)
	return err
}

// takeOver puts the computed runs among those that the folder of -beside has.
func (j *job) takeOver(d draft, series []study.Series, c *computation) (err error) {
	computed := c.outcomes
	c.runs, c.outcomes, c.beside, err = j.findBeside(d, series)
	for i, r := range c.runs {
		if j.selects(d, r) {
			c.outcomes[i], computed = computed[0], computed[1:]
		}
	}
	return err
}

// findBeside returns the runs that are selected or found, with the outcomes of the latter.
func (j *job) findBeside(d draft, series []study.Series) (runs []run, outcomes []runner.Outcome, t *takeover, _ error) {
	t = &takeover{Computed: j.only.String(), Folder: j.beside, CodeVersion: d.beside.CodeVersion}
	stored := map[string]map[string][][]string{}
	for _, table := range d.Tables {
		stored[table.Name] = d.beside.rowsOf(table)
	}
	theirs, found := d.beside.seriesByKey(), map[*study.Series][]string{}
	for i, s := range series {
		found[&series[i]] = differencesFrom(theirs[s.Table+" "+s.Key.String()], s)
	}
	for r := range runsOf(series) {
		rows := results.Rows{}
		for _, table := range d.Tables {
			if name, fits := nameOf(table, r); fits {
				rows[name] = stored[table.Name][r.key.String()]
			}
		}
		switch own := rows[results.Own]; {
		case j.selects(d, r):
		case own == nil || own[0][0] == results.Failed, found[r.Series] != nil && d.beside.migrated != nil:
			t.LeftOut++
			continue
		case found[r.Series] != nil:
			return nil, nil, nil, fmt.Errorf("-beside: %s has no run %s with these settings: %s. Use the same data "+
				"and settings, or select that run too with -only", d.beside.path, r.key, datafile.List(found[r.Series]))
		default:
			t.TakenRuns++
		}
		runs = append(runs, r)
		outcomes = append(outcomes, runner.Outcome{Rows: rows, Reused: true})
	}
	if t.TakenRuns == 0 && t.LeftOut > 0 {
		return nil, nil, nil, fmt.Errorf("-beside: %s has none of the other runs with this data and these settings; "+
			"name another folder, or leave out -beside", d.beside.path)
	}
	return runs, outcomes, t, nil
}

// differencesFrom describes where a stored series has another game or other hyperparameters than ours.
func differencesFrom(theirs plan.Series, ours study.Series) []string {
	decode := func(texts ...json.RawMessage) (all []any) {
		all = make([]any, len(texts))
		for i, text := range texts {
			_ = json.Unmarshal(text, &all[i]) // one that is absent stays nil
		}
		return all
	}
	plain := ours.Plain()
	values := decode(theirs.Game, plain.Game, theirs.Hyperparameters, plain.Hyperparameters)
	return slices.Concat(differences("", values[0], values[1]), differences("", values[2], values[3]))
}

// differences describes where two values of JSON differ. A field that is absent counts as zero.
func differences(name string, there, here any) (found []string) {
	fieldsThere, objectThere := there.(map[string]any)
	fieldsHere, objectHere := here.(map[string]any)
	if objectThere || objectHere {
		names := slices.Concat(slices.Collect(maps.Keys(fieldsThere)), slices.Collect(maps.Keys(fieldsHere)))
		slices.Sort(names)
		for _, field := range slices.Compact(names) {
			path := strings.TrimPrefix(name+"."+field, ".")
			found = append(found, differences(path, fieldsThere[field], fieldsHere[field])...)
		}
		return found
	}
	isZero := func(v any) bool { return v == nil || reflect.ValueOf(v).IsZero() }
	if reflect.DeepEqual(there, here) || isZero(there) && isZero(here) {
		return nil
	}
	show := func(v any) string { return strings.Replace(fmt.Sprint(v), "<nil>", "unset", 1) }
	return []string{fmt.Sprintf("%s is %.40s there and %.40s here", name, show(there), show(here))}
}
