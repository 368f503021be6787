package harness

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/results"
)

// takeover is the manifest's record of -beside.
type takeover struct {
	// Computed selects the runs that were done anew. The rows of all others come
	// from Folder, which the code CodeVersion wrote.
	Computed            string
	Folder, CodeVersion string
	// TakenRuns counts those runs, and TakenRows their rows in each table.
	TakenRuns int
	TakenRows map[string]int
	// LeftOut counts the runs that were neither selected nor found.
	LeftOut int

	runs  []Run           // computed or taken, in the order of the plan
	taken map[string]Rows // by key
}

func recipeHash(r Run) string { return fmt.Sprintf("%.6x", sha256.Sum256([]byte(r.Recipe))) }

func recipeHashes(runs []Run) []string {
	var hashes []string
	for _, r := range runs {
		hashes = append(hashes, recipeHash(r))
	}
	slices.Sort(hashes)
	return slices.Compact(hashes)
}

// takeOver is -beside. It finds the rows of every run that is not chosen.
func (j *job) takeOver(all, chosen []Run) (*takeover, error) {
	folder := filepath.Join(j.beside, j.layout.Name)
	theirs, err := readManifest(folder)
	switch {
	case err != nil:
		return nil, fmt.Errorf("-beside: %w; name a folder that holds %s/manifest.json, such as figures",
			err, j.layout.Name)
	case theirs.FormatVersion == 1:
		return nil, fmt.Errorf("-beside: %s comes from an earlier release, whose methods had other settings; "+
			"name a newer folder, such as figures", folder)
	case j.quick && !theirs.Quick:
		return nil, fmt.Errorf("-beside: %s holds full runs, and a -quick run beside them would mislead; leave out "+
			"-quick, or run -quick with no -only first and then give -beside out", folder)
	case theirs.Seed != j.seed:
		return nil, fmt.Errorf("-beside: the seed is %d in %s, and %d here; give -seed %[1]d",
			theirs.Seed, folder, j.seed)
	}
	rows, err := j.rowsByKey(folder, theirs)
	if err != nil {
		return nil, fmt.Errorf("-beside: %w; restore the tables in %s", err, folder)
	}
	t := &takeover{
		Computed: j.only.String(), Folder: j.beside, CodeVersion: theirs.CodeVersion, TakenRows: map[string]int{},
		taken: map[string]Rows{},
	}
	for _, run := range all {
		if len(chosen) > 0 && slices.Equal(run.Key, chosen[0].Key) {
			t.runs, chosen = append(t.runs, run), chosen[1:]
			continue
		}
		found := rows[run.Key.String()]
		own := found[cmp.Or(run.Table, "runs")]
		switch {
		case len(own) == 0 || own[0][0] == Failed:
			t.LeftOut++
			continue
		case !slices.Contains(theirs.Recipes, recipeHash(run)) && theirs.FormatVersion < folderFormat:
			t.LeftOut++ // this release has other settings for it
			continue
		case !slices.Contains(theirs.Recipes, recipeHash(run)):
			return nil, j.explainDifference(folder, theirs, run)
		}
		t.runs = append(t.runs, run)
		t.taken[run.Key.String()] = found
		t.TakenRuns++
		for name, cells := range found {
			t.TakenRows[name] += len(cells)
		}
	}
	if t.TakenRuns == 0 && t.LeftOut > 0 {
		return nil, j.explainDifference(folder, theirs, all[0])
	}
	return t, nil
}

// rowsByKey returns the rows in a folder, for each run.
func (j *job) rowsByKey(folder string, m manifest) (map[string]Rows, error) {
	format := m.FormatVersion
	texts, err := readTables(folder, j.layout, m)
	if err != nil {
		return nil, err
	}
	rows := map[string]Rows{}
	for _, s := range j.layout.Tables {
		if s.absentFrom(format) {
			continue
		}
		records, err := results.Records(texts[s.Name])
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s.file(), err)
		}
		if !slices.Equal(records[0], s.headerIn(format)) {
			return nil, fmt.Errorf("%s does not have the columns %s", s.file(), strings.Join(s.headerIn(format), ","))
		}
		for _, record := range records[1:] {
			key := s.key(record).String()
			if rows[key] == nil {
				rows[key] = Rows{}
			}
			absent := make([]string, len(s.columnsAbsentFrom(format)))
			rows[key].Add(s.Name, append(record[len(s.Keys):], absent...)...)
		}
	}
	return rows, nil
}

// merge puts the computed outcomes among those that were taken over.
func (t *takeover) merge(computed []result) []result {
	var outcomes []result
	for _, run := range t.runs {
		if rows, ok := t.taken[run.Key.String()]; ok {
			outcomes = append(outcomes, result{Rows: rows, reused: true})
		} else {
			outcomes = append(outcomes, computed[0])
			computed = computed[1:]
		}
	}
	return outcomes
}

func (j *job) explainDifference(folder string, theirs manifest, run Run) error {
	ours, _ := json.Marshal(j.Experiment) // the settings were parsed through JSON
	found := differences("", theirs.Settings, ours)
	if theirs.Quick != j.quick {
		found = append([]string{fmt.Sprintf("-quick is %t there and %t here", theirs.Quick, j.quick)}, found...)
	}
	const most = 5
	if len(found) > most {
		found = append(found[:most], fmt.Sprintf("%d more", len(found)-most))
	}
	return fmt.Errorf("-beside: %s has no run %s with these settings: %s. Use the same data and settings, "+
		"or select that run too with -only",
		folder, run.Key, cmp.Or(strings.Join(found, "; "), "it was left out there, or comes from other code"))
}

// differences describes where two values of JSON differ. A field that only one has does not count.
func differences(name string, there, here json.RawMessage) (found []string) {
	var fieldsThere, fieldsHere map[string]json.RawMessage
	if json.Unmarshal(there, &fieldsThere) == nil && json.Unmarshal(here, &fieldsHere) == nil && fieldsThere != nil &&
		fieldsHere != nil {
		for _, field := range slices.Sorted(maps.Keys(fieldsHere)) {
			if fieldsThere[field] != nil {
				found = append(found,
					differences(strings.TrimPrefix(name+"."+field, "."), fieldsThere[field], fieldsHere[field])...)
			}
		}
		return found
	}
	var itemsThere, itemsHere []json.RawMessage
	if json.Unmarshal(there, &itemsThere) == nil && json.Unmarshal(here, &itemsHere) == nil &&
		len(itemsThere) == len(itemsHere) {
		for i := range itemsHere {
			found = append(found, differences(fmt.Sprintf("%s[%d]", name, i), itemsThere[i], itemsHere[i])...)
		}
		return found
	}
	var a, b bytes.Buffer
	if json.Compact(&a, there) == nil && json.Compact(&b, here) == nil && a.String() != b.String() {
		found = append(found, fmt.Sprintf("%s is %.40s there and %.40s here", name, &a, &b))
	}
	return found
}
