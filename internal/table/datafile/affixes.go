package datafile

import "regexp"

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
