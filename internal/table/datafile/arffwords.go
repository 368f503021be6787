package datafile

import (
	"cmp"
	"strings"
)

// words cuts one line of ARFF into values. It keeps its first error.
type words struct {
	text string
	line int
	err  error
}

func (w *words) fail(message string) { w.err = cmp.Or(w.err, error(&Error{w.line, message})) }

// over reports whether only a comment is left, or the line has failed.
func (w *words) over() bool {
	w.text = strings.TrimLeft(w.text, " \t")
	return w.text == "" || w.text[0] == '%' || w.err != nil
}

// take consumes a mark, if it comes next.
func (w *words) take(mark byte) bool {
	if w.over() || w.text[0] != mark {
		return false
	}
	w.text = w.text[1:]
	return true
}

// next returns a value in quotes, or else the text up to one of some stops or a comment.
func (w *words) next(stops string) (value string, quoted bool) {
	if w.over() {
		return "", false
	}
	if quote := w.text[0]; quote == '\'' || quote == '"' {
		return w.unquote(quote), true
	}
	end := strings.IndexAny(w.text, stops)
	if end < 0 {
		end = len(w.text)
	}
	if comment := strings.IndexByte(w.text[:end], '%'); comment >= 0 {
		end = comment
	}
	value = strings.TrimSpace(w.text[:end])
	w.text = w.text[end:]
	return value, false
}

func (w *words) unquote(quote byte) string {
	var value []byte
	for i := 1; i < len(w.text); i++ {
		b := w.text[i]
		switch {
		case b == quote:
			w.text = w.text[i+1:]
			return string(value)
		case b == '\\' && i+1 < len(w.text):
			i++
			b = cmp.Or(escapes[w.text[i]], w.text[i])
		}
		value = append(value, b)
	}
	w.fail("a quote opens here and never closes; close or remove it")
	return ""
}

var escapes = map[byte]byte{'n': '\n', 'r': '\r', 't': '\t'}

// list returns values that are separated by commas, up to an end mark or the end of the line.
func (w *words) list(end string) (values []string) {
	for !w.over() && (end == "" || w.text[0] != end[0]) {
		if value, _ := w.next("," + end); value != "" {
			values = append(values, value)
		}
		w.take(',')
	}
	return values
}

// weight reads that of a row, which is 1 unless it follows in braces.
func (w *words) weight() float64 {
	if !w.take('{') {
		return 1
	}
	text, _ := w.next("}")
	weight, ok := parsePlain(text, '.')
	if !ok || !w.take('}') {
		w.fail("the row's weight is no number in braces, such as {2}; mend or remove it")
	}
	return weight
}
