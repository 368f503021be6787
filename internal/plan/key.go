package plan

import (
	"iter"
	"slices"
	"strconv"
	"strings"
)

// Key names a run or a series. It is a list of column, value, column, value and so on.
type Key []string

// Has reports whether the key has a column.
func (k Key) Has(column string) bool { return k.place(column) >= 0 }

func (k Key) place(column string) int {
	for i := 0; i < len(k); i += 2 {
		if k[i] == column {
			return i
		}
	}
	return -1
}

// Get returns the value of a column, or "" if the key lacks it.
func (k Key) Get(column string) string {
	if i := k.place(column); i >= 0 {
		return k[i+1]
	}
	return ""
}

// Number returns the value of a column as a number. One that is empty or absent is zero.
func (k Key) Number(column string) float64 {
	v, _ := strconv.ParseFloat(k.Get(column), 64) // any other text gives zero too
	return v
}

// Int returns the value of a column as a whole number.
func (k Key) Int(column string) int { return int(k.Number(column)) }

// With returns a longer key.
func (k Key) With(pairs ...string) Key { return slices.Concat(k, pairs) }

// Matches reports whether the key has each pair of a column and a value.
func (k Key) Matches(pairs ...string) bool {
	for pair := range slices.Chunk(pairs, 2) {
		if k.Get(pair[0]) != pair[1] {
			return false
		}
	}
	return true
}

// String returns the key in the form that -only takes.
func (k Key) String() string {
	var parts []string
	for pair := range slices.Chunk(k, 2) {
		parts = append(parts, pair[0]+"="+pair[1])
	}
	return strings.Join(parts, ",")
}

// MarshalText implements encoding.TextMarshaler. No column or value holds a comma.
func (k Key) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (k *Key) UnmarshalText(text []byte) error {
	*k = nil
	for part := range strings.SplitSeq(string(text), ",") {
		column, value, _ := strings.Cut(part, "=")
		*k = append(*k, column, value)
	}
	return nil
}

// Axis is a key column in which the runs of a series differ, such as the seed.
type Axis struct {
	Column string
	Values []string
}

// Numbered returns the axis from 0 to n-1.
func Numbered(column string, n int) Axis {
	axis := Axis{Column: column}
	for i := range n {
		axis.Values = append(axis.Values, strconv.Itoa(i))
	}
	return axis
}

// Across yields the key with each combination of values on some axes. The last axis changes fastest.
func (k Key) Across(axes []Axis) iter.Seq[Key] {
	return func(yield func(Key) bool) {
		if len(axes) == 0 {
			yield(k)
			return
		}
		for _, value := range axes[0].Values {
			for key := range k.With(axes[0].Column, value).Across(axes[1:]) {
				if !yield(key) {
					return
				}
			}
		}
	}
}
