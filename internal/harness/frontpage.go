package harness

import (
	"bytes"
	"cmp"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/dsminmax/dsminmax/internal/report"
)

// addIndex adds the page that lists all experiments in the output folder,
// unless a README of the user's own is in its place.
func (j *job) addIndex(out files, own report.Entry) error {
	old, err := os.ReadFile(filepath.Join(j.out, "README.md"))
	if err == nil && !bytes.HasPrefix(old, []byte(report.IndexMark)) {
		return nil
	}
	entries := []report.Entry{own}
	folders, _ := os.ReadDir(j.out) // the index can do without the others
	for _, f := range folders {
		m, err := readManifest(filepath.Join(j.out, f.Name()))
		if err == nil && m.Experiment == f.Name() && m.Experiment != own.Experiment {
			entries = append(entries, m.Index)
		}
	}
	slices.SortFunc(entries, func(a, b report.Entry) int {
		return cmp.Or(firstFigure(a)-firstFigure(b), cmp.Compare(b.Experiment, a.Experiment))
	})
	pages, err := report.Index(entries)
	for name, text := range pages {
		path := filepath.Join(j.out, name)
		// A summary that no front page of ours has linked to is the user's own.
		_, missing := os.Stat(path)
		if missing != nil || name == "README.md" || bytes.Contains(old, []byte(name)) {
			out[path] = text
		}
	}
	return err
}

// firstFigure returns the first of the paper's figures that an experiment draws or judges.
func firstFigure(e report.Entry) int {
	if len(e.Rows) > 0 && e.Rows[0].Figure > 0 {
		return e.Rows[0].Figure
	}
	if len(e.Figures) > 0 && e.Figures[0].Paper > 0 {
		return e.Figures[0].Paper
	}
	return math.MaxInt32
}
