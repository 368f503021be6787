package harness

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/dsminmax/dsminmax/internal/files"
	"github.com/dsminmax/dsminmax/internal/report"
)

// readEntry returns what the front page knows of a folder. That is nothing if it holds no results.
func readEntry(dir string) (entry report.Entry) {
	text, _ := os.ReadFile(filepath.Join(dir, entryFile)) // an earlier release wrote none
	if json.Unmarshal(text, &entry) == nil {
		return entry
	}
	m, _ := readManifest(dir)
	return report.Entry{
		Experiment: m.Experiment, Title: m.Experiment,
		Findings: []string{"An earlier release wrote these results. Its flag -replot adds them to this page."},
	}
}

// addIndex adds an experiment's entry, and the page that lists all experiments in the output folder,
// unless a README of the user's own is in its place.
func (j *job) addIndex(out files.Set, own report.Entry) error {
	text, _ := json.MarshalIndent(own, "", "  ") // it holds only text and counts
	out[filepath.Join(j.folder(), entryFile)] = append(deepLines.ReplaceAll(text, []byte("$1")), '\n')
	old, err := os.ReadFile(filepath.Join(j.out, pageFile))
	if err == nil && !bytes.HasPrefix(old, []byte(report.IndexMark)) {
		return nil
	}
	entries := []report.Entry{own}
	folders, _ := os.ReadDir(j.out) // the index can do without the others
	for _, f := range folders {
		if e := readEntry(filepath.Join(j.out, f.Name())); e.Experiment == f.Name() && e.Experiment != own.Experiment {
			entries = append(entries, e)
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
		if missing != nil || name == pageFile || bytes.Contains(old, []byte(name)) {
			out[path] = text
		}
	}
	return err
}

// firstFigure returns the first of the paper's figures that an experiment draws or judges.
func firstFigure(e report.Entry) int {
	if len(e.Figures) > 0 && e.Figures[0].Paper.Number > 0 {
		return e.Figures[0].Paper.Number
	}
	if len(e.Claims) > 0 && e.Claims[0].Figure > 0 {
		return e.Claims[0].Figure
	}
	return math.MaxInt32
}
