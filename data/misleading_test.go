package data

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// rowsOf returns a header and 60 rows.
func rowsOf(header string, row func(i int) string) string {
	text := header + "\n"
	for i := range 60 {
		text += row(i) + "\n"
	}
	return text
}

var (
	scans = rowsOf("image,v,class", func(i int) string {
		return fmt.Sprintf("p%03d-slice%d.png,%d.5,%t", i/3, i%3, i*7%60, i < 21)
	})
	zeros = rowsOf("insulin,children,outcome", func(i int) string {
		return fmt.Sprintf("%d,%d,%d", min(i%10, 1)*(100+i*7%60), i%4, i%3/2)
	})
)

func TestTablesThatWouldMisleadSayHow(t *testing.T) {
	measured := func(i int) string {
		return fmt.Sprintf("%d.5,%d.25,%s", i, i*7%60, either(i%3 == 0, "cracked", "whole"))
	}
	for _, c := range []struct {
		text    string
		options Options
		want    string
	}{
		{scans, Options{}, "-group image:1"},
		{scans, Options{Group: "image"}, "-group image:1"},
		{zeros, Options{}, "-na insulin=0"},
		{zeros, Options{NA: []string{"insulin=0"}, Missing: Impute}, "[insulin children] [[NaN 0] [107 1]] 60 rows"},
		{cycle("wage,class", ".a|#.5|#.25|.|#.75|.z", "x|y|y|y"), Options{Missing: Impute}, "[wage] [[NaN] [37.5]]"},
		{
			rowsOf("depth,force,state\n[m],[kN],[-]", measured),
			Options{}, "[depth force] [[0.5 0.25] [1.5 7.25]] 60 rows",
		},
		{rowsOf("depth,force,state\nm,kN,", measured), Options{}, "[depth force] [[0.5 0.25] [1.5 7.25]] 60 rows"},
		{cycle("survived,age,deck", "0|0|1", "#.5", "A|B"), Options{}, "[age deck=A deck=B]"},
	} {
		if got := outcomeOf(c.text, c.options); !strings.Contains(got, c.want) {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestAPartOfANameGroupsTheRowsAndNoFoldLacksAClass(t *testing.T) {
	table := mustRead(t, strings.NewReader(scans), Options{Group: "image:1"})
	if _, err := table.Folds(10, 1); err == nil || table.MostFolds() != 7 {
		t.Errorf("seven positive subjects allow %d folds, and ten give %v", table.MostFolds(), err)
	}
	folds, err := table.Folds(7, 1)
	if err != nil {
		t.Fatal(err)
	}
	for i, fold := range folds {
		if fold != folds[i/3*3] || !slices.Contains(folds[:21], fold) {
			t.Fatalf("the folds are %v", folds)
		}
	}
	if other, _ := table.Folds(7, 2); slices.Equal(other, folds) {
		t.Error("the seed does not change the folds")
	}
}

// Only if the large groups are dealt first can the small ones even out the folds.
func TestGroupsOfUnequalSizeGiveEvenFolds(t *testing.T) {
	text := "site,v,class\n"
	for site, size := range []int{2, 2, 2, 2, 8} {
		for i := range size {
			text += fmt.Sprintf("S%d,%d.5,%t\n", site, 10*site+i, i%2 == 0)
		}
	}
	table := mustRead(t, strings.NewReader(text), Options{Group: "site"})
	for seed := range uint64(5) {
		folds, err := table.Folds(2, seed)
		if err != nil || len(slices.DeleteFunc(folds, func(fold int) bool { return fold == 0 })) != 8 {
			t.Errorf("seed %d gives folds of unequal size; %v", seed, err)
		}
	}
}

func TestUncomputedFormulasAreRefusedAndMillisecondsAreADate(t *testing.T) {
	recalculate := func(book *excelize.File) error {
		return book.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)})
	}
	storedAsZero := func(text string) string {
		return strings.Replace(text, "<v>45001.5</v>", "<f>B2+1</f><v>0</v>", 1)
	}
	if got := outcomeOf(editedWorkbook(t, recalculate, storedAsZero),
		Options{}); !strings.Contains(got, "never computed") {
		t.Errorf("got %s", got)
	}
	timed := func(book *excelize.File) error {
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm:ss.000")})
		return cmp.Or(err, book.SetCellStyle("Sheet1", "B2", "B13", style))
	}
	if got := outcomeOf(editedWorkbook(t, timed, strings.Clone),
		Options{}); !strings.Contains(got, "[[0.5 0] [0.5 1]]") {
		t.Errorf("got %s", got)
	}
}

// The counts are those of scikit-learn's load_digits.
func TestDigits(t *testing.T) {
	table := Digits()
	if a, b := table.Counts(); min(a, b) != 174 || max(a, b) != 183 || len(table.Features) != 64 {
		t.Errorf("there are %d and %d images of %d pixels", a, b, len(table.Features))
	}
}
