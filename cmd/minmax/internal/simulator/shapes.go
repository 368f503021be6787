package simulator

import (
	"fmt"
	"regexp"
	"strings"
	"sync"
	"unicode"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// shapes watches the lines from which values are taken. A program that prints no result often
// prints another number, as in "warnings: 0", and that line looks unlike the usual one.
type shapes struct {
	mu           sync.Mutex
	usual, first string // the shape of the first line, and its text
}

var numeral = regexp.MustCompile(`[+-]?(\d+\.?\d*|\.\d+)([eEdDqQ]?[+-]?\d+)?`)

// shapeOf is the word before a line's first number. The rest may vary, as a remark or a unit does.
func shapeOf(line string) string {
	if place := numeral.FindStringIndex(line); place != nil {
		line = line[:place[0]]
	}
	words := strings.FieldsFunc(line, func(r rune) bool { return !unicode.IsLetter(r) })
	return strings.Join(words[max(len(words)-1, 0):], "")
}

// note shows the first line, and refuses any of another shape. A nan or an inf may stand in any line.
func (s *shapes) note(numbers Reply, line string, say func(string)) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case !portable.Finite(numbers[0]):
	case s.first == "":
		s.usual, s.first = shapeOf(line), line
		say(fmt.Sprintf("taking the value %v from the line %.120q; if that is the wrong number, give -value",
			numbers[0], line))
	case shapeOf(line) != s.usual:
		return fmt.Errorf(
			"the last number is in the line %.120q, which is unlike the earlier %.120q, so one of them is "+
				"no result; give -value with a pattern for the result's line", line, s.first)
	}
	return nil
}
