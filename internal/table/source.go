// Package table is the flags that name a user's table, and the advice on reading it.
package table

import (
	"cmp"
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
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// Source is the table that an experiment runs on.
type Source struct {
	// File is the name of the user's table, or empty for the paper's.
	File    string
	Reading data.Options
	Data    Description
	// path is the table to read, and paths all that -data has named.
	path  string
	paths []string
}

// Description is what was read.
type Description struct {
	Checksum             string
	Rows, Features       int
	Label                string
	LabelName            string `json:",omitzero"`
	Positive, Negative   string
	Positives, Negatives int
	Notes                []string
	// Cautions is why a result on this table may mislead.
	Cautions []string `json:",omitzero"`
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
			"it is no feature. COLUMN:N takes part N of each name")
	f.Func("categorical", "`columns` whose cells are categories, taken as written", columns(&s.Reading.Categorical))
}

// Use makes a file the table to read.
func (s *Source) Use(path string) { s.path, s.File = path, datafile.Printable(filepath.Base(path)) }

// aboutTables matches the files in a folder that are hidden, or that only describe its tables.
var aboutTables = regexp.MustCompile(`(?i)^([.~]|readme|licen[cs]e)|\.(md|names|pdf)$`)

// Tables returns the files that -data has named, with those in any folder. It returns nothing for a single file.
func (s *Source) Tables() (files []string, _ error) {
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
			return nil, errors.Join(fmt.Errorf("-data: the folder %s holds no table; name a file or another folder",
				path), err)
		}
		for _, entry := range entries {
			files = append(files, filepath.Join(path, entry.Name()))
		}
	}
	if len(files) == 1 {
		s.Use(files[0])
		return nil, nil
	}
	return files, nil
}

// CheckSingle refuses a second table, for a command that takes only one.
func (s *Source) CheckSingle() error {
	if len(s.paths) > 1 {
		return errors.New("-data is given more than once, and this command takes one table; run it once for each")
	}
	return nil
}

// Folding is the folds into which a table will be dealt, and the fewest that -folds may ask for.
// Fewest is zero where there is no such flag.
type Folding struct{ Folds, Fewest int }

// Own reports whether a flag names a table of the user's own, or says how to read one.
func (s *Source) Own() bool { return s.path != "" || len(s.Reading.Flags()) > 0 }

// Read reads the table, and says what it holds.
func (s *Source) Read(log io.Writer, folding Folding) (t data.Table, err error) {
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
			return t, err
		}
		return t, folding.remedy(refusal, fixed, refusal.Remedy.Flags())
	}
	if err != nil {
		return t, err
	}
	if t.MostFolds() < folding.Folds {
		return data.Table{}, folding.remedy(&data.Refusal{Name: cmp.Or(s.path, s.Name())}, t, s.Reading.Flags())
	}
	s.Data = Description{
		Checksum: t.Checksum(), Rows: len(t.Rows), Features: len(t.Features), Label: t.Label, LabelName: t.LabelName,
		Positive: t.PositiveClass, Negative: t.NegativeClass, Notes: t.Notes, Cautions: t.Cautions,
	}
	s.Data.Positives, s.Data.Negatives = t.Counts()
	fmt.Fprintln(log, s.describe())
	for _, note := range slices.Concat(t.Notes, s.warnings()) {
		fmt.Fprintln(log, "  "+note)
	}
	return t, nil
}

// remedy adds to a refusal the command that works, given the table that some flags read.
func (s Folding) remedy(refusal *data.Refusal, t data.Table, flags []string) error {
	remedy := &harness.Remedy{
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

// Name is the table's name, for titles.
func (s *Source) Name() string { return cmp.Or(s.File, "Breast Cancer Wisconsin (Diagnostic)") }

// MajorityError is the error of always predicting the larger class.
func (s *Source) MajorityError() float64 {
	return float64(min(s.Data.Positives, s.Data.Negatives)) / float64(s.Data.Rows)
}

func (s *Source) describe() string {
	d := s.Data
	return fmt.Sprintf("Read %s: %d rows, %d features. The label is %s, with %d rows of %q (positive) and %d of %q.",
		s.Name(), d.Rows, d.Features, d.Label, d.Positives, d.Positive, d.Negatives, d.Negative)
}

func (s *Source) warnings() []string {
	lines := []string{fmt.Sprintf("Always predicting the larger class has the error %.3f.", s.MajorityError())}
	for _, caution := range s.Data.Cautions {
		lines = append(lines, "Caution: "+caution+".")
	}
	return lines
}

// Paragraphs says what the table holds, and how it was read.
func (s *Source) Paragraphs() []string {
	intro := slices.Concat([]string{s.describe() + " " + s.warnings()[0]}, s.warnings()[1:])
	if len(s.Data.Notes) > 0 {
		intro = append(intro, "In reading it: "+strings.Join(s.Data.Notes, "; ")+".")
	}
	return intro
}
