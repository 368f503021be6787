package harness

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/dsminmax/dsminmax/internal/files"
	"github.com/dsminmax/dsminmax/internal/report"
)

// publish writes new results with their report, or nothing at all.
func (j *job) publish(f *folder, exports files.Set) (report.Report, error) {
	r, err := j.reportOn(f)
	if err != nil {
		return r, err
	}
	old, _ := openFolder(j.folder()) // there may be none
	if j.paper || j.bare {
		return r, j.deliverFigures(r, f.isPartOf(old))
	}
	if old != nil && f.sameBut(old.manifest) && reflect.DeepEqual(f.tables, old.tables) {
		f.circumstances = old.circumstances
	}
	out := f.encode()
	for path, content := range exports {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return r, fmt.Errorf("cannot export to %s: %w; name another folder", filepath.Dir(path), files.Cause(err))
		}
		out[path] = content
	}
	return r, j.replaceResults(out, r, f)
}

// replaceResults writes some files and a report in place of all that the output folder has of the experiment.
func (j *job) replaceResults(out files.Set, r report.Report, f *folder) error {
	old, earlier := j.ownFiles()
	err := j.addReport(out, r)
	if err != nil {
		return err
	}
	if len(earlier) > 0 && !f.supersedes(old) {
		if err := j.keep(earlier, old.name(), "The earlier results had other runs"); err != nil {
			return err
		}
	}
	if err := j.deliver(out, r); err != nil {
		return err
	}
	for path := range earlier {
		if out[path] == nil {
			_ = os.Remove(path) // it is stale, and does no harm if it stays
		}
	}
	return nil
}

// redraw is -replot. It leaves the manifest and the tables as they are.
func (j *job) redraw() (r report.Report, _ error) {
	source := *j
	source.out = j.source()
	f, err := openFolder(source.folder())
	if errors.Is(err, errNewer) {
		return r, err
	}
	if err != nil {
		return r, fmt.Errorf("cannot replot: %w; run the experiment first, or name its folder with -from", err)
	}
	r, err = j.reportOn(f)
	if err == nil {
		err = os.MkdirAll(j.folder(), 0o777)
	}
	elsewhere, out := !sameFolder(source.out, j.out), files.Set{}
	if err == nil && elsewhere {
		fmt.Fprintf(j.stdout, "The tables are those of %s.\n", source.folder())
	}
	switch {
	case err != nil:
		return r, err
	case j.paper || j.bare || j.formatsGiven && !elsewhere:
		old, _ := openFolder(j.folder()) // there may be none
		return r, j.deliverFigures(r, f.isPartOf(old))
	case elsewhere:
		for name, text := range f.stored() {
			out[filepath.Join(j.folder(), name)] = text
		}
		return r, j.replaceResults(out, r, f)
	}
	if err := j.addReport(out, r); err != nil {
		return r, err
	}
	return r, j.deliver(out, r)
}

// source is the output folder whose tables -replot draws.
func (j *job) source() string {
	if _, err := os.Stat(filepath.Join(j.folder(), manifestFile)); err != nil {
		return cmp.Or(j.from, committed)
	}
	return cmp.Or(j.from, j.out)
}

func sameFolder(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// reportOn turns a panic of the experiment's into an error.
func (j *job) reportOn(f *folder) (_ report.Report, err error) {
	defer blameTables(&err)
	return j.Report(f.results()).Of(f.Plan), nil
}

func blameTables(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the tables cannot be drawn (%v); if they were edited, run the experiment again", cause)
	}
}

// addReport adds the pictures, the comparison, the page, and the front page.
func (j *job) addReport(out files.Set, r report.Report) error {
	own, err := j.draw(r.Figures, r.Warning)
	if err != nil {
		return err
	}
	for _, set := range []files.Set{r.ContrastFiles(), r.Files} {
		for name, text := range set {
			own[filepath.Join(j.folder(), filepath.Base(name))] = text
		}
	}
	entry := r.Entry(j.Name, j.linkedFormat(r, own))
	for _, path := range slices.Sorted(maps.Keys(own)) {
		name, _ := filepath.Rel(j.out, path) // it lies within that
		entry.Files = append(entry.Files, filepath.ToSlash(name))
	}
	maps.Copy(out, own)
	out[filepath.Join(j.folder(), pageFile)], err = r.Markdown(j.Name, entry.Format)
	return errors.Join(err, j.addIndex(out, entry))
}

// deliver writes some files, and prints the report.
func (j *job) deliver(out files.Set, r report.Report) error {
	if err := files.Replace(out, true); err != nil {
		return err
	}
	if r.Warning != "" {
		fmt.Fprintf(j.stdout, "%s\n\n", r.Warning)
	}
	err := r.Print(j.stdout)
	for _, path := range slices.Sorted(maps.Keys(out)) {
		fmt.Fprintln(j.stdout, "wrote", path)
	}
	return err
}
