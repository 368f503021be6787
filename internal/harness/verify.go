package harness

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// check is -verify. It recomputes runs with no store, and compares their rows
// byte for byte with those in the output folder.
func (j *job) check(ctx context.Context, runs []Run) error {
	m, err := readManifest(j.folder())
	if err != nil {
		m = manifest{FormatVersion: folderFormat}
	}
	format := m.FormatVersion
	saved, err := readTables(j.folder(), j.layout, m)
	if err != nil {
		return fmt.Errorf("nothing to verify against: %w; name the folder of results with -out", err)
	}
	// A folder of an earlier release is checked in the tables that it has.
	j.layout.Tables = slices.DeleteFunc(slices.Clone(j.layout.Tables), func(s Schema) bool {
		return s.absentFrom(format)
	})
	present, _ := j.rowsByKey(j.folder(), m) // the comparison below finds any damage
	runs = j.sample.pick(slices.DeleteFunc(runs, func(r Run) bool {
		neverAsked := r.OnRequest != "" && present[r.Key.String()] == nil
		return neverAsked || !slices.ContainsFunc(j.layout.Tables, r.owns)
	}))
	if len(runs) == 0 {
		return fmt.Errorf("%s has none of these runs, which are done only on request; run them first", j.folder())
	}
	outcomes, err := j.execute(ctx, runs, nil)
	if err != nil {
		return errors.New("interrupted; nothing was verified")
	}
	fresh := j.tabulate(runs, outcomes, format)
	for _, s := range j.layout.Tables {
		if err := j.compare(s, runs, string(saved[s.Name]), string(fresh[s.Name])); err != nil {
			return errors.Join(err, j.keep(fresh))
		}
	}
	fmt.Fprintf(j.stdout, "%s: %d recomputed runs match the tables in %s byte for byte\n",
		j.layout.Name, len(runs), j.folder())
	return nil
}

// keyOf returns the key cells of a line. They hold no commas or quotes.
func (s Schema) keyOf(line string) []string {
	cells := strings.SplitN(line, ",", len(s.Keys)+1)
	return cells[:min(len(cells), len(s.Keys))]
}

func (j *job) compare(s Schema, runs []Run, saved, fresh string) error {
	chosen := map[string]bool{}
	for _, r := range runs {
		if s.fits(r) {
			chosen[strings.Join(s.keyCells(r.Key), ",")] = true
		}
	}
	want := slices.Collect(strings.Lines(fresh))
	differs := func(number int, got, want string) error {
		what, line := "the header", want
		if line == "" {
			line = got
		}
		if number > 1 {
			what = "the run " + s.key(s.keyOf(line)).String()
		}
		return fmt.Errorf("%s:%d: %s differs\n  saved:      %q\n  recomputed: %q",
			filepath.Join(j.folder(), s.file()), number, what, got, want)
	}
	number := 0
	for line := range strings.Lines(saved) {
		number++
		if number > 1 && j.narrowed() && !chosen[strings.Join(s.keyOf(line), ",")] {
			continue
		}
		if len(want) == 0 {
			return differs(number, line, "")
		}
		if line != want[0] {
			return differs(number, line, want[0])
		}
		want = want[1:]
	}
	if len(want) > 0 {
		return differs(number+1, "", want[0])
	}
	return nil
}

// keep writes recomputed tables to a scratch folder, and returns an error that says where.
func (j *job) keep(texts map[string][]byte) error {
	scratch, err := os.MkdirTemp("", "dsminmax-verify-")
	if err != nil {
		return err
	}
	files := map[string][]byte{}
	for _, s := range j.layout.Tables {
		files[filepath.Join(scratch, s.file())] = texts[s.Name]
	}
	if err := replace(files, false); err != nil {
		return err
	}
	return fmt.Errorf("the recomputed tables are in %s; if the change is meant, remake the results", scratch)
}
