package harness

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/report"
)

// Divisible is an experiment that may be given several tables.
type Divisible interface {
	// Tables returns their paths, or nothing if there is only one.
	Tables() ([]string, error)
	// On returns a copy of the experiment for one of them.
	On(path string) Experiment
}

// partsFolder holds an output folder for each of several tables.
const partsFolder = "tables"

// parts returns a job for each table, or nothing unless there are several.
func (j *job) parts() (parts []*job, err error) {
	whole, ok := j.Experiment.(Divisible)
	if !ok {
		return nil, nil
	}
	paths, err := whole.Tables()
	if j.replot {
		m, _ := readManifest(j.folder()) // redraw reports what is wrong with it
		paths, err = m.Parts, nil
	}
	var names []string
	for _, path := range paths {
		name := unsafeInName.ReplaceAllString(filepath.Base(path), "_")
		for slices.Contains(names, strings.ToLower(name)) { // some file systems ignore case
			name += "_"
		}
		names = append(names, strings.ToLower(name))
		part := *j
		part.Experiment, part.table, part.out = whole.On(path), path, filepath.Join(j.out, partsFolder, name)
		if j.beside != "" {
			part.beside = filepath.Join(j.beside, partsFolder, name)
		}
		parts = append(parts, &part)
	}
	return parts, err
}

// doParts reads all tables before it runs any, and then compares the methods over all of them.
func (j *job) doParts(ctx context.Context, parts []*job) error {
	var faults []error
	for _, part := range parts {
		if err := part.makePlan(); err != nil { // a remedy is for a command with one table, so it is not passed on
			faults = append(faults, fmt.Errorf("the table %s: %s", part.table, err.Error()))
		}
	}
	if faults != nil {
		return errors.Join(append(faults, errors.New("nothing was run; mend those tables or leave them out"))...)
	}
	for _, part := range parts {
		if err := part.carryOut(ctx); err != nil {
			faults = append(faults, fmt.Errorf("the table %s: %w", part.table, err))
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	if !j.dryRun && !j.verify && j.shard.count == 0 && !j.figuresOnly() {
		faults = append(faults, j.compareParts(parts))
	}
	return errors.Join(faults...)
}

// compareParts publishes the comparison, in which each table counts once.
func (j *job) compareParts(parts []*job) error {
	r := report.Report{Title: fmt.Sprintf("A comparison over %d tables", len(parts))}
	m, err := readManifest(parts[0].folder())
	if err != nil {
		return err
	}
	whole := manifest{
		FormatVersion: folderFormat, Experiment: m.Experiment, Seed: m.Seed, Quick: m.Quick, Only: m.Only,
		Settings: []byte(`{"File": "several", "Data": {"Checksum": "several"}}`),
	}
	var contrasts []report.Contrast
	for _, part := range parts {
		name := filepath.Base(part.out)
		whole.Parts = append(whole.Parts, name)
		r.Page += fmt.Sprintf("- [`%s`](../%s/%[1]s/%[3]s/README.md) has its own results.\n", name, partsFolder,
			m.Experiment)
		taken := slices.ContainsFunc(contrasts, func(c report.Contrast) bool {
			return len(part.contrasts) > 0 && c.Table == part.contrasts[0].Table
		})
		for _, c := range part.contrasts {
			if taken { // two files have the same name
				c.Table = name
			}
			contrasts = append(contrasts, c)
		}
	}
	r.Compare(append(contrasts, report.Overall(report.AllTables, contrasts)...))
	if _, err := j.prepare(); err != nil {
		return err
	}
	return j.deliver(files{}, r, whole, nil)
}
