package datafile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// ARFF is Weka's format: @relation, an @attribute for each column, @data, and
// then dense or sparse rows. KEEL adds ranges, @inputs and @outputs.

var (
	arffStart   = regexp.MustCompile(`(?i)^@\s*(relation|attribute)\b[^,]`)
	declaration = regexp.MustCompile(`^@\s*([a-zA-Z]+)(.*)$`)
	typeWord    = regexp.MustCompile(`^[a-zA-Z]*`)
)

func isARFF(text string) bool {
	for _, line := range numbered(text) {
		if line[0] != '%' && line[0] != '#' {
			return arffStart.MatchString(line + " ")
		}
	}
	return false
}

// attribute is a declared column.
type attribute struct {
	values map[string]bool // of a nominal one
	zero   string          // what a sparse row leaves out
	layout string          // of a date
}

type arff struct {
	*Sheet
	attributes []attribute
	inputs     []int
}

func (s *Sheet) readARFF(text string) error {
	a, inData, end := &arff{Sheet: s}, false, 1
	for number, line := range numbered(text) {
		var err error
		end = number
		switch {
		case line[0] == '%' || line[0] == '#' && !inData:
		case !inData:
			inData, err = a.declare(number, line)
		default:
			err = checkSize(number, len(s.Rows)+1, len(s.Names))
			if err == nil {
				a.addRow(number, line)
			}
		}
		if err != nil {
			return err
		}
	}
	for c := range s.Kinds {
		if a.inputs != nil && c != s.Label-1 && !slices.Contains(a.inputs, c) {
			s.Kinds[c] = Unused
		}
	}
	s.HasHeader = true
	if !slices.ContainsFunc(s.Weights, func(weight float64) bool { return weight != 1 }) {
		s.Weights = nil
	}
	if !inData {
		return At(end, "the header never ends; put a line @data before the rows")
	}
	return s.checkRows(end)
}

// declare reads a line of the header, and reports whether that is over.
func (a *arff) declare(number int, line string) (over bool, err error) {
	match := declaration.FindStringSubmatch(line)
	if match == nil {
		return false, At(number, "%q is no declaration; put @data before the rows, or %% before a comment", Clip(line))
	}
	w := &words{text: match[2], line: number}
	switch keyword := strings.ToLower(match[1]); keyword {
	case "relation":
	case "attribute":
		return false, cmp.Or(a.addAttribute(w), checkSize(number, 0, len(a.Names)))
	case "input", "inputs":
		a.inputs, err = a.columns(w)
	case "output", "outputs":
		var outputs []int
		outputs, err = a.columns(w)
		if err == nil && len(outputs) != 1 {
			return false, At(number, "there are %d outputs; keep one, the class", len(outputs))
		} else if err == nil {
			a.Label = outputs[0] + 1
		}
	case "data":
		if len(a.Names) < 2 {
			return false, At(number, "there are fewer than two attributes; declare the features and the class")
		}
		return true, nil
	default:
		err = At(number, "@%s is unknown; use @relation, @attribute, @inputs, @outputs or @data", Clip(keyword))
	}
	return false, err
}

func (a *arff) addAttribute(w *words) error {
	name, _ := w.next(" \t{")
	column, kind := attribute{zero: "0"}, Numeric
	nominal := w.take('{')
	line := w.text
	switch word := typeWord.FindString(w.text); {
	case nominal:
		values := w.list("}")
		if len(values) == 1 && !strings.ContainsAny(line, `'"`) { // spaces alone may separate them
			values = strings.Fields(values[0])
		}
		if w.err == nil && (!w.take('}') || len(values) == 0) {
			return At(w.line, "the values of %q do not end with }; list them as {a,b} on one line", Clip(name))
		}
		column, kind = attribute{values: map[string]bool{}}, Nominal
		for _, v := range values {
			column.values[v] = true
			column.zero = cmp.Or(column.zero, v)
		}
	case strings.EqualFold(word, "string"):
		column, kind = attribute{}, Unknown
	case strings.EqualFold(word, "date"):
		w.text = w.text[len(word):]
		pattern, _ := w.next("")
		column = attribute{layout: dateLayout(pattern), zero: "1970-01-01"}
		kind = Unknown
	case !slices.Contains([]string{"numeric", "real", "integer"}, strings.ToLower(word)):
		return cmp.Or(w.err,
			At(w.line, "%q has the type %q; use numeric, real, integer, string, date or a list such as {a,b}",
				Clip(name), Clip(w.text)))
	}
	a.Names = append(a.Names, Printable(name))
	a.Kinds = append(a.Kinds, kind)
	a.attributes = append(a.attributes, column)
	return w.err
}

