package datafile

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Lines describes some line numbers for a message.
func Lines(lines []int) string {
	if len(lines) == 1 {
		return "line " + strconv.Itoa(lines[0])
	}
	var shown []string
	for _, line := range lines {
		shown = append(shown, strconv.Itoa(line))
	}
	return "lines " + List(shown)
}

// List joins the first few items, and counts the rest.
func List(items []string) string {
	const most = 6
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}

// Printable puts a cell on one line and removes what could steer a terminal.
func Printable(cell string) string {
	return strings.Join(strings.FieldsFunc(cell, func(r rune) bool {
		return unicode.IsSpace(r) || !unicode.IsGraphic(r)
	}), " ")
}

// Fold is the same for texts that differ only in case, spaces or the way that accents are stored.
func Fold(text string) string { return strings.ToLower(norm.NFC.String(Printable(text))) }

// Clip shortens text for a message.
func Clip(text string) string {
	if runes := []rune(text); len(runes) > 40 {
		return string(runes[:39]) + "…"
	}
	return text
}
