package process

import (
	"errors"
	"strings"
	"unicode"
)

// Split cuts a command into words at spaces, except within quotes. Nothing else has a meaning, as no shell sees it.
func Split(command string) ([]string, error) {
	var words []string
	var word strings.Builder
	quote, begun := rune(0), false
	for _, r := range command + " " {
		switch {
		case r == quote:
			quote = 0
		case quote == 0 && (r == '\'' || r == '"'):
			quote, begun = r, true
		case quote != 0 || !unicode.IsSpace(r):
			word.WriteRune(r)
			begun = true
		case begun:
			words = append(words, word.String())
			word.Reset()
			begun = false
		}
	}
	if quote != 0 {
		return nil, errors.New("a quote in the command is never closed")
	}
	return words, nil
}
