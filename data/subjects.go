package data

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

// This file finds subjects within the names of rows, such as p017 in p017-slice3.png.

var (
	namePart = regexp.MustCompile(`\pL*\d+|\pL+`)
	withPart = regexp.MustCompile(`^(.+):([1-9]\d?)$`)
)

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

// subjectPart returns the part of a column's names that several rows share, with its number of values, or zero.
// A part whose rows agree in their class is the likeliest subject, and otherwise the first is.
func (c *column) subjectPart(positive []bool, rows []int) (best, subjects int) {
	const mostParts, fewestSubjects, mostDistinct = 8, 4, 0.8
	if c.numeric || c.present == 0 || c.distinct() <= mostDistinct {
		return 0, 0
	}
	for part := 1; part <= mostParts; part++ {
		class, agree := map[string]bool{}, true
		for k, i := range rows {
			key, ok := partOf(c.cell(i), part)
			if !ok {
				return best, subjects
			}
			known, seen := class[key]
			agree = agree && (!seen || known == positive[k])
			class[key] = positive[k]
		}
		if len(class) < fewestSubjects || float64(len(class)) > mostDistinct*float64(len(rows)) {
			continue
		}
		if agree {
			return part, len(class)
		}
		if best == 0 {
			best, subjects = part, len(class)
		}
	}
	return best, subjects
}

// subjectCautions points out rows of one subject that the folds would separate.
func (r *reading) subjectCautions(t Table, rows []int) (cautions []string) {
	if r.group != nil && slices.Max(t.Groups)+1 < len(rows) {
		return nil
	}
	if r.group != nil {
		cautions = append(cautions, fmt.Sprintf("every group of %s has one row, so -group keeps nothing together",
			r.group.title))
	}
	for _, c := range r.all {
		if part, subjects := c.subjectPart(t.Positive, rows); part > 0 {
			example, _ := partOf(c.cell(rows[0]), part)
			cautions = append(cautions,
				fmt.Sprintf("the names in %s share %d parts such as %q; if those are subjects, "+
					"test errors may be too low; keep each in one fold with -group %s:%d",
					c.title, subjects, datafile.Clip(example), r.readableReference(c), part))
		}
	}
	return cautions
}
