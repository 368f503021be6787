package datafile

import (
	"regexp"
	"time"
)

var (
	// These layouts leave no doubt about the day and the month.
	plainDates = []string{
		"2006-1-2", "2006/1/2", "2006.1.2", "2006-01", "2 Jan 2006", "2 January 2006", "Jan 2, 2006", "January 2, 2006",
		"Jan 2 2006", "2-Jan-2006", "2-Jan-06", "02Jan2006",
	}
	dayFirstDates   = []string{"2/1/2006", "2.1.2006", "2-1-2006", "2/1/06"}
	monthFirstDates = []string{"1/2/2006", "1.2.2006", "1-2-2006", "1/2/06"}
	clocks          = []string{
		"15:04:05", "15:04", "15:04:05Z07:00", "15:04:05-0700", "15:04:05 MST", "3:04:05 PM", "3:04 PM",
	}
	dateShape = regexp.MustCompile(
		`^(\d{1,4}[-/. A-Za-z][-/. A-Za-z\d]*?\d|[A-Za-z]{3,9} \d\d?,? \d{4})(?:[T ](\d\d?:.*))?$`)
)

// Date reads a date, with or without a time of day, as seconds since 1970.
// dayFirst says how to take one such as 01/02/2024.
func Date(cell string, dayFirst bool) (seconds int64, ok bool) {
	match := dateShape.FindStringSubmatch(cell)
	if match == nil {
		return 0, false
	}
	ordered := monthFirstDates
	if dayFirst {
		ordered = dayFirstDates
	}
	day, ok := parseTime(match[1], plainDates)
	if !ok {
		day, ok = parseTime(match[1], ordered)
	}
	if !ok || match[2] == "" {
		return day, ok
	}
	clock, ok := parseTime(match[2], clocks)
	return day + clock - time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC).Unix(), ok
}

func parseTime(text string, layouts []string) (seconds int64, ok bool) {
	for _, layout := range layouts {
		if t, err := time.ParseInLocation(layout, text, time.UTC); err == nil {
			return t.Unix(), true
		}
	}
	return 0, false
}
