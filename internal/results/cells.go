package results

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Encode returns records as CSV.
func Encode(records [][]string) []byte {
	var b bytes.Buffer
	_ = csv.NewWriter(&b).WriteAll(records) // a buffer takes every write
	return b.Bytes()
}

// Records parses CSV that has at least a header. A spreadsheet may have saved it with a byte order mark.
func Records(text []byte) ([][]string, error) {
	decoded := transform.NewReader(bytes.NewReader(text), unicode.BOMOverride(transform.Nop))
	records, err := csv.NewReader(decoded).ReadAll()
	if err == nil && len(records) == 0 {
		err = errors.New("the table is empty")
	}
	return records, err
}

// Project returns records with just some columns, in their order.
func Project(records [][]string, columns []string) ([][]string, error) {
	projected := make([][]string, len(records))
	for _, name := range columns {
		c := slices.Index(records[0], name)
		if c < 0 {
			return nil, fmt.Errorf("the column %q is missing", name)
		}
		for i, record := range records {
			projected[i] = append(projected[i], record[c])
		}
	}
	return projected, nil
}

// Parse returns the number in a cell, or NaN.
func Parse(cell string) float64 {
	v, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

// Number writes v with all its digits, and NaN as an empty cell.
func Number(v float64) string { return format(v, -1) }

// Short writes v with five digits, for long tables.
func Short(v float64) string { return format(v, 5) }

func format(v float64, digits int) string {
	if math.IsNaN(v) {
		return ""
	}
	return strconv.FormatFloat(v, 'g', digits, 64)
}

// Int writes n.
func Int(n int) string { return strconv.Itoa(n) }

// Text returns a user's text as a cell that no spreadsheet takes for a formula. A number stays as it is.
func Text(cell string) string {
	if cell != "" && strings.ContainsAny(cell[:1], "=+-@\t\r") && math.IsNaN(Parse(cell)) {
		return "'" + cell
	}
	return cell
}

// YesNo writes a truth value.
func YesNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

// Bit writes a truth value as 1 or 0.
func Bit(set bool) string {
	if set {
		return "1"
	}
	return "0"
}
