// Package data holds the paper's data sets, and reads the user's own two-class tables.
package data

import (
	"crypto/sha256"
	_ "embed" // for the breast-cancer table
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"strings"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// Table is a two-class data set.
type Table struct {
	// Features names the columns of Rows.
	Features []string
	// Rows holds the features of each example. NaN marks a value that is left
	// for the caller to impute; see [Impute].
	Rows [][]float64
	// Positive is the class of each example.
	Positive []bool

	// Label describes the column that holds the class.
	Label string
	// LabelName is that column's own name, if it has one.
	LabelName                    string
	PositiveClass, NegativeClass string
	// Notes says what the reader guessed, encoded or left out, and why.
	Notes []string
	// LeftOut names the columns and rows that were left out, as those notes do.
	LeftOut []string
	// Cautions says why a result on this table may mislead, such as a feature that
	// alone gives the label.
	Cautions []string
	// Origins is the number of each example among the file's rows of data, from 1.
	// It skips the rows that were left out.
	Origins []int
	// Groups, if [Options.Group] was set or some rows are copies, numbers the group of each example, from 0.
	Groups []int
	// Categories lists the columns of text, each of which has become several features.
	Categories []Category
}

// Category is a column that is one-hot encoded. Feature First + i is 1 where it has level i.
type Category struct {
	Name   string
	First  int
	Levels []string
}

//go:embed wdbc.csv
var wdbc string

// BreastCancer returns the paper's table of 569 tumours with 30 features each.
// The 212 malignant ones are positive.
//
// It is the Breast Cancer Wisconsin (Diagnostic) data set of Wolberg,
// Mangasarian, Street and Street (1993), UCI Machine Learning Repository,
// doi:10.24432/C5DW2B, under the licence CC BY 4.0.
func BreastCancer() Table { return embedded("wdbc.csv", wdbc) }

//go:embed digits.csv
var digits string

// Digits returns 357 images of handwritten threes and eights, with 8 × 8 pixels from 0 to 16,
// row by row. The 174 eights are positive.
//
// They are from Optical Recognition of Handwritten Digits, by Alpaydin and Kaynak (1998),
// UCI Machine Learning Repository, doi:10.24432/C50P49, under the licence CC BY 4.0.
func Digits() Table { return embedded("digits.csv", digits) }

func embedded(name, text string) Table {
	_, body, _ := strings.Cut(text, "\n") // the first line is the credit
	t, err := Read(name, strings.NewReader(body), Options{})
	if err != nil {
		panic(err) // the file is compiled in
	}
	return t
}

// Counts returns the number of examples in each class.
func (t Table) Counts() (positives, negatives int) {
	for _, p := range t.Positive {
		if p {
			positives++
		}
	}
	return positives, len(t.Positive) - positives
}

// Checksum is the SHA-256 of the values, classes and groups. Names and the form of the
// file do not enter it.
func (t Table) Checksum() string {
	hash := sha256.New()
	var line []byte
	for i := range t.Rows {
		line = fmt.Appendf(line[:0], "%d %t", len(t.Rows[i]), t.Positive[i])
		hash.Write(appendValues(line, t.Rows[i]))
	}
	if t.Groups != nil {
		hash.Write(fmt.Append(nil, t.Groups))
	}
	return hex.EncodeToString(hash.Sum(nil))
}

func appendValues(line []byte, row []float64) []byte {
	for _, v := range row {
		line = binary.LittleEndian.AppendUint64(line, math.Float64bits(v))
	}
	return line
}

// MostFolds is the number of rows of the rarer class, or with Groups of the groups that hold it.
// More folds could not all have both classes.
func (t Table) MostFolds() int {
	if t.Groups == nil {
		positives, negatives := t.Counts()
		return min(positives, negatives)
	}
	var holding tally
	for _, group := range t.tallies() {
		holding.add(tally{min(group.positive, 1), min(group.negative, 1)})
	}
	return int(min(holding.positive, holding.negative))
}

// Folds deals the examples into k folds at random, and returns the fold of
// each, from 0. The folds' sizes differ by at most one, in all and in each class.
// With Groups, each group stays in one fold, and the sizes are as even as that allows.
// Every fold has both classes, or there is an error.
func (t Table) Folds(k int, seed uint64) ([]int, error) {
	if k < 2 {
		return nil, fmt.Errorf("cross-validation needs at least 2 folds, not %d", k)
	}
	if t.Groups != nil {
		return t.groupFolds(k, seed)
	}
	random := rng.New(seed)
	folds := make([]int, len(t.Positive))
	dealt := 0
	for class, name := range []string{t.PositiveClass, t.NegativeClass} {
		var members []int
		for i, p := range t.Positive {
			if p == (class == 0) {
				members = append(members, i)
			}
		}
		if len(members) < k {
			return nil, fmt.Errorf("the class %q has %d rows, fewer than the %d folds; lower -folds or add rows",
				name, len(members), k)
		}
		random.Shuffle(members)
		for _, i := range members {
			folds[i], dealt = dealt%k, dealt+1
		}
	}
	return folds, nil
}
