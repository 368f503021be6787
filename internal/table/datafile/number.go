package datafile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

var (
	decoration = strings.NewReplacer("−", "-", "$", "", "€", "", "£", "", "\u00A0", " ", "\u202F", " ", "\u2009", " ",
		"’", "'")
	// wrapped is how Python shows a number of NumPy's or PyTorch's, and fortran a double's exponent.
	wrapped = regexp.MustCompile(`^(?:(?:np|numpy)\.(?:float|u?int)\d*|tensor)\((.*)\)$`)
	fortran = regexp.MustCompile(`^([+-]?(?:\d+\.\d*|\.\d+))[dD]([+-]?\d+)$|^([+-]?\d+)[dD]([+-]\d+)$`)
	// Numbers with thousands set apart, by their decimal mark.
	grouped = map[byte]*regexp.Regexp{
		'.': regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?$`),
		',': regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([. ']\d{3})+(,\d*)?$`),
	}
)

// parse reads a finite number that is written with the given decimal mark.
func parse(cell string, mark byte) (float64, bool) {
	if v, ok := parsePlain(cell, mark); ok || !strings.ContainsAny(cell, "0123456789") {
		return v, ok
	}
	cell = strings.TrimSpace(decoration.Replace(unwrap(cell)))
	if strings.ContainsAny(cell, "dD") {
		cell = fortran.ReplaceAllString(cell, "${1}${3}e${2}${4}")
	}
	if strings.HasPrefix(cell, "(") && strings.HasSuffix(cell, ")") { // an accountant's minus
		cell = "-" + strings.TrimSpace(cell[1:len(cell)-1])
	}
	cell, percent := strings.CutSuffix(cell, "%")
	cell = strings.TrimSpace(cell)
	if grouped[mark].MatchString(cell) {
		cell = strings.Map(func(r rune) rune {
			if r != rune(mark) && strings.ContainsRune(",. '", r) {
				return -1
			}
			return r
		}, cell)
	}
	if percent {
		cell += "e-2"
	}
	return parsePlain(cell, mark)
}

func unwrap(cell string) string {
	if !strings.HasSuffix(cell, ")") {
		return cell
	}
	return wrapped.ReplaceAllString(cell, "$1")
}

func parsePlain(cell string, mark byte) (float64, bool) {
	for _, b := range []byte(cell) {
		if (b < '0' || b > '9') && b != mark && b != '-' && b != '+' && b != 'e' && b != 'E' {
			return 0, false
		}
	}
	if mark == ',' {
		cell = strings.Replace(cell, ",", ".", 1)
	}
	v, err := strconv.ParseFloat(cell, 64)
	if v == 0 {
		v = 0 // not -0
	}
	return v, err == nil
}

func looksNumeric(cell string) bool {
	_, ok := parse(cell, '.')
	if !ok {
		_, ok = parse(cell, ',')
	}
	return ok
}

// Number reads a cell as a number, with the sheet's decimal mark.
func (s *Sheet) Number(cell string) (float64, bool) { return parse(cell, s.mark) }

// IsMissing reports whether a cell is one of the usual marks for no value.
func IsMissing(cell string) bool {
	cell = unwrap(cell)
	return len(cell) <= 4 && slices.Contains([]string{"", "?", "na", "n/a", "#n/a", "<na>", "nan", "null"},
		strings.ToLower(cell))
}

// IsBlank reports whether a cell is a mark that means no value among numbers, though it may be a category elsewhere.
func IsBlank(cell string) bool {
	const longest = 7
	stata := len(cell) == 2 && cell[0] == '.' && (unicode.IsLetter(rune(cell[1])) || cell[1] == '_') // and SAS
	return stata || len(cell) <= longest && slices.Contains(blanks, strings.ToLower(cell))
}

var blanks = []string{
	"-", "--", "---", "–", "—", ".", "..", "...", "none", "nil", "missing", "unknown", "n.a.", "n.d.", "nd", "n/d",
	"#div/0!", "#value!", "#num!", "#null!", "#ref!",
}

// findMark settles the decimal mark by the cells that only one mark can explain.
func (s *Sheet) findMark(separator byte) error {
	var points, commas int
	var doubt error
	for _, r := range s.Rows {
		for c, cell := range r.Cells {
			if points > 1000+10*commas || commas > 1000+10*points {
				break
			}
			asPoint, point := parse(cell, '.')
			asComma, comma := parse(cell, ',')
			switch {
			case point && !comma:
				points++
			case comma && !point:
				commas++
			case asPoint != asComma && doubt == nil && strings.Contains(cell, ","):
				doubt = At(r.Line,
					"%q in %s could be %v or %v; save the table without thousands separators and with decimal points",
					cell, s.Column(c), asPoint, asComma)
			}
		}
	}
	s.mark = '.'
	switch {
	case commas > points, commas+points == 0 && doubt != nil && separator == ';':
		s.mark = ','
		s.note("read commas as decimal marks")
	case commas+points == 0:
		return doubt
	}
	return nil
}
