package data

import "strings"

// Options settles what a file leaves open. A column is given by its name, or by
// its number from 1. Errors call each option by its flag in experiments/robust,
// such as -label for Label.
type Options struct {
	// Label is the column of the class. Empty means to find it.
	Label string
	// Positive is the positive class, or several with commas between them. All
	// others are negative. Empty means the rarer of two.
	Positive string
	// Drop lists columns to leave out, and Keep features that only look like ids.
	Drop, Keep []string
	// Missing says what to do about missing values. Empty means Refuse.
	Missing Missing
	// Categorical lists columns whose cells are categories, taken as written: 3+,
	// NA, or codes that look like numbers. Only an empty cell is then missing.
	Categorical []string
	// Dates is the order in a date such as 01/02/2024. Empty means to find it.
	Dates DateOrder
	// Sheet is the sheet of a workbook, by name or by number from 1. Empty means the only one with cells.
	Sheet string
	// NA lists further marks for a missing value, such as -999. One of the form
	// COLUMN=VALUE applies to that column only.
	NA []string `json:",omitzero"`
	// Group is a column, such as a patient's id, whose rows [Table.Folds] keeps together. It is no feature.
	// COLUMN:N takes only part N of each name there, such as p017 as part 1 of p017-slice3.png.
	// The value none says that no column names subjects.
	Group string `json:",omitzero"`
}

// Missing is a way to treat missing values.
type Missing string

const (
	// Refuse makes a missing value an error.
	Refuse Missing = "refuse"
	// Drop leaves out the rows that have one.
	Drop Missing = "drop"
	// Impute keeps a missing feature as NaN, to be filled from training rows
	// alone. Rows with no class are left out.
	Impute Missing = "impute"
)

// DateOrder says whether the day or the month comes first in a date.
type DateOrder string

// The orders.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
)

// Flags returns the options that are set, as arguments of experiments/robust.
func (o Options) Flags() (args []string) {
	for _, flag := range [][2]string{
		{"-sheet", o.Sheet}, {"-label", o.Label}, {"-positive", o.Positive}, {"-drop", strings.Join(o.Drop, ",")},
		{"-keep", strings.Join(o.Keep, ",")},
		{"-categorical", strings.Join(o.Categorical, ",")}, {"-dates", string(o.Dates)},
		{"-missing", string(o.Missing)},
		{"-na", strings.Join(o.NA, ",")}, {"-group", o.Group},
	} {
		if flag[1] != "" {
			args = append(args, flag[:]...)
		}
	}
	return args
}
