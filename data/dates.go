package data

import (
	"math"
	"slices"
	"time"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// readDates turns a column that mostly holds dates into days since its earliest.
func (r *reading) readDates(c *column) {
	if c.numeric || c.literal || !slices.ContainsFunc(c.levels, func(l level) bool { return isDate(l.shown) }) {
		return
	}
	byDay, dayCount := c.seconds(true)
	byMonth, monthCount := c.seconds(false)
	if 2*max(dayCount, monthCount) <= c.present-c.blanks() {
		return
	}
	c.dated, c.numeric, c.whole, c.numbers = true, true, false, byDay
	// The cells themselves may settle the order.
	if monthCount > dayCount || monthCount == dayCount && r.Dates == MonthFirst {
		c.numbers = byMonth
	}
	for i := 0; i < len(byDay) && dayCount == monthCount && c.doubt == nil; i++ {
		if byDay[i] != byMonth[i] && !c.missing(i) && isDate(c.cell(i)) {
			c.doubt = datafile.At(r.Rows[i].Line,
				"%s has dates such as %q, whose day or month could come first; say which with -dates dmy or -dates mdy",
				c.title, c.cell(i))
		}
	}
	earliest := math.Inf(1)
	for _, v := range c.numbers {
		if v < earliest {
			earliest = v
		}
	}
	for i, v := range c.numbers {
		c.numbers[i] = (v - earliest) / (24 * 60 * 60)
	}
	c.origin = time.Unix(int64(earliest), 0).UTC().Format(time.DateOnly)
}

func isDate(cell string) bool {
	_, byDay := datafile.Date(cell, true)
	_, byMonth := datafile.Date(cell, false)
	return byDay || byMonth
}

// seconds returns each cell as a time, or NaN, and the number that are times.
func (c *column) seconds(dayFirst bool) (times []float64, count int) {
	times = slices.Repeat([]float64{math.NaN()}, len(c.numbers))
	for i := range times {
		if t, ok := datafile.Date(c.cell(i), dayFirst); ok && !c.absent(c.cell(i)) {
			times[i], count = float64(t), count+1
		}
	}
	return times, count
}

// blanks counts the cells that would be missing among numbers.
func (c *column) blanks() (count int) {
	for _, l := range c.levels {
		if datafile.IsBlank(l.shown) {
			count += l.count
		}
	}
	return count
}
