package report

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/report/stats"
)

func TestAComparisonGivesTheVerdictThatItsRuleStates(t *testing.T) {
	above := Comparison{Quantity: "the gap", Side: Above, Margin: 0.1}
	below := Comparison{Side: Below, Bound: 2, Ratio: true}
	share := Comparison{Side: AtLeast, Bound: 0.8, Partly: 0.6}
	between := func(low, high float64) stats.Interval {
		return stats.Interval{Mean: (low + high) / 2, Low: low, High: high}
	}
	for _, c := range []struct {
		Comparison
		value stats.Interval
		want  Verdict
	}{
		{above, between(0.01, 0.05), Holds}, {above, between(0, 0.05), Fails},
		{above, between(-0.1, 0.2), Inconclusive},
		{above, stats.MeanInterval([]float64{1, 1}), Inconclusive},
		{below, between(0, 0.6), Holds}, {below, between(0.6, 0.8), Inconclusive}, {below, between(0.8, 0.9), Fails},
		{share, stats.Exactly(0.8), Holds}, {share, stats.Exactly(0.6), Partly}, {share, stats.Exactly(0.59), Fails},
	} {
		if got := c.Judge(c.value); got != c.want {
			t.Errorf("%v: %s, want %s. %s", c.value, got, c.want, c.Rule())
		}
	}
	if rule := above.Rule(); !strings.Contains(rule, "above 0.") || !strings.Contains(rule, "below 0.1 refutes") {
		t.Errorf("the rule is %q", rule)
	}
}

func claimOf(name string, values ...float64) Claim {
	c := Comparison{Side: AtLeast, Bound: 1}
	for _, v := range values {
		c.Count(name, v)
	}
	return Claim{Name: name, Statement: name}.Judged(c)
}

func TestAFigureIsReproducedOnlyIfAllItsClaimsHold(t *testing.T) {
	r := Report{
		Claims: []Claim{claimOf("good", 1, 2), claimOf("bad", 2, 0), claimOf("unrun"), claimOf("open", 2, math.NaN())},
	}
	for _, claims := range [][]string{{"good"}, {"good", "bad"}, {"bad"}, {"good", "unrun"}, {"open"}} {
		r.Answer(1, "", "", claims...)
	}
	if got := fmt.Sprint(r.Answers); got != "[{1   reproduced} {1   partly} {1   not reproduced} {1   partly}]" {
		t.Errorf("got %s", got)
	}
}

func TestUsersTextStaysTextInEveryFileOfTheIndex(t *testing.T) {
	const hostile = `=<b>|\input{x}`
	files, err := Index([]Entry{
		{Experiment: "robust", Title: hostile, Rows: []Answer{{1, hostile, hostile, Reproduced}}},
	})
	if err != nil {
		t.Fatal(err)
	}
	for file, markup := range map[string]string{"README.md": "<b>", "summary.csv": ",=", "summary.tex": `\input`} {
		if text := string(files[file]); !strings.Contains(text, "input") ||
			strings.Contains(strings.ReplaceAll(text, `\\`, ""), markup) {
			t.Errorf("%s is %s", file, text)
		}
	}
}

func TestARefutationOutweighsAnOpenCaseAndNoCaseProvesNothing(t *testing.T) {
	holds, fails, empty := Comparison{Side: Above}, Comparison{Side: Above}, Comparison{Side: Above}
	holds.Add("clear", stats.Interval{Mean: 2, Low: 1, High: 3})
	fails.Add("open", stats.Interval{Low: -1, High: 1})
	fails.Add("refuted", stats.Interval{Mean: -2, Low: -3, High: -1})
	if got := (Claim{}).Judged(holds, fails).Verdict; got != Fails {
		t.Errorf("with a refuted case, the claim %s", got)
	}
	if got := (Claim{}).Judged(holds, empty).Verdict; got != Inconclusive {
		t.Errorf("with a comparison that has no runs, the claim %s", got)
	}
}
