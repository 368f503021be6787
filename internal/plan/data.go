package plan

import (
	"cmp"
	"fmt"
	"strings"
)

// Data describes the table that an experiment has read.
type Data struct {
	// File is the name of the user's table, or empty for a built-in one.
	File     string `json:",omitzero"`
	Checksum string
	// Content is the same for two tables that have the same rows, in any order.
	Content string `json:",omitzero"`
	Rows    int

	// A table with a class for each row has these.
	Features             int    `json:",omitzero"`
	Label, LabelName     string `json:",omitzero"`
	Positive, Negative   string `json:",omitzero"`
	Positives, Negatives int    `json:",omitzero"`

	// A categorical table has these.
	Columns    []string   `json:",omitzero"`
	Categories [][]string `json:",omitzero"`

	// Notes say how the file was read, and Cautions why a result on it may mislead.
	Notes, Cautions []string `json:",omitzero"`
}

// Name is the table's name, for titles.
func (d Data) Name() string { return cmp.Or(d.File, "Breast Cancer Wisconsin (Diagnostic)") }

// MajorityError is the error of always predicting the larger class.
func (d Data) MajorityError() float64 {
	return float64(min(d.Positives, d.Negatives)) / float64(d.Rows)
}

// Describe says in a few paragraphs what the table holds, and how it was read.
func (d Data) Describe() []string {
	paragraphs := []string{d.summary()}
	for _, caution := range d.Cautions {
		paragraphs = append(paragraphs, "Caution: "+caution+".")
	}
	if len(d.Notes) > 0 {
		paragraphs = append(paragraphs, "In reading it: "+strings.Join(d.Notes, "; ")+".")
	}
	return paragraphs
}

func (d Data) summary() string {
	if d.Columns == nil {
		return fmt.Sprintf("Read %s: %d rows, %d features. The label is %s, with %d rows of %q (positive) and %d of "+
			"%q. Always predicting the larger class has the error %.3f.",
			d.Name(), d.Rows, d.Features, d.Label, d.Positives, d.Positive, d.Negatives, d.Negative, d.MajorityError())
	}
	var sizes []string
	for c, name := range d.Columns {
		sizes = append(sizes, fmt.Sprintf("%d categories of %s", len(d.Categories[c]), name))
	}
	return fmt.Sprintf("Read %s: %d rows, with %s.", d.Name(), d.Rows, strings.Join(sizes, ", "))
}
