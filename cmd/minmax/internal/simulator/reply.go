package simulator

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// Reply is the value and then the constraints. A value that is not finite may stand alone.
type Reply []float64

const oneLine = "print one number for each request, and send all else to standard error"

// parseReply reads a line that holds the value and so many constraints.
func parseReply(line string, constraints int) (Reply, error) {
	line = strings.TrimSpace(strings.TrimPrefix(line, "\uFEFF"))
	if value, ok := parseNumber(line); ok && (constraints == 0 || !portable.Finite(value)) {
		return Reply{value}, nil
	}
	if constraints == 0 {
		return nil, fmt.Errorf("the command printed %.80q, which is not a number; %s", line, oneLine)
	}
	words := strings.FieldsFunc(line, func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune(",;[]()", r)
	})
	var numbers Reply
	for _, word := range words {
		if value, ok := parseNumber(word); ok {
			numbers = append(numbers, value)
		}
	}
	if len(numbers) != len(words) || len(numbers) != 1+constraints {
		return nil, fmt.Errorf("the command printed %.80q, but -constraints %d needs %d numbers; "+
			"print the value and then each constraint, on one line",
			line, constraints, 1+constraints)
	}
	return numbers, nil
}

// lastNumbers returns the last words of some output that are numbers, and the line of the first of them.
func lastNumbers(output string, count int) (numbers Reply, line string, err error) {
	for _, line = range slices.Backward(strings.Split(output, "\n")) {
		onLine, err := lastOnLine(line, count-len(numbers))
		if err != nil {
			return nil, "", err
		}
		numbers = append(onLine, numbers...)
		if len(numbers) == count || isVerdict(numbers) {
			return numbers, strings.TrimSpace(line), nil
		}
	}
	if count > 1 {
		return nil, "", fmt.Errorf("the command printed %d numbers, but the value and its constraints are %d; "+
			"print them last, on standard output", len(numbers), count)
	}
	return nil, "", fmt.Errorf("the command printed no number, only %.80q; print the value last, on standard output",
		strings.TrimSpace(output))
}

// isVerdict reports whether the last number is a nan or an inf that stands for the whole
// reply. Among constraints on lines of their own, an infinite one is taken so too.
func isVerdict(numbers Reply) bool {
	return len(numbers) == 1 && !portable.Finite(numbers[0]) && !math.IsInf(numbers[0], -1)
}

// lastOnLine returns up to so many numbers from the end of a line. Words end at spaces
// and at the marks that programs put around values, as in "f=1.5,".
func lastOnLine(line string, most int) (numbers Reply, _ error) {
	words := strings.FieldsFunc(line, func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune("=:;()[]{}\"'\uFEFF", r)
	})
	for _, word := range slices.Backward(words) {
		word = strings.TrimRight(word, ",")
		if len(numbers) < most && decimalComma.MatchString(word) {
			return nil, fmt.Errorf("the command's last value is %.40q, which is not a plain number; print it alone, "+
				"with a decimal point", word)
		}
		for _, part := range slices.Backward(strings.Split(word, ",")) {
			if value, ok := parseNumber(strings.TrimSuffix(part, ".")); ok && len(numbers) < most {
				numbers = slices.Insert(numbers, 0, value)
			}
		}
	}
	return numbers, nil
}

// CompileValue checks the pattern of -value.
func CompileValue(pattern string, constraints int) (*regexp.Regexp, error) {
	compiled, err := regexp.Compile(pattern)
	if err != nil {
		return nil, fmt.Errorf("-value: %w; give a pattern in Go's syntax, such as 'stress = (\\S+)'", err)
	}
	if compiled.NumSubexp() < 1+constraints {
		return nil, fmt.Errorf("-value has %d groups, but needs %d; put the value, and then each constraint, "+
			"in parentheses, as in 'stress = (\\S+)'",
			compiled.NumSubexp(), 1+constraints)
	}
	return regexp.Compile("(?m)" + pattern) // so that ^ and $ match at each line
}

// matchedNumbers returns the first groups of the last match in some output.
func matchedNumbers(output string, pattern *regexp.Regexp, count int) (numbers Reply, _ error) {
	matches := pattern.FindAllStringSubmatch(strings.ReplaceAll(output, "\r\n", "\n"), -1)
	if matches == nil {
		const shown = 200
		return nil, fmt.Errorf("-value matches nothing in the command's output, which ends with %q; mend the pattern",
			output[max(len(output)-shown, 0):])
	}
	for i, group := range matches[len(matches)-1][1 : 1+count] {
		value, ok := parseNumber(strings.TrimRight(strings.TrimSpace(group), ",;"))
		if !ok {
			return nil, fmt.Errorf("group %d of -value matches %.40q, which is not a number; mend the pattern",
				i+1, group)
		}
		numbers = append(numbers, value)
		if !portable.Finite(numbers[0]) {
			break
		}
	}
	return numbers, nil
}

var (
	decimalComma = regexp.MustCompile(`^[+-]?\d+,\d+([eEdD][+-]?\d+)?$`)
	// fortran matches the exponents D+03 and Q+03, and +103, where there is no room for a letter.
	fortran = regexp.MustCompile(`^([+-]?(?:\d+\.?\d*|\.\d+))(?:[dDqQ]([+-]?\d+)|([+-]\d{3}))$`)
)

// parseNumber reads a number as Go, C or Fortran prints it.
func parseNumber(text string) (float64, bool) {
	if strings.EqualFold(strings.TrimLeft(text, "+-"), "nan") {
		return math.NaN(), true
	}
	if match := fortran.FindStringSubmatch(text); match != nil && (match[3] == "" || strings.Contains(match[1], ".")) {
		text = match[1] + "e" + match[2] + match[3]
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, !errors.Is(err, strconv.ErrSyntax)
}
