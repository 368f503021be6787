package harness

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/files"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/results"
)

// stored returns the manifest and the tables as they are on disk, by their names.
func (f *folder) stored() files.Set {
	names := []string{manifestFile, tuningFile}
	for _, table := range f.Tables {
		names = append(names, table.File())
	}
	if f.migrated != nil {
		names = append(names, f.migrated.TableFiles...)
	}
	found := files.Set{}
	for _, name := range names {
		if text, err := os.ReadFile(filepath.Join(f.path, filepath.Base(name))); err == nil {
			found[filepath.Base(name)] = text
		}
	}
	return found
}

// ownFiles returns the experiment's results in the output folder, and every file that it has written there.
// If those cannot be opened, the folder is nil, and all tables count as the experiment's.
func (j *job) ownFiles() (*folder, files.Set) {
	names := readEntry(j.folder()).Files
	names = append(names, path.Join(j.Name, pageFile), path.Join(j.Name, entryFile))
	old, err := openFolder(j.folder())
	if err != nil {
		old = nil
		tables, _ := fs.Glob(os.DirFS(j.out), j.Name+"/*.csv") // the pattern is sound
		names = append(slices.DeleteFunc(tables, isSweep), path.Join(j.Name, manifestFile))
	}
	if old != nil && old.migrated != nil {
		names = append(names, old.migrated.Outputs...)
	}
	found := files.Set{}
	for _, name := range names {
		if text, err := os.ReadFile(filepath.Join(j.out, name)); err == nil && filepath.IsLocal(name) {
			found[filepath.Join(j.out, name)] = text
		}
	}
	if old != nil {
		for name, text := range old.stored() {
			found[filepath.Join(j.folder(), name)] = text
		}
	}
	return old, found
}

// supersedes reports whether new results lose nothing of the old ones. They must have every row of
// those that did not fail, unless those were a first look at the same data.
func (f *folder) supersedes(old *folder) bool {
	switch {
	case old == nil || old.migrated != nil || old.Data.Checksum != f.Data.Checksum:
		return false
	case old.Quick && !f.Quick:
		return true
	}
	for name, records := range old.tables {
		if !hasAll(f.tables[name], records) {
			return false
		}
	}
	return true
}

// hasAll reports whether some records have all rows of others, but those of failed runs.
func hasAll(records, others [][]string) bool {
	present := map[string]bool{}
	for _, record := range records {
		present[strings.Join(record, "\x00")] = true
	}
	status := slices.Index(others[0], "status")
	return !slices.ContainsFunc(others[1:], func(record []string) bool {
		return !present[strings.Join(record, "\x00")] && (status < 0 || record[status] != results.Failed)
	})
}

// isPartOf reports whether some results come from the same runs as others, if there are others.
func (f *folder) isPartOf(whole *folder) bool {
	if whole == nil {
		return true
	}
	theirs := whole.seriesByKey()
	return f.Only == whole.Only && !slices.ContainsFunc(f.Series, func(s plan.Series) bool {
		return !reflect.DeepEqual(s.Over, theirs[s.Table+" "+s.Key.String()].Over) ||
			f.tables[s.Table] != nil && !hasAll(whole.tables[s.Table], f.tables[s.Table])
	})
}

// name begins that of the folder in which results are kept.
func (f *folder) name() string {
	if f == nil {
		return "unreadable"
	}
	return cmp.Or(f.Data.File, "built-in")
}

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9_-]+`)

// keep copies files that are about to be replaced into an output folder of their own, and says so.
func (j *job) keep(earlier files.Set, name, why string) error {
	sum := sha256.New()
	for _, path := range slices.Sorted(maps.Keys(earlier)) {
		sum.Write(earlier[path])
	}
	top := filepath.Join(j.out, "earlier")
	kept := filepath.Join(top, fmt.Sprintf("%.60s-%.4x", unsafeInName.ReplaceAllString(name, "_"), sum.Sum(nil)))
	copies := ignoring(top)
	for path, text := range earlier {
		within, _ := filepath.Rel(j.out, path) // it lies within that
		copies[filepath.Join(kept, within)] = text
	}
	err := os.MkdirAll(filepath.Join(kept, j.Name), 0o777)
	if err == nil {
		err = files.Replace(copies, true)
	}
	if err != nil {
		return fmt.Errorf("cannot keep the earlier results in %s: %w; choose another folder with -out",
			kept, files.Cause(err))
	}
	fmt.Fprintf(j.stdout, "%s, and are now in %s.\n", why, kept)
	return nil
}
