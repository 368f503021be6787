package datafile

import (
	"regexp"
	"strings"
)

// Affixes is the text around a number, such as a unit.
type Affixes struct{ Prefix, Suffix string }

var affixed = regexp.MustCompile(`^(\D*?)([+−-]?(?:\d(?:[\d.,]*\d)?|\.\d+)(?:[eE][+-]?\d+)?)(\D.*)?$`)

// Affixed reads a cell that holds one number with text around it. It returns the number's own text too.
func (s *Sheet) Affixed(cell string) (around Affixes, digits string, value float64, ok bool) {
	const longest = 80 // more is prose
	if len(cell) > longest {
		return around, "", 0, false
	}
	match := affixed.FindStringSubmatch(cell)
	if match == nil {
		return around, "", 0, false
	}
	value, ok = s.Number(match[2])
	if !ok { // such cells had no say in the sheet's decimal mark
		value, ok = parse(match[2], s.otherMark())
	}
	return Affixes{match[1], match[3]}, match[2], value, ok
}

func (s *Sheet) otherMark() byte {
	if s.mark == '.' {
		return ','
	}
	return '.'
}

// Trimmed returns the affixes without the spaces around them.
func (a Affixes) Trimmed() Affixes {
	return Affixes{strings.TrimSpace(a.Prefix), strings.TrimSpace(a.Suffix)}
}

var currency = regexp.MustCompile(`^([A-Z]{3}|Rs\.?|kr\.?)$`)

// IsCurrency reports whether the prefix could name one.
func (a Affixes) IsCurrency() bool { return currency.MatchString(a.Prefix) }

// NumberWith reads a cell as a number that may have some trimmed affixes, unless they are nil.
func (s *Sheet) NumberWith(cell string, allowed *Affixes) (float64, bool) {
	v, ok := s.Number(cell)
	if ok || allowed == nil {
		return v, ok
	}
	around, _, v, ok := s.Affixed(cell)
	return v, ok && around.Trimmed() == *allowed
}

var secondNumber = regexp.MustCompile(`^[^\pL]*\d|\d\d`)

// HoldsNumber reports whether the suffix is the rest of a range, a time or a code, such as the -19 of 10-19.
// A unit may end in a power.
func (a Affixes) HoldsNumber() bool { return secondNumber.MatchString(a.Suffix) }

func (a Affixes) String() string { return Clip(Printable(a.Prefix + " " + a.Suffix)) }
