package data

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

var (
	idName = regexp.MustCompile(
		`(?i:^(#|index|idx|row|rownames?|row\.names|unnamed: \d+(\.\d+)?|sample[ _.]code[ _.]number)$|` +
			`(^|[ _.-])id($|[ _.-]))|[a-z]I[Dd]$`)
	// entityName names a thing that has rows, or its number.
	entityName = regexp.MustCompile(
		`(?i)(^|[ _.-])(subj|subject|patient|participant|person|individual|animal|speaker|user|customer|client|` +
			`account|site|centre|center|hospital|clinic|school|household|batch|session|case|record|sample|specimen|` +
			`serial|mrn|key|code|no|nr|num|number)[ _.#-]*$|^[a-z]{1,10}id$`)
	genericName = regexp.MustCompile(`(?i)^((v|x|col|column)?[ _.]?\d+)?$`)
)

// dropIDs leaves out the columns that only name a row, and asks about those that might.
func (r *reading) dropIDs() {
	kept := r.findAll("-keep", &r.Keep)
	asWritten := r.findAll("-categorical", &r.Categorical)
	for _, c := range slices.Clone(r.features) {
		if c.kind == datafile.Unused && !slices.Contains(kept, c) {
			r.leaveOut(c, "it is not among the @inputs")
			continue
		}
		if slices.Contains(kept, c) || (c.numeric && !c.whole) || c.kind == datafile.Feature ||
			c.isCategorical(asWritten) {
			continue
		}
		usable := c.numeric || len(c.levels) <= mostLevels // or else -keep would be refused
		why, sure := c.asID(c == r.features[0])
		c.isID = sure
		switch {
		case sure && usable:
			r.leaveOut(c, why+" (-keep would use it)")
		case sure:
			r.leaveOut(c, why)
		case why != "" && r.Group == "" && c.looksLikeGroup():
			r.settle(fmt.Errorf("%s may be an id: %s; keep its rows in one fold with -group %s, "+
				"leave it out with -drop %[3]s, or use it with -keep %[3]s",
				c.title, why, r.reference(c)))
			r.Group = r.reference(c)
			r.findGroup()
		case why != "" && usable:
			r.drop(c, fmt.Errorf("%s may be an id: %s; leave it out with -drop %s, or use it with -keep %[3]s",
				c.title, why, r.reference(c)))
		}
	}
}

// isCategorical reports whether the user or the file has declared the column to be categories.
// A file may declare its ids so too.
func (c *column) isCategorical(asked []*column) bool {
	const fewestIDs = 10
	unique := c.present >= fewestIDs && len(c.levels) == c.present
	return c.literal && len(c.levels) <= mostLevels && (!unique || slices.Contains(asked, c))
}

func (c *column) namedLikeID() bool {
	return idName.MatchString(c.name) || entityName.MatchString(c.name) &&
		!slices.Contains([]string{"acid", "paid", "fluid", "lipid", "solid"}, fold(c.name))
}

// asID returns why a column of text or integers looks like an id, if it does.
func (c *column) asID(leading bool) (why string, sure bool) {
	named := idName.MatchString(c.name)
	enough := c.present >= 20
	if c.numeric && !named && !leading {
		if enough && c.counts() {
			return "it numbers the rows", true
		}
		return "", false
	}
	distinct := c.distinct()
	switch {
	case named && distinct > 0.5:
		return "an id, by its name", true
	case named && len(c.levels) > 2:
		return "its name says so, but its values repeat", false
	case !c.numeric && distinct == 1:
		return "text that differs in every row", true
	case !c.numeric && distinct > 0.5 && enough:
		return "most of its texts differ", false
	case !c.numeric:
		return "", false
	case c.counts() || (c.sheet.HasHeader && c.name == "" && distinct == 1):
		return "it numbers the rows", true
	case genericName.MatchString(c.name) && distinct >= 0.9 && enough && c.long():
		return "an id, by its long whole numbers that hardly repeat", true
	case !genericName.MatchString(c.name) && !c.namedLikeID() && !slices.IsSorted(c.numbers):
		return "", false // a measurement
	case enough && (distinct == 1 || (distinct >= 0.9 && c.long())):
		return "it comes first and holds whole numbers that hardly repeat", false
	}
	return "", false
}

// counts reports whether each number is one more than the last.
func (c *column) counts() bool {
	for i, v := range c.numbers {
		if v != c.numbers[0]+float64(i) {
			return false
		}
	}
	return true
}

// long reports whether most numbers have six digits or more.
func (c *column) long() bool {
	return slices.Sorted(slices.Values(c.numbers))[len(c.numbers)/2] >= 1e5
}
