package data

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// outcomeOf returns a table's features, its first two rows, its size, notes and cautions, or else the error.
func outcomeOf(text string, o Options) string {
	table, err := Read("f", strings.NewReader(text), o)
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(table.Features, table.Rows[:2], " ", len(table.Rows), " rows ", table.Notes, table.Cautions)
}

func TestNoFeatureIsLostOrInvented(t *testing.T) {
	const classes = "a|b|b"
	column := func(name, cells string) string { return cycle(name+",class", cells, classes) }
	totals := cycle("patient,age,dose,class", "P0#", "#.5", "2|4", "0|1|1")
	for _, c := range []struct {
		text string
		o    Options
		want string
	}{
		{
			column("w", "#.5 kg"), Options{},
			`[w] [[0.5] [37.5]] 60 rows [read column 1 (w) as numbers, without the text "kg"]`,
		},
		{column("w", "5mg|10 mg|20 mg|20 mg"), Options{}, "[w] [[5] [10]]"},
		{column("w", `"#,5 m2"`), Options{}, "[w] [[0.5] [37.5]]"},
		{column("w", "USD 1#3"), Options{}, "[w] [[103] [1373]]"},
		{column("w", "Decimal('#.25')"), Options{}, "[w] [[0.25] [37.25]]"},
		{column("w", "#.5|($#.5)"), Options{}, "[w] [[0.5] [-37.5]]"},
		{column("w", "#.5D+01|#.5d-01"), Options{}, "[w] [[5] [3.75]]"},
		{column("w", "np.float64(#.5)|np.float64(nan)"), Options{Missing: Impute}, "[w] [[0.5] [NaN]]"},
		{column("w", "#.5 kg|#.5 lb"), Options{}, `mixes the units "kg", "lb"`},
		{column("w", "week 1#3"), Options{}, "could be numbers, categories or ids"},
		{column("w", "week 1#3"), Options{Keep: []string{"w"}}, "[w] [[103] [1373]]"},
		{column("w", "A11|A12|A14|A14"), Options{}, "[w=A11 w=A12 w=A14]"},
		{column("w", "10-19|20-29|30-39|30-39"), Options{}, "[w=10-19 w=20-29 w=30-39]"},
		{column("w", "#.5|-|-|-|-"), Options{Missing: Impute}, "[w] [[0.5] [NaN]]"},
		{column("w", "1#.5|1#.25|-999|1#.75"), Options{}, "say so with -na -999"},
		{column("w", "1#.5|-999.0|1#.75|1#.25"), Options{NA: []string{"-999"}, Missing: Impute}, "[w] [[10.5] [NaN]]"},
		{column("Area", "1#7"), Options{}, "[Area] [[107] [1377]]"},
		{column("account", "1#7"), Options{}, "may be an id"},
		{totals + "Total,1800,180,\n", Options{}, "[age dose] [[0.5 2] [37.5 4]] 60 rows [left out line 62: totals"},
		{totals + "Mean,30,3,0.67\nSum,1800,180,40\n", Options{}, "60 rows [left out lines 62, 63: totals"},
		{totals + "X,1800,180,40\n", Options{}, "60 rows [left out line 62: totals"},
		{totals + "All,31.5,2,1\n", Options{}, "61 rows"},
		{
			cycle("age,relapsed,smoker", "#.5", "0|1", "y|n|n"), Options{},
			"(relapsed), but column 3 (smoker) could be it too",
		},
		{cycle("subject,v,class", "S1|S2|S3|S4", "#.5", classes), Options{Drop: []string{"subject"}},
			"with -group subject"},
		{
			"@relation r\n@attribute name {" + strings.ReplaceAll(strings.TrimSpace(cycle("", "n#")), "\n", ",") +
				"}\n@attribute v numeric\n@attribute c {a,b}\n" +
				cycle("@data", "n#", "#.5", classes),
			Options{}, "[v] [[0.5] [37.5]]",
		},
	} {
		if got := outcomeOf(c.text, c.o); !strings.Contains(got, c.want) {
			t.Errorf("%.60q:\ngot  %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestAGroupStaysInOneFoldAndTheFoldsAreEven(t *testing.T) {
	text := "subject,v,class\n"
	for i := range 120 {
		text += fmt.Sprintf("S%d,%d.5,%t\n", i%24, i, i%24 < 8)
	}
	table := mustRead(t, strings.NewReader(text), Options{Group: "subject"})
	folds, err := table.Folds(4, 1)
	if err != nil || !slices.Equal(table.Features, []string{"v"}) {
		t.Fatal(table.Features, err)
	}
	var rows, positives [4]int
	for i, fold := range folds {
		rows[fold]++
		if table.Positive[i] {
			positives[fold]++
		}
		if fold != folds[i%24] {
			t.Fatalf("subject %d is in two folds", i%24)
		}
	}
	if rows != [4]int{30, 30, 30, 30} || positives != [4]int{10, 10, 10, 10} {
		t.Errorf("the folds have %v rows, and %v positive ones", rows, positives)
	}
	if _, err := table.Folds(25, 1); err == nil || !strings.Contains(err.Error(), "24 groups") {
		t.Errorf("too few groups give %v", err)
	}
	if table.Checksum() == mustRead(t, strings.NewReader(text),
		Options{Drop: []string{"subject"}, Group: "none"}).Checksum() {
		t.Error("the groups do not enter the checksum, so stored runs would be reused")
	}
}

// editedWorkbook returns a workbook of 12 rows, after an edit through the library and one of the sheet's XML.
func editedWorkbook(t *testing.T, edit func(*excelize.File) error, rewrite func(string) string) string {
	t.Helper()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	book := excelize.NewFile()
	must(book.SetSheetRow("Sheet1", "A1", &[]string{"site", "w", "class"}))
	for i := range 12 {
		must(book.SetSheetRow("Sheet1", fmt.Sprint("A", i+2),
			&[]any{float64(i/6) + 0.5, 45000.5 + float64(i), []string{"a", "b", "b"}[i%3]}))
	}
	must(edit(book))
	saved, err := book.WriteToBuffer()
	must(err)
	archive, err := zip.NewReader(bytes.NewReader(saved.Bytes()), int64(saved.Len()))
	must(err)
	var out bytes.Buffer
	writer := zip.NewWriter(&out)
	for _, part := range archive.File {
		reader, err := part.Open()
		must(err)
		text, err := io.ReadAll(reader)
		must(err)
		if strings.HasSuffix(part.Name, "sheet1.xml") {
			text = []byte(rewrite(string(text)))
		}
		file, err := writer.Create(part.Name)
		must(err)
		_, err = file.Write(text)
		must(err)
	}
	must(writer.Close())
	return out.String()
}

func TestWorkbooks(t *testing.T) {
	untouched := func(*excelize.File) error { return nil }
	replace := func(from, to string) func(string) string {
		return func(text string) string { return strings.Replace(text, from, to, 1) }
	}
	format := func(code string) func(*excelize.File) error {
		return func(book *excelize.File) error {
			style, _ := book.NewStyle(&excelize.Style{CustomNumFmt: &code})
			return book.SetCellStyle("Sheet1", "B2", "B13", style)
		}
	}
	same := replace("", "")
	for _, c := range []struct {
		edit    func(*excelize.File) error
		rewrite func(string) string
		want    string
	}{
		{func(b *excelize.File) error {
			return b.MergeCell("Sheet1", "A2", "A7")
		}, same, "[[0.5 45000.5] [0.5 45001.5]] 12 rows"},
		{format(`0.0 "marks"`), same, "[[0.5 45000.5] [0.5 45001.5]]"},
		{format(`[$-409]dddd`), same, "[[0.5 0] [0.5 1]]"},
		{format(`[h]:mm`), same, "[[0.5 45000.5] [0.5 45001.5]]"},
		{untouched, replace("<v>45001.5</v>", "<f>B2+1</f>"), "the cell B3 is a formula"},
		{untouched, func(text string) string { return strings.Split(text, `<row r="10"`)[0] }, "damaged"},
		{untouched, replace(`<row r="5"`, `<row r="3"`), "mend or remove it"},
		{untouched, replace(`r="B4"`, `s="x" r="B4"`), "damaged"},
		{untouched, replace(`t="s"><v>3</v>`, `t="s"><v>99</v>`), "damaged"},
	} {
		if got := outcomeOf(editedWorkbook(t, c.edit, c.rewrite), Options{}); !strings.Contains(got, c.want) {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}
