package harness

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/dsminmax/dsminmax/internal/files"
	"github.com/dsminmax/dsminmax/internal/migrate"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// folder is an experiment's results, as they are stored or about to be.
type folder struct {
	path string
	manifest
	// tables holds the records of each table in the plan.
	tables map[string][][]string
	tuning tuning.Table
	// migrated, if set, is the folder as an earlier release wrote it.
	migrated *migrate.Folder
}

// folder is where the experiment's tables go.
func (j *job) folder() string { return filepath.Join(j.out, j.Name) }

func openFolder(path string) (*folder, error) {
	m, err := readManifest(path)
	if err != nil {
		return nil, err
	}
	f := &folder{path: path, manifest: m, tables: map[string][][]string{}}
	if m.FormatVersion < folderFormat {
		return f, f.migrate()
	}
	for _, table := range f.Tables {
		f.tables[table.Name], err = readRecords(filepath.Join(path, filepath.Base(table.File())), table.Header())
		if err != nil {
			return nil, err
		}
	}
	if text, err := os.ReadFile(filepath.Join(path, tuningFile)); err == nil {
		f.tuning, _ = tuning.Decode(text) // a damaged one only makes -beside find fewer runs
	}
	return f, nil
}

func (f *folder) migrate() error {
	old, err := migrate.OpenFolder(f.path)
	f.migrated = &old
	f.Plan, f.tables, f.Only, f.Parts, f.CodeVersion = old.Plan, old.Tables, old.Only, old.Parts, old.CodeVersion
	return err
}

func readRecords(path string, header []string) (records [][]string, _ error) {
	text, err := os.ReadFile(path)
	if err == nil {
		records, err = results.Records(text)
	}
	if err == nil {
		records, err = results.Project(records, header)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w; run the experiment again to restore it", path, files.Cause(err))
	}
	return records, nil
}

// results returns what a report may read.
func (f *folder) results() report.Results {
	r := report.Results{Plan: f.Plan, Rows: map[string]results.Table{}}
	for name, records := range f.tables {
		r.Rows[name] = results.New(records)
	}
	return r
}

// encode returns the manifest and the tables.
func (f *folder) encode() files.Set {
	out := files.Set{filepath.Join(f.path, manifestFile): f.manifest.encode()}
	for _, table := range f.Tables {
		out[filepath.Join(f.path, table.File())] = results.Encode(f.tables[table.Name])
	}
	if f.tuning != nil {
		out[filepath.Join(f.path, tuningFile)] = f.tuning.Encode()
	}
	return out
}

// rowsOf returns the rows of a table for each run, by its key. A column that the folder lacks is empty.
func (f *folder) rowsOf(table plan.Table) map[string][][]string {
	rows, records := map[string][][]string{}, f.tables[table.Name]
	for i := 1; i < len(records); i++ {
		row := make([]string, len(table.Header()))
		for c, column := range table.Header() {
			if from := slices.Index(records[0], column); from >= 0 {
				row[c] = records[i][from]
			}
		}
		key := table.Key(row).String()
		rows[key] = append(rows[key], row[len(table.Keys):])
	}
	return rows
}

// seriesByKey returns the folder's series by their table and key.
func (f *folder) seriesByKey() map[string]plan.Series {
	all := map[string]plan.Series{}
	for _, s := range f.Series {
		all[s.Table+" "+s.Key.String()] = s
	}
	return all
}

// Load returns what a report reads in an experiment's folder, such as figures/robust.
func Load(path string) (report.Results, error) {
	f, err := openFolder(path)
	if err != nil {
		return report.Results{}, err
	}
	return f.results(), nil
}
