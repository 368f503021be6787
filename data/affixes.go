package data

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// This file reads columns whose numbers have text around them, such as 61.2 kg.

// affixCensus is what the cells of a text column hold besides text.
type affixCensus struct {
	counts map[datafile.Affixes]int
	bare   int // numbers with no text
	values map[float64]bool
	// whole is whether all numbers are, and padded whether any has a leading zero.
	whole, padded bool
}

func (c *column) takeCensus() affixCensus {
	census := affixCensus{counts: map[datafile.Affixes]int{}, values: map[float64]bool{}, whole: true}
	for i, v := range c.numbers {
		if !math.IsNaN(v) || datafile.IsBlank(c.cell(i)) {
			census.bare++
			continue
		}
		if around, digits, v, ok := c.sheet.Affixed(c.cell(i)); ok && !c.missing(i) {
			digits = strings.TrimPrefix(digits, "-")
			census.counts[around.Trimmed()]++
			census.values[v] = true
			census.whole = census.whole && !strings.ContainsAny(digits, ".,")
			census.padded = census.padded || len(digits) > 1 && digits[0] == '0'
		}
	}
	return census
}

// commonest returns the affixes, from the commonest on.
func (a affixCensus) commonest() []datafile.Affixes {
	return slices.SortedFunc(maps.Keys(a.counts), func(one, other datafile.Affixes) int {
		return cmp.Or(a.counts[other]-a.counts[one], cmp.Compare(one.Prefix, other.Prefix),
			cmp.Compare(one.Suffix, other.Suffix))
	})
}

// countsUp reports whether the numbers count, as those of P001 or case7 do.
func (a affixCensus) countsUp() bool {
	values := slices.Sorted(maps.Keys(a.values))
	return a.whole && (a.padded || values[len(values)-1]-values[0] == float64(len(values)-1))
}

const (
	// nearlyAll is the share of a column's cells that must hold a number.
	nearlyAll = 0.9
	// fewCodes is the number of values up to which codes such as A11 or 1st are plainly categories.
	fewCodes = 12
	// mostUnits is the number of different affixes beyond which they are no units, but text.
	mostUnits = 4
)

// readAffixed takes a column as numbers if nearly all its cells hold one with the same text around it.
func (r *reading) readAffixed(c *column, kept bool) {
	if c.numeric || c.literal || c.present == 0 {
		return
	}
	census := c.takeCensus()
	all := census.commonest()
	if len(all) == 0 || len(all) > mostUnits && census.counts[all[0]] < c.present/2 ||
		all[0].HoldsNumber() {
		return
	}
	around, covered := all[0], census.bare
	for _, a := range all {
		covered += census.counts[a]
	}
	enough := func(cells int) bool { return float64(cells) >= nearlyAll*float64(c.present) }
	lettered := strings.ContainsFunc(around.Prefix, unicode.IsLetter) &&
		(!around.IsCurrency() || census.countsUp())
	code := census.whole && (lettered || around.Prefix == "#")
	few := census.whole && len(census.values) <= fewCodes
	switch {
	case len(c.levels) == 2 || census.whole && c.namedLikeID() || code && (few || census.countsUp()):
	case !enough(census.bare + census.counts[around]):
		if enough(covered) && !few && !code && len(all) <= mostUnits {
			r.refuseUnits(c, all)
		}
	case code && !kept:
		r.settle(fmt.Errorf("%s has cells such as %q, which could be numbers, categories or ids; "+
			"say which with -keep %s, -categorical %[3]s or -drop %[3]s",
			c.title, datafile.Clip(c.levels[0].shown), r.reference(c)))
		r.Keep = append(r.Keep, r.reference(c))
		fallthrough
	default:
		c.affixes = &around
		c.survey(false)
		r.notes = append(r.notes, fmt.Sprintf("read %s as numbers, without the text %q",
			c.title, around))
	}
}

func (r *reading) refuseUnits(c *column, all []datafile.Affixes) {
	var units []string
	for _, a := range all {
		units = append(units, fmt.Sprintf("%q", a))
	}
	r.drop(c, fmt.Errorf("%s mixes the units %s; convert it to one unit, or leave it out with -drop %s",
		c.title, datafile.List(units), r.reference(c)))
}
