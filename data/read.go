package data

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// ReadFile is [Read] for a file.
func ReadFile(path string, o Options) (Table, error) {
	file, err := os.Open(path)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return Table{}, fmt.Errorf("%s: %w; check the path", path, e.Err)
	}
	defer file.Close()
	switch info, err := file.Stat(); {
	case err != nil:
		return Table{}, err
	case info.IsDir():
		return Table{}, fmt.Errorf("%s: this is a folder; name a file in it", path)
	case info.Size() > datafile.MaxBytes:
		return Table{}, fmt.Errorf("%s: %w", path, datafile.ErrTooLarge)
	}
	return Read(path, file, o)
}

// Read reads a table with a row for each example: delimited text, LIBSVM, ARFF,
// KEEL or .xlsx, which may be packed by gzip or bzip2. It works out the format, the
// encoding, the separator, the decimal mark and the header, leaves out ids,
// totals and units, one-hot encodes text, and turns dates into days. Where it is in doubt it returns
// a [Refusal], which names the options to set. Errors begin with name.
//
// The limits are 256 MiB unpacked, a million rows, 20,000 columns and 32 million cells.
func Read(name string, source io.Reader, o Options) (Table, error) {
	refusal := &Refusal{Name: name}
	s, err := open(source, &o, refusal)
	if err != nil {
		refusal.add(err)
		return Table{}, refusal
	}
	r := newReading(s, o, refusal)
	t := r.table()
	if len(refusal.Problems) == 0 {
		return t, nil
	}
	// Advice is given only if it has been tried.
	if !r.blocked {
		trial := newReading(s, r.Options, &Refusal{})
		trial.table()
		if len(trial.refusal.Problems) == 0 {
			refusal.Remedy = &r.Options
		}
	}
	return Table{}, refusal
}

// open parses a file. If its sheet is in doubt, that is noted and the first is taken.
func open(source io.Reader, o *Options, refusal *Refusal) (*datafile.Sheet, error) {
	raw, err := io.ReadAll(io.LimitReader(source, datafile.MaxBytes+1))
	if err != nil {
		return nil, err
	}
	s, err := datafile.Parse(raw, o.Sheet)
	if doubt, ok := errors.AsType[*datafile.SheetError](err); ok {
		refusal.add(doubt)
		for _, o.Sheet = range doubt.Filled {
			s, err = datafile.Parse(raw, o.Sheet)
			if err == nil {
				break
			}
		}
	}
	return s, err
}

// reading is a sheet on its way to becoming a table. At a problem it changes its
// options as it advises, and goes on, so that one pass finds them all.
type reading struct {
	*datafile.Sheet
	Options
	notes, leftOut []string
	all, features  []*column
	label, group   *column
	groupPart      int // of the names in that column, from 1, or zero for the whole name
	// otherLabels is the columns that could be the label too, if it was guessed by its place.
	otherLabels []*column

	refusal *Refusal
	blocked bool
}

func newReading(s *datafile.Sheet, o Options, refusal *Refusal) *reading {
	o.Drop = slices.Clone(o.Drop)
	o.NA = slices.Clone(o.NA)
	o.Keep = slices.Clone(o.Keep)
	o.Categorical = slices.Clone(o.Categorical)
	return &reading{
		Sheet: s, Options: o, notes: slices.Clone(s.Notes), leftOut: slices.Clone(s.LeftOut),
		refusal: refusal,
	}
}

func (r *reading) table() (t Table) {
	if !slices.Contains([]Missing{"", Refuse, Drop, Impute}, r.Missing) {
		r.settle(fmt.Errorf("-missing is %q; use refuse, drop or impute", r.Missing))
		r.Missing = Impute
	}
	if !slices.Contains([]DateOrder{"", DayFirst, MonthFirst}, r.Dates) {
		r.settle(fmt.Errorf("-dates is %q; use dmy or mdy", r.Dates))
		r.Dates = ""
	}
	for _, fault := range r.Faults {
		r.block(fault)
	}
	if r.Weights != nil {
		r.block(errors.New("the rows have weights, which no classifier here can take; remove them, " +
			"or repeat each row as often as its weight says"))
	}
	r.makeColumns()
	r.dropAsked()
	r.findGroup()
	kept := r.findAll("-keep", &r.Keep)
	for _, c := range slices.Clone(r.features) {
		r.readAffixed(c, slices.Contains(kept, c))
	}
	r.findLabel()
	r.dropIDs()
	r.checkFeatures()
	rows := r.completeRows()
	if r.label == nil {
		return t
	}
	r.classify(&t, rows)
	r.assignGroups(&t, rows)
	r.askForSubjects(t, rows)
	r.encode(&t, rows)
	if len(r.refusal.Problems) == 0 {
		if copies := t.joinCopies(); copies > 0 {
			r.notes = append(r.notes,
				fmt.Sprintf("will keep copies in one fold, since %d rows have the features of an earlier one", copies))
		}
		t.Notes, t.Cautions = r.notes, r.cautions(t, rows)
		t.LeftOut = r.leftOut
	}
	return t
}

func (r *reading) makeColumns() {
	for c := range r.Names {
		r.all = append(r.all, newColumn(r.Sheet, c))
	}
	asWritten := r.findAll("-categorical", &r.Categorical)
	for _, c := range r.all {
		c.setMarks(r.marksOf(c))
		c.survey(c.kind == datafile.Nominal || slices.Contains(asWritten, c))
		r.readDates(c)
	}
}

// leaveOut removes a column from the features, and says why.
func (r *reading) leaveOut(c *column, why string) {
	if i := slices.Index(r.features, c); i >= 0 {
		r.features = slices.Delete(r.features, i, i+1)
		r.noteLoss(c.title + ": " + why)
	}
}

func (r *reading) noteLoss(what string) {
	r.notes = append(r.notes, "left out "+what)
	r.leftOut = append(r.leftOut, what)
}

// drop follows its own advice to leave out a column.
func (r *reading) drop(c *column, problem error) {
	r.settle(problem)
	r.Drop = append(r.Drop, r.reference(c))
	r.leaveOut(c, "named by -drop")
}

func (r *reading) dropAsked() {
	r.features = slices.Clone(r.all)
	for _, c := range r.findAll("-drop", &r.Drop) {
		r.leaveOut(c, "named by -drop")
	}
	for _, c := range r.all {
		if c.present == 0 {
			r.leaveOut(c, "it is empty")
		}
	}
}
