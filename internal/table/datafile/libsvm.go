package datafile

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A line of LIBSVM or svmlight is "label [qid:N] index:value ... [# comment]".

var (
	sparseLine = regexp.MustCompile(`^([^\s:;|]+)\s+(?i:qid:\S+\s+)?(\d+):[^\s:,;|]+(\s+[^\s:]+:\S+)*$`)
	labelList  = regexp.MustCompile(`^\d+(,\d+)+$`)
)

func withoutComment(line string) string {
	line, _, _ = strings.Cut(line, "#")
	return strings.TrimSpace(line)
}

// isLIBSVM reports whether most of the first lines are a label and then only pairs.
func isLIBSVM(text string) bool {
	votes, seen := 0, 0
	for _, line := range numbered(text) {
		line = withoutComment(line)
		if !strings.ContainsAny(line, " \t,;|") {
			continue // a comment, or a row of zeros
		}
		// After a word, only a first index tells a pair from a time of day.
		match := sparseLine.FindStringSubmatch(line)
		if match != nil && (looksNumeric(match[1]) || labelList.MatchString(match[1]) ||
			!strings.Contains(match[1], ",") && len(match[2]) == 1) {
			votes++
		}
		seen++
		if seen == 20 {
			break
		}
	}
	return 2*votes > seen
}

// entry is a cell that a sparse row spells out.
type entry struct {
	index int
	cell  string
}

// readLIBSVM puts the label first. Indices count from 1, unless some index is 0.
func (s *Sheet) readLIBSVM(text string) error {
	var rows [][]entry
	first, last, end := 1, 0, 1
	for number, line := range numbered(text) {
		fields := strings.Fields(withoutComment(line))
		end = number
		if len(fields) == 0 {
			continue
		}
		entries, err := pairs(number, fields)
		if err != nil {
			s.fault(err)
			continue
		}
		if len(entries) > 0 {
			first = min(first, entries[0].index)
			last = max(last, entries[len(entries)-1].index)
		}
		if err := checkSize(number, len(rows)+1, min(last, MaxColumns+1)-first+2); err != nil {
			return err
		}
		rows = append(rows, entries)
		s.Rows = append(s.Rows, Row{number, fields[:1:1]})
	}
	s.Names = []string{"label"}
	s.Kinds = []Kind{Unknown}
	s.Label = 1
	s.HasHeader = true
	for index := first; index <= last; index++ {
		s.Names = append(s.Names, "feature "+strconv.Itoa(index))
		s.Kinds = append(s.Kinds, Feature)
	}
	for i, entries := range rows {
		cells := slices.Repeat([]string{"0"}, len(s.Names))
		cells[0] = s.Rows[i].Cells[0]
		for _, e := range entries {
			cells[e.index-first+1] = e.cell
		}
		s.Rows[i].Cells = cells
	}
	s.note("read it as LIBSVM, with indices from %d and zeros for absent entries", first)
	return s.checkRows(end)
}

// pairs returns the entries of a line, in the order of their indices.
func pairs(line int, fields []string) ([]entry, error) {
	switch {
	case strings.Contains(fields[0], ":"):
		return nil, At(line, "the line starts with %q, and has no label; put its class first", Clip(fields[0]))
	case labelList.MatchString(fields[0]):
		return nil, At(line, "the line has the labels %q; keep one for each row", Clip(fields[0]))
	}
	entries := make([]entry, 0, len(fields)-1)
	for _, field := range fields[1:] {
		name, cell, _ := strings.Cut(field, ":")
		if strings.EqualFold(name, "qid") {
			continue
		}
		index, err := strconv.Atoi(name)
		_, ok := parsePlain(cell, '.')
		if index < 0 || errors.Is(err, strconv.ErrSyntax) || cell == "" || !ok && !IsMissing(cell) {
			return nil, At(line, "%q is not index:value, such as 3:0.25; mend or remove it", Clip(field))
		}
		entries = append(entries, entry{index, cell})
	}
	return entries, inOrder(line, entries)
}

// inOrder sorts entries, and refuses an index that comes twice.
func inOrder(line int, entries []entry) error {
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.index, b.index) })
	for i := 1; i < len(entries); i++ {
		if entries[i].index == entries[i-1].index {
			return At(line, "the index %d comes twice; keep one", entries[i].index)
		}
	}
	return nil
}
