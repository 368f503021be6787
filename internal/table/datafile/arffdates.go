package datafile

import (
	"cmp"
	"regexp"
	"strings"
)

// javaField matches a part of a Java date pattern: quoted text, or a run of one of its letters.
var javaField = regexp.MustCompile(`'[^']*'|y+|Y+|M+|L+|d+|D+|E+|H+|k+|h+|K+|m+|s+|S+|a+|z+|Z+|X+`)

// goFields has Go's layout for one letter of such a pattern, for two, and so on. The last serves for any more.
var goFields = map[byte][]string{
	'y': {"2006", "06", "2006"}, 'Y': {"2006", "06", "2006"},
	'M': {"1", "01", "Jan", "January"}, 'L': {"1", "01", "Jan", "January"},
	'd': {"2", "02"}, 'D': {"__2", "__2", "002"}, 'E': {"Mon", "Mon", "Mon", "Monday"},
	'H': {"15"}, 'k': {"15"}, 'h': {"3", "03"}, 'K': {"3", "03"}, 'm': {"4", "04"}, 's': {"5", "05"}, 'S': {"999"},
	'a': {"PM"}, 'z': {"MST"}, 'Z': {"-0700"}, 'X': {"Z07", "Z0700", "Z07:00"},
}

// dateLayout turns the pattern of an ARFF date into Go's layout.
func dateLayout(pattern string) string {
	return javaField.ReplaceAllStringFunc(cmp.Or(pattern, "yyyy-MM-dd'T'HH:mm:ss"), func(field string) string {
		layouts := goFields[field[0]]
		if layouts == nil {
			return cmp.Or(strings.Trim(field, "'"), "'")
		}
		return layouts[min(len(field), len(layouts))-1]
	})
}
