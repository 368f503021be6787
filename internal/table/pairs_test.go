package table

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

func TestPairsAreCountedAndTheirColumnsChosen(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pets.csv")
	text := "kind,age,home\ncat,1,flat\nCat,2,flat\ndog,3,farm\ncat,4,farm\ndog,4,\n"
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	p, err := ReadPairs(path, PairOptions{Columns: []string{"kind", "3"}})
	if got := fmt.Sprint(p.Levels, p.Counts, p.Rows); err != nil || got != "[[cat dog] [farm flat]] [[1 2] [1 0]] 4" {
		t.Fatalf("got %s, %v", got, err)
	}
	p, err = ReadPairs(path, PairOptions{Columns: []string{"kind", "age"}, Missing: []string{"2.0"}})
	want := "[[cat dog] [1 3 4]] [[0.5 0.5 1] [0.5 0.5 1]]" // each count is its row's sum times its column's, over 4
	if got := fmt.Sprint(p.Levels, p.Independent()); err != nil || got != want {
		t.Errorf("without the age 2, independent columns give %s; %v", got, err)
	}
	if _, err := ReadPairs(path, PairOptions{}); err == nil || !strings.Contains(err.Error(), "-columns") {
		t.Errorf("three columns give %v", err)
	}
}

func readPairs(t *testing.T, text string, o PairOptions) (string, error) {
	path := filepath.Join(t.TempDir(), "table.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	p, err := ReadPairs(path, o)
	return fmt.Sprint(p.Names, p.Levels, p.Counts), err
}

const header, cleanPairs = "soil,crop\n", "[soil crop] [[clay sand] [oats winter rye]] [[20 10] [10 10]]"

var body = strings.Repeat("clay,oats\nsand,winter rye\nclay,winter rye\nsand,oats\nclay,oats\n", 5)

func TestATableAsPeopleSaveItGivesTheCleanResult(t *testing.T) {
	whole := header + body + body
	for name, text := range map[string]string{
		"title":             "Fields\n" + whole,
		"title with comma":  "Fields of the north, 1998\n" + whole,
		"title apart":       "Fields, north\n\n" + whole,
		"title of a sheet":  "Fields,\n,\n" + whole + ",\nSource: our survey,\n",
		"wide title":        "Fields, meadows, and woods\n" + whole,
		"total":             whole + "Total,50\n",
		"total in words":    whole + "Total fields,50 rows\n",
		"subtotals":         header + body + "Subtotal,25\n" + body + "Subtotal,25\nGrand Total,50\n",
		"footer with comma": whole + "Source: our survey, second wave\n",
		"second header":     header + body + header + body,
		"pages":             "Fields\n" + header + body + "Fields\n" + header + body,
		"comments":          "# exported, by hand\n" + header + body + "# second day\n" + body,
		"Excel in Europe":   "\uFEFFsep=;\r\n" + strings.NewReplacer(",", ";", "\n", "\r\n").Replace(whole),
		"tabs":              "Fields 1 to 50\n" + strings.ReplaceAll(whole, ",", "\t"),
	} {
		if got, err := readPairs(t, text, PairOptions{}); got != cleanPairs || err != nil {
			t.Errorf("%s: got %s, %v", name, got, err)
		}
	}
}

func TestAnAmbiguousTableIsRefusedUntilAFlagSettlesIt(t *testing.T) {
	const counts = "clay,oats,20\nclay,winter rye,10\nsand,oats,10\nsand,winter rye,10\n"
	const margins = "clay,Total,30\nsand,Total,20\nTotal,oats,30\nTotal,winter rye,20\nTotal,Total,50\n"
	for _, c := range []struct {
		text, flag string
		settled    PairOptions
	}{
		{"Fields,north\n" + header + body + body, "-header 2", PairOptions{Extent: datafile.Extent{Header: 2}}},
		{header + body + body + "Made by hand,north\n", "-last-line 51",
			PairOptions{Extent: datafile.Extent{Last: 51}}},
		{"soil,crop,Freq\n" + counts, "-counts 3", PairOptions{Counts: "freq"}},
		{"soil,crop,n\n" + counts + margins, "-counts 3", PairOptions{Counts: "3"}},
		{"soil,crop,fields\n" + counts, "-counts", PairOptions{Counts: "fields"}},
	} {
		_, refusal := readPairs(t, c.text, PairOptions{})
		got, err := readPairs(t, c.text, c.settled)
		if refusal == nil || !strings.Contains(refusal.Error(), c.flag) || got != cleanPairs || err != nil {
			t.Errorf("%.30q is refused with %v, and then gives %s, %v", c.text, refusal, got, err)
		}
	}
	if _, err := readPairs(t, ",oats,rye\nclay,20,10\nsand,10,5\nloam,20,5\n", PairOptions{}); err == nil {
		t.Error("a cross table is read as rows")
	}
}

func TestCategoriesStayText(t *testing.T) {
	text := "code,area\n" + strings.Repeat("1.1,NA\n1.10,EU\n01,NA\n1,EU\n1.1,EU\n", 2)
	got, err := readPairs(t, text, PairOptions{AsWritten: true})
	if want := "[code area] [[01 1 1.1 1.10] [EU NA]] [[0 2] [2 0] [2 2] [2 0]]"; got != want || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
}
