package data

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// This file finds the subjects that several rows belong to. A model that is tested on a subject
// which it has seen looks better than it is, so the reader asks wherever a column may name them.

var (
	namePart = regexp.MustCompile(`\pL*\d+|\pL+`)
	withPart = regexp.MustCompile(`^(.+):([1-9]\d?)$`)
	// subjectName is the name of a column of things that have rows.
	subjectName = regexp.MustCompile(
		`(?i)(^|[ _.-])(subj|subject|patient|participant|person|individual|animal|speaker|user|customer|client|` +
			`donor|respondent|student|player|author|writer|account|site|centre|center|hospital|clinic|school|` +
			`household|family|batch|session|case|specimen|mrn)([ _.#-]*(name|no|nr|num|number|code|key))?[ _.#-]*$`)
)

// noGroup is the value of -group that says that the rows are independent.
const noGroup = "none"

// partOf returns a part of a name, counted from 1, or for zero the whole name.
func partOf(name string, part int) (string, bool) {
	if part == 0 {
		return fold(name), true
	}
	parts := namePart.FindAllString(fold(name), part)
	if len(parts) < part {
		return "", false
	}
	return parts[part-1], true
}

// sharing counts the values of one part of a column's names, and says whether the rows of each have one class.
// The count is zero if some name has no such part.
func (c *column) sharing(part int, positive []bool, rows []int) (values int, pure bool) {
	class, pure := map[string]bool{}, true
	for k, i := range rows {
		key, ok := partOf(c.cell(i), part)
		if !ok {
			return 0, false
		}
		known, seen := class[key]
		pure = pure && (!seen || known == positive[k])
		class[key] = positive[k]
	}
	return len(class), pure
}

// subjectPart returns the part of a column's names that several rows share, such as p017 in p017-slice3.png,
// or zero. A part whose rows agree in their class is the likeliest subject, and otherwise the first is.
func (c *column) subjectPart(positive []bool, rows []int) (best int) {
	const mostParts, fewestSubjects, mostDistinct = 8, 4, 0.8
	if c.numeric || c.present == 0 || c.distinct() <= mostDistinct {
		return 0
	}
	for part := 1; part <= mostParts; part++ {
		values, pure := c.sharing(part, positive, rows)
		switch {
		case values < fewestSubjects || float64(values) > mostDistinct*float64(len(rows)):
		case pure:
			return part
		case best == 0:
			best = part
		}
	}
	return best
}

// looksLikeGroup reports whether a column's name, or codes such as S01, suggest subjects that have several rows.
func (c *column) looksLikeGroup() bool {
	const fewestNamed, fewestUnnamed, mostDistinct = 3, 10, 0.95
	if c.present == 0 || c.dated || c.numeric && !c.whole {
		return false
	}
	if c.isID || idName.MatchString(c.name) || subjectName.MatchString(c.name) {
		return len(c.levels) >= fewestNamed && c.distinct() <= mostDistinct
	}
	if len(c.levels) < fewestUnnamed || c.distinct() > 0.5 {
		return false
	}
	census := c.takeCensus()
	return c.namedLikeID() || len(census.counts) == 1 && len(census.values) >= fewestUnnamed && census.countsUp()
}

// actsLikeGroup reports whether a column has many values that repeat, each with one class, though no threshold
// splits the classes. Whatever its name, a model could then learn it by heart.
func (c *column) actsLikeGroup(positive []bool, rows []int) bool {
	const fewestSubjects = 10
	if c.dated || c.numeric && !c.whole || c.present < len(rows) || c.separates(positive, rows) {
		return false
	}
	values, pure := c.sharing(0, positive, rows)
	return pure && values >= fewestSubjects && 2*values <= len(rows)
}

// askForSubjects refuses a table with a column that may name subjects, unless -group has settled that.
func (r *reading) askForSubjects(t Table, rows []int) {
	if r.Group == noGroup || len(t.Positive) != len(rows) || r.group != nil && slices.Max(t.Groups)+1 < len(rows) {
		return
	}
	kept := r.findAll("-keep", &r.Keep)
	for _, c := range r.all {
		group, what := r.readableReference(c), "may name subjects that have several rows"
		switch part := c.subjectPart(t.Positive, rows); {
		case c == r.label || slices.Contains(kept, c):
			continue
		case part > 0:
			example, _ := partOf(c.cell(rows[0]), part)
			group = fmt.Sprintf("%s:%d", group, part)
			what = fmt.Sprintf("has names that share parts such as %q, which may be subjects", datafile.Clip(example))
		case c == r.group || !c.looksLikeGroup() && !c.actsLikeGroup(t.Positive, rows):
			continue
		}
		r.settle(fmt.Errorf(
			"%s %s; keep each in one fold with -group %s, or give -group none if the rows are independent",
			c.title, what, group))
		r.Group = group
		return
	}
}

// joinCopies puts the rows that have the same features into one group, with the groups that they were in.
// It returns the number of rows that repeat an earlier one.
func (t *Table) joinCopies() (copies int) {
	// Each row points to an earlier one of its group, or to itself.
	earlier := make([]int, len(t.Rows))
	root := func(i int) int {
		for earlier[i] != i {
			earlier[i] = earlier[earlier[i]]
			i = earlier[i]
		}
		return i
	}
	first := map[string]int{}
	join := func(i int, key string) (joined bool) {
		other, seen := first[key]
		if seen {
			a, b := root(other), root(i)
			earlier[max(a, b)] = min(a, b)
		} else {
			first[key] = i
		}
		return seen
	}
	for i := range t.Rows {
		earlier[i] = i
		if t.Groups != nil {
			join(i, strconv.Itoa(t.Groups[i]))
		}
		if sum := sha256.Sum256(appendValues(nil, t.Rows[i])); join(i, string(sum[:])) {
			copies++
		}
	}
	if copies == 0 {
		return 0
	}
	t.Groups = make([]int, len(t.Rows))
	groups := 0
	for i := range t.Groups {
		if root(i) == i {
			t.Groups[i] = groups
			groups++
		}
		t.Groups[i] = t.Groups[root(i)]
	}
	return copies
}
