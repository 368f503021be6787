package data

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// The embedded table's header and rows, each with the label last.
var header, body = func() (string, []string) {
	lines := strings.Split(strings.TrimSpace(wdbc), "\n")
	return lines[1], lines[2:]
}()

// form writes the table with a first line, if there is one, and each row edited.
func form(first string, edit func(i int, row string) string) string {
	var b strings.Builder
	if first != "" {
		b.WriteString(first + "\n")
	}
	for i, row := range body {
		b.WriteString(edit(i, row) + "\n")
	}
	return b.String()
}

func same(_ int, row string) string { return row }

func swap(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }

func encoded(e encoding.Encoding, text string) string {
	out, _ := e.NewEncoder().String(text)
	return out
}

// uci puts an id and the label first.
func uci(i int, row string) string {
	cut := strings.LastIndex(row, ",")
	return fmt.Sprintf("%d,%s,%s", 842302+i*7919%100_000, strings.ToUpper(row[cut+1:cut+2]), row[:cut])
}

// at edits the one row that is on line 12 below a header.
func at(edit func(row string) string) func(int, string) string {
	return func(i int, row string) string {
		if i == 10 {
			return edit(row)
		}
		return row
	}
}

func firstCell(cell string) func(int, string) string {
	return at(func(row string) string { return cell + "," + strings.SplitN(row, ",", 2)[1] })
}

var clean = form(header, same)

func TestOrdinaryFormsGiveTheSameTable(t *testing.T) {
	numbers := ""
	for c := range 31 {
		numbers += fmt.Sprint(",", c)
	}
	want := BreastCancer().Checksum()
	for name, text := range map[string]string{
		"byte-order mark": "\uFEFF" + form("", same),
		"UTF-16": encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
			swap(clean, ",", "\t", "\n", "\r\n")),
		"Windows-1252":          encoded(charmap.Windows1252, swap(clean, "benign", "bénin")),
		"late Windows-1252":     encoded(charmap.Windows1252, strings.TrimSpace(clean)+"\u00A0"),
		"late UTF-8":            strings.TrimSpace(clean) + "\u00A0",
		"CR":                    swap(clean, "\n", "\r"),
		"decimal commas":        swap(clean, ",", ";", ".", ","),
		"quoted decimal commas": `"` + strings.TrimSuffix(swap(clean, ",", `","`, ".", ",", "\n", "\"\n\""), `"`),
		"spaces":                swap(clean, ",", "   ", "\n", " \n "),
		"spaces around quotes":  swap(clean, ",benign", ` , "benign" `, ",", ", "),
		"Excel's hint":          "sep=|\n" + swap(clean, ",", "|"),
		"blank rows":            swap(clean, "\n", "\n\n,,,\n"),
		"title and footer":      "Tumours, 1993,,,\n\n" + clean + "Source: UCI\n",
		"units":                 form(header+"\n"+strings.Repeat("mm,", 30), same),
		"no units":              form(header+"\n"+strings.Repeat("-,", 30)+"-", same),
		"header twice":          form(header, at(func(row string) string { return header + "\n" + row })),
		"trailing separators":   swap(clean, "\n", ",,\n"),
		"case and spaces": form(header, at(func(row string) string {
			return swap(row, "malignant", " MALIGNANT ")
		})),
		"pandas": form(","+header, func(i int, row string) string {
			return fmt.Sprint(i*7%569, ",", row)
		}),
		"pandas with no names": form(numbers, func(i int, row string) string {
			return fmt.Sprint(i, ",", swap(row, "malignant", "1.0", "benign", "0"))
		}),
		"R": form(swap(header, ",", " "), func(i int, row string) string {
			return fmt.Sprintf(`"%d" %s`, i+1, swap(row, ",", " "))
		}),
		"NumPy": form("# "+swap(header, ",", " "), func(_ int, row string) string {
			return swap(row, ",", " ")
		}),
		"UCI":    form("", uci),
		"Kaggle": form(`"id","diagnosis",`+strings.TrimSuffix(header, "diagnosis"), uci),
		"scikit-learn": form("569,30,malignant,benign", func(_ int, row string) string {
			return swap(row, "malignant", "0", "benign", "1")
		}),
		"thousands": swap(clean, ",1001,", `,"1,001",`),
	} {
		if got, err := Read(name, strings.NewReader(text), Options{}); err != nil || got.Checksum() != want {
			t.Errorf("%s: %d rows and %d features, %v; notes %q",
				name, len(got.Rows), len(got.Features), err, got.Notes)
		}
	}
}

func extra(name string, cell func(i int) string) string {
	return form(swap(name+","+header, "diagnosis", "kind"), func(i int, row string) string {
		return cell(i) + "," + row
	})
}

