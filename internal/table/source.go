// Package table is the flags that name a user's table, and the advice on reading it.
package table

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// Source is the table that an experiment runs on.
type Source struct {
	// File is the name of the user's table, or empty for the paper's.
	File    string
	Reading data.Options
	// path is the table to read, and paths all that -data has named.
	path  string
	paths []string
}

// Flags binds the table and its reading to flags.
func (s *Source) Flags(f *cli.Flags) {
	f.Under(cli.Data)
	f.Func("data", "`file` with your own table (default: the experiment's own)", func(path string) error {
		s.Use(path)
		if !slices.Contains(s.paths, path) {
			s.paths = append(s.paths, path)
		}
		if path == "" {
			return errors.New("give a file")
		}
		return nil
	})
	f.StringVar(&s.Reading.Sheet, "sheet", "",
		"`sheet` of an .xlsx file, by name or by number from 1 (default: the only one with cells)")
	f.StringVar(&s.Reading.Label, "label", "", "`column` of the class, by name or by number from 1 (default: found)")
	f.StringVar(&s.Reading.Positive, "positive", "",
		"`values` of the positive classes, separated by commas (default: the rarer of two)")
	f.StringVar((*string)(&s.Reading.Missing), "missing", "",
		"`rule` for missing values: refuse, drop or impute (default refuse)")
	f.StringVar((*string)(&s.Reading.Dates), "dates", "",
		"`order` of dates such as 01/02/2024: dmy or mdy (default: found)")
	columns := func(list *[]string) func(string) error {
		return func(text string) error {
			for name := range strings.SplitSeq(text, ",") {
				if name != "" && !slices.Contains(*list, name) {
					*list = append(*list, name)
				}
			}
			return nil
		}
	}
	f.Func("drop", "`columns` to leave out, separated by commas", columns(&s.Reading.Drop))
	f.Func("keep", "`columns` to use although they look like ids", columns(&s.Reading.Keep))
	f.Func("na",
		"further `values` that mean missing, such as -999, or COLUMN=VALUE for one column, separated by commas",
		columns(&s.Reading.NA))
	f.StringVar(&s.Reading.Group, "group", "",
		"`column`, such as a patient's id, whose rows stay in one fold; "+
			"it is no feature. COLUMN:N takes part N of each name, and none says that there is no such column")
	f.Func("categorical", "`columns` whose cells are categories, taken as written", columns(&s.Reading.Categorical))
}

// Use makes a file the table to read.
func (s *Source) Use(path string) { s.path, s.File = path, datafile.Printable(filepath.Base(path)) }

// aboutTables matches the files in a folder that are hidden, or that only describe its tables.
var aboutTables = regexp.MustCompile(`(?i)^([.~]|readme|licen[cs]e)|\.(md|names|pdf)$`)

// Check finds the files in each folder that -data has named.
func (s *Source) Check() error {
	var files []string
	for _, path := range s.paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() { // Read says what is wrong with it
			files = append(files, path)
			continue
		}
		entries, err := os.ReadDir(path)
		entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool {
			return e.IsDir() || aboutTables.MatchString(e.Name())
		})
		if len(entries) == 0 {
			return errors.Join(fmt.Errorf("-data: the folder %s holds no table; name a file or another folder",
				path), err)
		}
		for _, entry := range entries {
			files = append(files, filepath.Join(path, entry.Name()))
		}
	}
	s.paths = files
	if len(files) == 1 {
		s.Use(files[0])
	}
	return nil
}

// Tables returns the files that -data has named, or nothing for a single one.
func (s *Source) Tables() []string {
	if len(s.paths) < 2 {
		return nil
	}
	return s.paths
}

// CheckSingle refuses a second table, for a command that takes only one.
func (s *Source) CheckSingle() error {
	err := s.Check()
	if err == nil && s.Tables() != nil {
		return errors.New("-data names several tables, and this command takes one; run it once for each")
	}
	return err
}

// Folding is the folds into which a table will be dealt, and the fewest that -folds may ask for.
// Fewest is zero where there is no such flag.
type Folding struct{ Folds, Fewest int }

// Own reports whether a flag names a table of the user's own, or says how to read one.
func (s *Source) Own() bool { return s.path != "" || len(s.Reading.Flags()) > 0 }

// Read reads the table, and says what it holds.
func (s *Source) Read(log io.Writer, folding Folding) (t data.Table, d plan.Data, err error) {
	switch {
	case s.path != "":
		t, err = data.ReadFile(s.path, s.Reading)
	case len(s.Reading.Flags()) > 0:
		err = fmt.Errorf("%s describes a file; name it with -data", s.Reading.Flags()[0])
	default:
		t = data.BreastCancer()
	}
	if refusal, ok := errors.AsType[*data.Refusal](err); ok && refusal.Remedy != nil {
		fixed, again := data.ReadFile(s.path, *refusal.Remedy)
		if again != nil { // a pipe cannot be read twice
			return t, d, err
		}
		return t, d, folding.remedy(refusal, fixed, refusal.Remedy.Flags())
	}
	if err != nil {
		return t, d, err
	}
	if t.MostFolds() < folding.Folds {
		return t, d, folding.remedy(&data.Refusal{Name: cmp.Or(s.path, d.Name())}, t, s.Reading.Flags())
	}
	d = plan.Data{
		File: s.File, Checksum: t.Checksum(), Content: content(t), Rows: len(t.Rows), Features: len(t.Features),
		Label: t.Label, LabelName: t.LabelName, Positive: t.PositiveClass, Negative: t.NegativeClass,
		Notes: t.Notes, Cautions: t.Cautions,
	}
	d.Positives, d.Negatives = t.Counts()
	fmt.Fprintln(log, strings.Join(d.Describe(), "\n  "))
	return t, d, nil
}

// content is a checksum of a table's examples that depends neither on their order nor on that of the features.
func content(t data.Table) string {
	var examples []string
	for i, row := range t.Rows {
		values := slices.Sorted(slices.Values(row))
		examples = append(examples, fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, values, t.Positive[i]))))
	}
	slices.Sort(examples)
	return fmt.Sprintf("%.12x", sha256.Sum256([]byte(strings.Join(examples, ""))))
}

// remedy adds to a refusal the command that works, given the table that some flags read.
func (s Folding) remedy(refusal *data.Refusal, t data.Table, flags []string) error {
	remedy := &cli.Remedy{
		Err: refusal,
		Without: []string{
			"sheet", "label", "positive", "drop", "keep", "categorical", "dates", "missing", "na", "group",
		},
		With: flags,
	}
	remedy.Losses = t.LeftOut
	positives, negatives := t.Counts()
	least, class := positives, t.PositiveClass
	if negatives < positives {
		least, class = negatives, t.NegativeClass
	}
	problem := fmt.Sprintf("the class %q has %d rows, fewer than the %d folds; ", class, least, s.Folds)
	if t.MostFolds() < least {
		least = t.MostFolds()
		problem = fmt.Sprintf("one class lies in only %d groups, so some of the %d folds would lack it; ",
			least, s.Folds)
	}
	if least >= s.Folds {
		return remedy
	}
	if s.Fewest == 0 || least < s.Fewest {
		refusal.Problems = append(refusal.Problems, problem+"add rows")
		return refusal
	}
	refusal.Problems = append(refusal.Problems, problem+"lower -folds or add rows")
	remedy.Without = append(remedy.Without, "folds")
	remedy.With = append(remedy.With, "-folds", strconv.Itoa(least))
	return remedy
}
