package results

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func decode(t *testing.T, text string) Table {
	records, err := Records([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return New(records)
}

func TestRowsAreFoundByTheirText(t *testing.T) {
	runs := decode(t, "\uFEFFmethod,seed,loss\nNaN,0,1\nNaN,1,2\nNaN,2,9\nb,1,20\nb,0,10\n")
	a, b := runs.Where("method", "NaN"), runs.Without("method", "NaN")
	got := fmt.Sprint(a.Shared(b, "seed").Mean("loss"), a.Median("loss"), b.Floats("loss"), a.Distinct("method"))
	if got != "1.5 2 [20 10] [NaN]" {
		t.Errorf("got %s", got)
	}
	if _, err := Project([][]string{{"method", "loss"}}, []string{"method", "seed"}); err == nil {
		t.Error("a missing column is accepted")
	}
	if none := (Table{}).Where("any", "thing"); none.Len() != 0 || !math.IsNaN(none.Mean("loss")) {
		t.Errorf("a table that is absent has the rows %v", none)
	}
}

func TestNumbersKeepTheirBitsAndTextIsNoFormula(t *testing.T) {
	for _, v := range []float64{0.1 + 1e-17, 1.0 / 3, 1e-300, math.Inf(-1)} {
		if got := Parse(Number(v)); got != v {
			t.Errorf("%v comes back as %v", v, got)
		}
	}
	for _, cell := range []string{"=1+1", "@SUM(A1)", "+cmd", "-cmd"} {
		if strings.ContainsAny(Text(cell)[:1], "=@+-") {
			t.Errorf("%q stays a formula", cell)
		}
	}
}