// columns reads a list of attributes' names.
func (a *arff) columns(w *words) (found []int, _ error) {
	for _, name := range w.list("") {
		c := slices.Index(a.Names, Printable(name))
		if c < 0 {
			c = slices.IndexFunc(a.Names, func(declared string) bool {
				return strings.EqualFold(declared, Printable(name))
			})
		}
		if c < 0 {
			return nil, At(w.line, "no attribute is named %q; declare it above, or mend the name", Clip(name))
		}
		found = append(found, c)
	}
	return found, w.err
}

func (a *arff) addRow(number int, line string) {
	w := &words{text: line, line: number}
	var cells []string
	if w.take('{') {
		cells = a.sparseRow(w)
	} else {
		cells = a.denseRow(w)
	}
	w.take(',')
	weight := w.weight()
	if !w.over() {
		w.fail(fmt.Sprintf("the row goes on after its last value, with %q; mend or remove it", Clip(w.text)))
	}
	if w.err != nil {
		a.fault(w.err)
		return
	}
	a.Rows = append(a.Rows, Row{number, cells})
	a.Weights = append(a.Weights, weight)
}

func (a *arff) denseRow(w *words) []string {
	cells := make([]string, 0, len(a.Names))
	for !w.over() && w.text[0] != '{' && len(cells) <= len(a.Names) {
		cell, quoted := w.next(a.stops(w, len(cells)))
		if len(cells) < len(a.Names) {
			cell = a.check(w, len(cells), cell, quoted)
		}
		cells = append(cells, cell)
		w.take(',')
	}
	if len(cells) < len(a.Names) {
		w.fail(fmt.Sprintf("the row has %d values, but there are %d attributes; mend or remove it",
			len(cells), len(a.Names)))
	} else if len(cells) > len(a.Names) {
		w.fail(fmt.Sprintf("the row has more values than the %d attributes; put quotes around a value that "+
			"holds a comma", len(a.Names)))
	}
	return cells
}

// stops returns what ends the next value of a dense row. In Weka a space does. In KEEL a value may hold one.
func (a *arff) stops(w *words, c int) string {
	ahead := *w
	whole, _ := ahead.next(",\t")
	commas := strings.Count(w.text, ",")
	if c < len(a.Names) &&
		(a.attributes[c].values[whole] || a.Kinds[c] == Unknown && commas >= max(len(a.Names)-c-1, 1)) {
		return ",\t"
	}
	return ",\t {"
}

func (a *arff) sparseRow(w *words) []string {
	var entries []entry
	for w.err == nil && !w.take('}') {
		name, _ := w.next(" \t,}")
		index, err := strconv.Atoi(name)
		if err != nil || index < 0 || index >= len(a.Names) {
			w.fail(fmt.Sprintf("%q is not an index from 0 to %d; write a sparse row as {0 1.5, 3 yes}",
				Clip(name), len(a.Names)-1))
			return nil
		}
		cell, quoted := w.next(",}")
		entries = append(entries, entry{index, a.check(w, index, cell, quoted)})
		w.take(',')
	}
	w.err = cmp.Or(w.err, inOrder(w.line, entries))
	if w.err != nil {
		return nil
	}
	cells := make([]string, len(a.Names))
	for c, column := range a.attributes {
		cells[c] = column.zero
	}
	for _, e := range entries {
		cells[e.index] = e.cell
	}
	return cells
}

// check returns a cell in the form that a sheet has: empty if missing, and a date in ISO form.
func (a *arff) check(w *words, c int, cell string, quoted bool) string {
	column := a.attributes[c]
	switch {
	case cell == "" || !quoted && (cell == "?" || cell == "<null>"):
		return ""
	case column.layout != "":
		if date, err := time.Parse(column.layout, cell); err == nil {
			return date.UTC().Format(time.DateTime)
		}
		if _, ok := Date(cell, true); !ok {
			w.fail(fmt.Sprintf("%s has %q, which is not a date of its declared form; mend the cell",
				a.Column(c), Clip(cell)))
		}
	case column.values != nil && !column.values[cell]:
		w.fail(fmt.Sprintf("%s has %q, which is not one of its declared values; mend the cell, "+
			"or add it to the @attribute", a.Column(c), Clip(cell)))
	}
	return cell
}
