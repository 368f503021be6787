package report

import (
	"math"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/results"
)

// runsOf makes a table from rows that are separated by spaces.
func runsOf(rows string) results.Table {
	records := [][]string{{"method", "fold", "status", "error"}}
	for row := range strings.FieldsSeq(rows) {
		records = append(records, strings.Split(row, ","))
	}
	return results.New(records)
}

// The folds differ far more than the methods do, and b lists them in another order. The gaps are -1, -2 and -3.
var twoMethods = runsOf("a,0,ok,10 a,1,ok,50 a,2,ok,90 a,3,ok,0 b,2,ok,93 b,0,ok,11 b,1,ok,52")

// studentTwo is the 97.5% quantile of Student's t with two degrees of freedom.
const studentTwo = 4.302653

func assertInterval(t *testing.T, got stats.Interval, mean, halfWidth float64) {
	t.Helper()
	if math.Abs(got.Mean-mean)+math.Abs(got.Low-mean+halfWidth)+math.Abs(got.High-mean-halfWidth) > 1e-4 {
		t.Errorf("got %+v, want %v ± %v", got, mean, halfWidth)
	}
}

func TestGapsArePairedAndCorrected(t *testing.T) {
	for _, overlap := range []float64{0, 0.5} {
		m := Measure{Column: "error", Pair: []string{"fold"}, Overlap: overlap}
		all := m.Contrasts("table", "a", ByMethod(twoMethods)...) // both are the user's, so both lead
		if len(all) != 2 || all[0].Method != "a" || all[0].Runs != 3 || all[0].Corrected != (overlap > 0) {
			t.Fatalf("got %+v", all)
		}
		assertInterval(t, all[0].Gap, -2, studentTwo*math.Sqrt(1.0/3+overlap))
	}
}

func TestAFailedRunNeverHelps(t *testing.T) {
	m := Measure{Column: "error", Pair: []string{"fold"}, Worst: 1}
	runs := runsOf("a,0,failed, a,1,ok,0.5 b,0,ok,0.5 b,1,ok,0.5")
	if got := m.Contrasts("table", "a", ByMethod(runs)...)[0]; got.Gap.Mean != 0.25 || got.Failed != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestAStandingFollowsTheDirectionOfTheScore(t *testing.T) {
	below, around := stats.Interval{Mean: -2, Low: -3, High: -1}, stats.Interval{Mean: -2, Low: -5, High: 1}
	above := stats.Interval{Mean: 2, Low: 1, High: 3}
	for _, c := range []struct {
		gap    stats.Interval
		higher bool
		want   string
	}{
		{below, false, "significantly better"}, {below, true, "significantly worse"},
		{above, false, "significantly worse"}, {above, true, "significantly better"},
		{around, false, "not significantly different"},
	} {
		if got := (Contrast{Gap: c.gap, Higher: c.higher}).Standing(); got != c.want {
			t.Errorf("%+v is %s", c, got)
		}
	}
}

func TestTheFilesOfAComparisonHoldItsNumbers(t *testing.T) {
	r := Report{Contrasts: []Contrast{{
		Table: "t", Method: "a", Baseline: "b", Runs: 3, Measure: "error",
		Gap: stats.Interval{Mean: 2, Low: 1, High: 3},
	}}}
	files := r.ContrastFiles()
	want := "table,method,rival,runs,gap,low,high,measure,better,failed\nt,a,b,3,2,1,3,error,lower,0\n"
	if got := string(files["comparison.csv"]); got != want {
		t.Errorf("got %q", got)
	}
	if got := string(files["comparison.tex"]); !strings.Contains(got, "2.000 (1.000 to 3.000)") {
		t.Errorf("got %q", got)
	}
}

func TestARunWithNoPartnerDoesNotCount(t *testing.T) {
	m := Measure{Column: "error", Pair: []string{"fold"}}
	assertInterval(t, m.Gap(twoMethods.Where("method", "a"), twoMethods.Where("method", "b")),
		-2, studentTwo*math.Sqrt(1.0/3))
}
