package datafile

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/net/html/charset"
)

// The row reader of excelize gives only the text of each cell. It ends without an error
// where the XML is cut short, skips a cell whose attributes or shared text it cannot read,
// and misplaces rows and cells that are out of order. So this file walks the sheet once more.

// cellXML is what the walk needs of a cell.
type cellXML struct {
	line, column int // from 1
	kind         string
	style        int
	formula      bool
	stored       bool // whether it has an element for its value
	value        string
}

// sheetWalk checks the cells of a sheet, and completes the rows that the library has read.
type sheetWalk struct {
	formats  *formats
	rows     []Row
	texts    int // the number of shared texts
	cell     cellXML
	inValue  bool
	merges   []string
	formulas formulas
}

func damagedSheet(line int, cause error) error {
	return At(line, "the sheet is damaged (%v), so rows or cells may be lost; get a sound copy, "+
		"or repair it in a spreadsheet and save it again", cause)
}

// completeCells refuses a damaged sheet, writes dates and truth values as text, and fills in merged cells.
func completeCells(archive *zip.Reader, book *excelize.File, name string, rows []Row) error {
	part, texts, err := locate(archive, name)
	if err != nil {
		return damagedSheet(0, err)
	}
	w := &sheetWalk{formats: newFormats(book), rows: rows, texts: texts}
	err = walk(archive, part, w.visit)
	if _, explained := errors.AsType[*Error](err); err != nil && !explained {
		return damagedSheet(w.cell.line, err)
	}
	if err != nil {
		return err
	}
	if err := w.formulas.check(book, name); err != nil {
		return err
	}
	return fillMerged(rows, w.merges)
}

// walk visits each token of a part of a workbook, whose XML must be whole.
func walk(archive *zip.Reader, part string, visit func(xml.Token) error) error {
	i := slices.IndexFunc(archive.File, func(f *zip.File) bool { return strings.EqualFold(partName(f), part) })
	if i < 0 {
		return fmt.Errorf("it lacks the part %q", Clip(part))
	}
	file, err := archive.File[i].Open()
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // it is only read
	decoder := xml.NewDecoder(file)
	decoder.CharsetReader = charset.NewReaderLabel
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := visit(token); err != nil {
			return err
		}
	}
}

func partName(f *zip.File) string { return strings.ReplaceAll(f.Name, `\`, "/") }

// elements visits the elements of one name in a part.
func elements(archive *zip.Reader, part, name string, visit func(xml.StartElement)) error {
	return walk(archive, part, func(token xml.Token) error {
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == name {
			visit(start)
		}
		return nil
	})
}

func attributeOf(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// related returns the part that a relationship leads to, or "".
func related(archive *zip.Reader, from string, chosen func(xml.StartElement) bool) (part string, err error) {
	folder, file := path.Split(from)
	err = elements(archive, folder+"_rels/"+file+".rels", "Relationship", func(e xml.StartElement) {
		if !chosen(e) {
			return
		}
		target, absolute := strings.CutPrefix(strings.ReplaceAll(attributeOf(e, "Target"), `\`, "/"), "/")
		part = path.Join(folder, target)
		if absolute {
			part = path.Clean(target)
		}
	})
	return part, err
}

// locate returns the part that holds a sheet, and the number of the workbook's shared texts.
func locate(archive *zip.Reader, name string) (part string, texts int, err error) {
	workbook, err := related(archive, "", func(e xml.StartElement) bool {
		return strings.HasSuffix(attributeOf(e, "Type"), "/officeDocument")
	})
	if err != nil {
		return "", 0, err
	}
	id := ""
	err = elements(archive, workbook, "sheet", func(e xml.StartElement) {
		if attributeOf(e, "name") == name {
			id = attributeOf(e, "id")
		}
	})
	if err != nil {
		return "", 0, err
	}
	for _, f := range archive.File {
		if !strings.EqualFold(path.Base(partName(f)), "sharedStrings.xml") {
			continue
		}
		if err := elements(archive, partName(f), "si", func(xml.StartElement) { texts++ }); err != nil {
			return "", 0, err
		}
	}
	part, err = related(archive, workbook, func(e xml.StartElement) bool { return attributeOf(e, "Id") == id })
	return part, texts, err
}

func (w *sheetWalk) visit(token xml.Token) error {
	switch t := token.(type) {
	case xml.StartElement:
		return w.begin(t)
	case xml.CharData:
		if w.inValue {
			w.cell.value += strings.TrimSpace(string(t))
		}
	case xml.EndElement:
		w.inValue = false
		if t.Name.Local == "c" {
			return w.endCell()
		}
	}
	return nil
}

func (w *sheetWalk) begin(e xml.StartElement) error {
	switch e.Name.Local {
	case "row":
		return w.beginRow(e)
	case "c":
		return w.beginCell(e)
	case "f":
		w.cell.formula = true
	case "v", "is":
		w.cell.stored = true
		w.inValue = e.Name.Local == "v"
	case "mergeCell":
		w.merges = append(w.merges, attributeOf(e, "ref"))
	}
	return nil
}

func (w *sheetWalk) beginRow(e xml.StartElement) error {
	if !strings.HasSuffix(e.Name.Space, "/main") && e.Name.Space != "" { // the anchor of a drawing
		return nil
	}
	line := w.cell.line + 1
	if text := attributeOf(e, "r"); text != "" {
		line, _ = strconv.Atoi(text) // what is no number gives 0, which is out of order
	}
	if line <= w.cell.line {
		return errors.New("its rows are out of order")
	}
	w.cell = cellXML{line: line}
	return nil
}

func (w *sheetWalk) beginCell(e xml.StartElement) (err error) {
	previous := w.cell.column
	w.cell = cellXML{line: w.cell.line, column: previous + 1, kind: attributeOf(e, "t")}
	if place := attributeOf(e, "r"); place != "" {
		w.cell.column, _, err = excelize.CellNameToCoordinates(place)
	}
	if style := attributeOf(e, "s"); style != "" && err == nil {
		w.cell.style, err = strconv.Atoi(style)
	}
	if err == nil && w.cell.column <= previous {
		return errors.New("its cells are out of order")
	}
	return err
}

func (w *sheetWalk) endCell() error {
	c := w.cell
	emptyText := c.stored && (c.kind == "str" || c.kind == "inlineStr")
	if c.formula && c.value == "" && !emptyText {
		place, _ := excelize.CoordinatesToCellName(c.column, c.line) // it has been read from such a name, or counted
		return At(c.line,
			"the cell %s is a formula whose value the file does not store; open the workbook in a spreadsheet and "+
				"save it, which computes the values", place)
	}
	if c.formula {
		w.formulas.add(c)
	}
	if c.kind == "s" && c.value != "" {
		index, err := strconv.Atoi(c.value)
		if err != nil || index < 0 || index >= w.texts {
			return errors.New("a cell's text is missing")
		}
	}
	if i, found := findLine(w.rows, c.line); found && c.column <= len(w.rows[i].Cells) {
		cell := &w.rows[i].Cells[c.column-1]
		*cell = w.formats.show(c, *cell)
	}
	return nil
}

func findLine(rows []Row, line int) (int, bool) {
	return slices.BinarySearchFunc(rows, line, func(r Row, line int) int { return r.Line - line })
}
