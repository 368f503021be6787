package results

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func decode(t *testing.T, text string) Table {
	table, err := Decode([]byte(text), []string{"method", "seed", "loss"})
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func TestRunsArePairedByTheirKeyAndNotTheirOrder(t *testing.T) {
	runs := decode(t, "method,seed,loss\na,0,1\na,1,2\na,2,9\nb,1,20\nb,0,10\n")
	a, b := runs.Where("method", "a"), runs.Where("method", "b")
	if got := fmt.Sprint(Differences(a, b, "seed", "loss"),
		a.Shared(b, "seed").Mean("loss"), a.Median("loss")); got != "[-9 -18] 1.5 2" {
		t.Errorf("got %s", got)
	}
	if _, err := Decode([]byte("method,loss\n"), []string{"method", "seed"}); err == nil {
		t.Error("a missing column is accepted")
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
