package table

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/game/categorical"
	"github.com/dsminmax/dsminmax/internal/plan"

	"github.com/dsminmax/dsminmax/internal/table/datafile"
)

func read(t *testing.T, text string, o Categorical) (categorical.Table, plan.Data, error) {
	o.path = filepath.Join(t.TempDir(), "table.csv")
	if err := os.WriteFile(o.path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return o.Read(io.Discard)
}

// readPairs returns the names and the categories, with the counts of the first two columns.
func readPairs(t *testing.T, text string, o Categorical) (string, error) {
	rows, d, err := read(t, text, o)
	if err != nil {
		return "", err
	}
	counts := rows.Joint(0, 1)
	for _, row := range counts {
		for i := range row {
			row[i] = math.Round(row[i] * float64(rows.Len()))
		}
	}
	return fmt.Sprint(d.Columns, d.Categories, counts), nil
}

func TestColumnsAreChosenAndRowsThatAreLeftOutLeaveNoCategory(t *testing.T) {
	const pets = "id,kind,age,home\n1,cat,1,flat\n7,Cat,2,flat\n3,dog,3,farm\n4,cat,4,farm\n5,eel,4,\n6,dog,1,farm\n"
	const arff = "@relation r\n@attribute a {p,q}\n@attribute b {u,v}\n@data\np,u,{45}\np,v,{5}\nq,u\nq,v,{0}\n"
	remarked := strings.ReplaceAll(body, "\n", ",\n")
	twiceRemarked := strings.Replace(strings.Replace(remarked, ",\n", ",wet\n", 1), ",\n", ",dry\n", 1)
	for _, c := range []struct {
		text string
		o    Categorical
		want string
	}{
		{pets, Categorical{Columns: []string{"kind", "4"}}, "[kind home] [[cat dog] [farm flat]] [[1 2] [2 0]]"},
		{
			pets, Categorical{Missing: []string{"2.0"}, Counts: noCounts},
			"[kind age home] [[cat dog] [1 3 4] [farm flat]] [[1 0 1] [1 1 0]]",
		},
		{arff, Categorical{}, "[a b] [[p q] [u v]] [[45 5] [1 0]]"},
		{header + body + strings.Repeat("clay,\nloam,\n", 30) + body, Categorical{}, cleanPairs},
		{"soil,crop,remark\n" + remarked + twiceRemarked, Categorical{}, cleanPairs},
	} {
		if got, err := readPairs(t, c.text, c.o); got != c.want || err != nil {
			t.Errorf("got %s, %v\nwant %s", got, err, c.want)
		}
	}
}

func TestTheLimitsAreNamed(t *testing.T) {
	wide := strings.Repeat(strings.Repeat("a,", 64)+"a\n"+strings.Repeat("b,", 64)+"b\n", 4)
	many := "n,m\n"
	for i := range 130 {
		many += fmt.Sprintf("k%d,%c\n", i/2, 'a'+i%2)
	}
	for _, text := range []string{wide, many} {
		if _, _, err := read(t, text, Categorical{}); err == nil || !strings.Contains(err.Error(), "are 2 and 64") {
			t.Errorf("got %v", err)
		}
	}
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
		if got, err := readPairs(t, text, Categorical{}); got != cleanPairs || err != nil {
			t.Errorf("%s: got %s, %v", name, got, err)
		}
	}
}

func TestAnAmbiguousTableIsRefusedUntilAFlagSettlesIt(t *testing.T) {
	const counts = "clay,oats,20\nclay,winter rye,10\nsand,oats,10\nsand,winter rye,10\n"
	const margins = "clay,Total,30\nsand,Total,20\nTotal,oats,30\nTotal,winter rye,20\nTotal,Total,50\n"
	for _, c := range []struct {
		text, flag string
		settled    Categorical
	}{
		{"Fields,north\n" + header + body + body, "-header 2", Categorical{Extent: datafile.Extent{Header: 2}}},
		{header + body + body + "Made by hand,north\n", "-last-line 51",
			Categorical{Extent: datafile.Extent{Last: 51}}},
		{"soil,crop,Freq\n" + counts, "-counts 3", Categorical{Counts: "freq"}},
		{"soil,crop,n\n" + counts + margins, "-counts 3", Categorical{Counts: "3"}},
		{"soil,crop,fields\n" + counts, "-counts", Categorical{Counts: "fields"}},
	} {
		_, refusal := readPairs(t, c.text, Categorical{})
		got, err := readPairs(t, c.text, c.settled)
		if refusal == nil || !strings.Contains(refusal.Error(), c.flag) || got != cleanPairs || err != nil {
			t.Errorf("%.30q is refused with %v, and then gives %s, %v", c.text, refusal, got, err)
		}
	}
	if _, err := readPairs(t, ",oats,rye\nclay,20,10\nsand,10,5\nloam,20,5\n", Categorical{}); err == nil {
		t.Error("a cross table is read as rows")
	}
}

func TestCategoriesStayText(t *testing.T) {
	text := "code,area\n" + strings.Repeat("1.1,NA\n1.10,EU\n01,NA\n1,EU\n1.1,EU\n", 2)
	got, err := readPairs(t, text, Categorical{AsWritten: true})
	if want := "[code area] [[01 1 1.1 1.10] [EU NA]] [[0 2] [2 0] [2 2] [2 0]]"; got != want || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
}
