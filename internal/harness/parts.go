package harness

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/report"
)

// Divisible is an experiment that may be given several tables.
type Divisible interface {
	// Tables returns their paths, or nothing if there is only one.
	Tables() []string
	// On returns a copy of the experiment for one of them.
	On(path string) Experiment
}

// partsFolder holds an output folder for each of several tables.
const partsFolder = "tables"

// part is the job for one of several tables.
type part struct {
	job
	table string
	draft draft
}

// parts returns one for each table, or nothing unless there are several.
func (j *job) parts() (parts []*part) {
	whole, ok := j.settings.(Divisible)
	if !ok {
		return nil
	}
	paths := whole.Tables()
	if j.replot {
		paths = nil
		if f, err := openFolder(filepath.Join(j.source(), j.Name)); err == nil { // redraw reports a fault
			paths = f.Parts
		}
	}
	var names []string
	for _, path := range paths {
		name := unsafeInName.ReplaceAllString(filepath.Base(path), "_")
		for slices.Contains(names, strings.ToLower(name)) { // some file systems ignore case
			name += "_"
		}
		names = append(names, strings.ToLower(name))
		p := &part{job: *j, table: path}
		p.settings, p.out = whole.On(path), filepath.Join(j.out, partsFolder, name)
		if j.replot && !sameFolder(j.source(), j.out) {
			p.from = filepath.Join(j.source(), partsFolder, name)
		}
		if j.beside != "" {
			p.beside = filepath.Join(j.beside, partsFolder, name)
		}
		parts = append(parts, p)
	}
	return parts
}

// readParts reads all tables, and leaves out each that has the rows of an earlier one.
func (j *job) readParts(parts []*part) (distinct []*part, _ error) {
	var faults []error
	first := map[string]string{}
	for _, p := range parts {
		var err error
		p.draft, err = p.job.draft()
		content := p.draft.Data.Content
		switch {
		case err != nil: // a remedy is for a command with one table, so it is not passed on
			faults = append(faults, fmt.Errorf("the table %s: %s", p.table, err.Error()))
		case first[content] != "" && content != "":
			fmt.Fprintf(j.stderr, "%s has the same rows as %s, so it is left out.\n", p.table, first[content])
		default:
			first[content] = p.table
			distinct = append(distinct, p)
		}
	}
	if faults != nil {
		return nil, errors.Join(append(faults, errors.New("nothing was run; mend those tables or leave them out"))...)
	}
	return distinct, nil
}

// doParts reads all tables before it runs any, and then compares the methods over all of them.
func (j *job) doParts(ctx context.Context, parts []*part) error {
	parts, err := j.readParts(parts)
	switch {
	case err != nil:
		return err
	case j.dryRun:
		var drafts []draft
		for _, p := range parts {
			drafts = append(drafts, p.draft)
		}
		return j.estimate(ctx, drafts...)
	case len(parts) == 1 && !j.replot:
		_, err := j.carryOut(ctx, parts[0].draft)
		return err
	}
	var faults []error
	var reports []report.Report
	for _, p := range parts {
		r, err := p.carryOut(ctx, p.draft)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			faults = append(faults, fmt.Errorf("the table %s: %w", p.table, err))
		}
		reports = append(reports, r)
	}
	if !j.verify && j.shard.count == 0 && !j.paper && !j.bare {
		faults = append(faults, j.compareParts(parts, reports))
	}
	return errors.Join(faults...)
}

// compareParts publishes the comparison, in which each table counts once.
func (j *job) compareParts(parts []*part, reports []report.Report) error {
	r := report.Report{Title: fmt.Sprintf("A comparison over %d tables", len(parts)), Warning: reports[0].Warning}
	whole := &folder{path: j.folder(), manifest: manifest{FormatVersion: folderFormat, Experiment: j.Name}}
	var contrasts []report.Contrast
	for i, p := range parts {
		name := filepath.Base(p.out)
		whole.Parts = append(whole.Parts, name)
		r.Page += fmt.Sprintf("- [`%s`](../%s/%[1]s/%[3]s/README.md) has its own results.\n", name, partsFolder, j.Name)
		own := reports[i].Contrasts
		taken := slices.ContainsFunc(contrasts, func(c report.Contrast) bool {
			return own != nil && c.Table == own[0].Table
		})
		for _, c := range own {
			if taken { // two files have the same name
				c.Table = name
			}
			contrasts = append(contrasts, c)
		}
	}
	whole.Data = plan.Data{File: "several", Checksum: strings.Join(whole.Parts, " ")}
	r.Compare(append(contrasts, report.Overall(report.AllTables, contrasts)...))
	if err := j.prepare(); err != nil {
		return err
	}
	return j.replaceResults(whole.encode(), r, whole)
}