func TestFaultsAreNamed(t *testing.T) {
	sex := extra("sex", func(i int) string { return []string{"f", "m"}[i%2] })
	for _, c := range []struct {
		text, want string
		o          Options
	}{
		{text: " \n\n", want: "is empty"},
		{text: header, want: "no rows of data"},
		{text: "PK\x03\x04rest", want: "spreadsheet"},
		{text: "\x93NUMPY\x01\x00v\x00", want: "binary file"},
		{text: encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean), want: "encoding that has no mark"},
		{text: swap(clean, "benign", "bénin") + "b\xE9nin\n", want: "mixes UTF-8"},
		{text: `[{"a": 1, "b": 2}]`, want: ".json document"},
		{text: "<!DOCTYPE html>\n<html>1,2", want: ".html document"},
		{text: "1\n2\n3\n", want: "only one column"},
		{text: swap(clean, "benign", "malignant"), want: "only one class"},
		{text: swap(form("", uci), ",B,", ",M,"), want: "only one class"},
		{
			text: form("", at(func(row string) string { return swap(row, "malignant", "other") })),
			want: `3 classes: "malignant" (211 rows), "other" (only line 11)`,
		},
		{
			text: form(header, firstCell("twelve")),
			want: `line 12: column 1 (radius_mean) holds numbers, but here it has "twelve"`,
		},
		{text: form(header, firstCell("inf")), want: "line 12"},
		{text: form(header, firstCell("1e35")), want: "beyond the limit"},
		{
			text: form(header, firstCell("?")),
			want: "line 12: column 1 (radius_mean) has a missing value, \"?\"; use -missing",
		},
		{text: form(header, firstCell(`"5`)), want: "line 12: a quote opens"},
		{text: form(header, firstCell("5,5")), want: "line 12: the row has 32 cells"},
		{text: clean + "17.9,10.3", want: "line 571: the row has 2 cells"},
		{text: "a,b\n\"1,234\",x\n\"2,345\",y\n", want: "could be 1234 or 1.234"},
		{text: sex, want: "could be column 32 (kind), column 1 (sex); name it with -label"},
		{text: extra("serial", func(i int) string {
			return fmt.Sprint(i * 13 % 1009)
		}), want: "-drop 1, or use it with -keep 1"},
		{text: clean, o: Options{Label: "nope"}, want: `no column "nope"`},
		{text: clean, o: Options{Label: "2"}, want: "more than 100 values"},
		{text: clean, o: Options{Positive: "x"}, want: `use "benign" or "malignant"`},
		{text: clean, o: Options{Missing: "guess"}, want: "refuse, drop or impute"},
		{text: strings.Repeat("1,", 30_000), want: "limit of 20000 columns"},
		{text: strings.Repeat("1,a\n", 1_002_000), want: "limit of 1000000 rows"},
	} {
		if _, err := Read("f", strings.NewReader(c.text), c.o); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func mustRead(t *testing.T, r io.Reader, o Options) Table {
	t.Helper()
	table, err := Read("f", r, o)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func TestOptionsTextAndMissingValues(t *testing.T) {
	const text = "age,site,same,note,ill\n30,North,1,a,no\nNA,south,1,b,yes\n50,,1,a,no\n60,north ,1,c,?\n" +
		"41,east,1,c,yes\n"
	o := Options{Label: "ILL", Positive: "No", Drop: []string{"4"}, Missing: Impute, Group: "none"}
	got := mustRead(t, strings.NewReader(text), o)
	if fmt.Sprint(got.Features, got.Rows, got.Positive) != "[age site=east site=North site=south same] [[30 0 1 0 1] "+
		"[NaN 0 0 1 1] [50 NaN NaN NaN 1] [41 1 0 0 1]] [true false true false]" {
		t.Errorf("got %+v", got)
	}
	notes := strings.Join(got.Notes, "\n")
	if !strings.Contains(notes, "one-hot encoded column 2 (site)") ||
		!strings.Contains(notes, "1 of 5 rows for missing values: line 5") {
		t.Errorf("the notes are %s", notes)
	}
	o.Missing = Drop
	got = mustRead(t, strings.NewReader(text), o)
	if len(got.Rows) != 2 || slices.ContainsFunc(slices.Concat(got.Rows...), math.IsNaN) {
		t.Errorf("dropping gives %v", got.Rows)
	}
	got = mustRead(t, strings.NewReader(form("", uci)), Options{Keep: []string{"1"}})
	if got.Rows[0][0] != 842302 {
		t.Errorf("keeping the id gives %v", got.Rows[0])
	}
}

// The sum is that of scikit-learn's copy.
func TestEmbeddedTable(t *testing.T) {
	table, sum := BreastCancer(), 0.0
	for _, v := range slices.Concat(table.Rows...) {
		sum += v
	}
	if math.Abs(sum-1056474.4596356) > 1e-5 || !table.Positive[0] {
		t.Errorf("the values sum to %v", sum)
	}
}

func TestFoldsAreStratified(t *testing.T) {
	table := BreastCancer()
	folds, err := table.Folds(10, 1)
	var rows, positives [10]int
	for i, fold := range folds {
		rows[fold]++
		if table.Positive[i] {
			positives[fold]++
		}
	}
	other, _ := table.Folds(10, 2)
	if err != nil || slices.Min(rows[:]) != 56 || slices.Max(rows[:]) != 57 || slices.Min(positives[:]) != 21 ||
		slices.Max(positives[:]) != 22 || slices.Equal(folds, other) {
		t.Errorf("folds of %v with %v positives, %v", rows, positives, err)
	}
	_, err = table.Folds(213, 1)
	if err == nil || !strings.Contains(err.Error(), `"malignant" has 212 rows, fewer than the 213 folds`) {
		t.Errorf("got %v", err)
	}
}

func ExampleBreastCancer() {
	table := BreastCancer()
	positives, _ := table.Counts()
	fmt.Println(len(table.Rows), len(table.Features), positives, table.PositiveClass)
	// Output: 569 30 212 malignant
}

func ExampleRead() {
	table, err := Read("trial.csv", strings.NewReader("id;dose;outcome\n7;0,5;well\n3;1,25;ill\n9;0,75;well\n"),
		Options{})
	fmt.Println(table.Rows, table.PositiveClass, err)
	// Output: [[0.5] [1.25] [0.75]] ill <nil>
}
