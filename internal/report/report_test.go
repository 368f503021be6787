package report

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/numeric/stats"
)

func TestAComparisonGivesTheVerdictThatItsRuleStates(t *testing.T) {
	above := Comparison{Quantity: "the gap", Side: Above, Margin: 0.1}
	below := Comparison{Side: Below, Bound: 2, Ratio: true}
	share := Comparison{Side: AtLeast, Bound: 0.8}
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
		{share, stats.Exactly(0.8), Holds}, {share, stats.Exactly(0.79), Fails},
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

func TestAnOutcomeFollowsFromTheCases(t *testing.T) {
	open := math.NaN()
	for _, c := range []struct {
		cases []float64
		want  string
	}{
		{[]float64{1, 2}, "reproduced"}, {[]float64{2, 0}, "mixed"}, {[]float64{2, open}, "mixed"},
		{[]float64{0, open}, "not reproduced"}, {[]float64{0}, "not reproduced"},
	} {
		r := Report{Claims: []Claim{claimOf("one", c.cases...)}}
		if got := r.Entry("", "").Claims[0].Outcome; got != c.want {
			t.Errorf("%v gives %s", c.cases, got)
		}
	}
	wide := Comparison{Side: Above}
	wide.Add("wide", stats.Interval{Low: -1, High: 1})
	r := Report{Claims: []Claim{Claim{Name: "wide"}.Judged(wide), claimOf("unfit", 2).Unless("a reason"),
		claimOf("unrun")}}
	for i, want := range []string{Undecided, notJudged, notJudged} {
		if got := r.Entry("", "").Claims[i].Outcome; got != want {
			t.Errorf("the claim %s is %s", r.Claims[i].Name, got)
		}
	}
}

func TestEachTableCountsOnceInTheRowOverAll(t *testing.T) {
	var rows []Contrast
	for i, gap := range []float64{1, 2, 6} {
		rows = append(rows, Contrast{Table: fmt.Sprint(i), Method: "a", Baseline: "b", Runs: 10 * i,
			Gap: stats.Exactly(gap)})
	}
	// The deviation is √7, and Student's quantile 4.303.
	all := Overall(AllTables, rows)
	if len(all) != 1 || all[0].Runs != 3 || math.Abs(all[0].Gap.High-3-4.303*math.Sqrt(7.0/3)) > 1e-3 {
		t.Errorf("got %+v", all)
	}
}

func TestTheLaTeXCompilesAndFitsItsColumn(t *testing.T) {
	const hostile = `[a]_very_long_name_without_any_space&\input{x}%#~^$数据`
	var r Report
	r.Compare(slices.Repeat([]Contrast{{
		Table: hostile, Method: hostile, Baseline: "gda-equal", Runs: 1000, Measure: "Hellinger distance",
		Gap: stats.Interval{Mean: -10.123, Low: -12.345, High: -1.234},
	}}, 60))
	long := strings.Repeat("a claim at λ = 100, ", 9)
	index, _ := Index([]Entry{{Experiment: "robust", Figures: []Figure{
		{Paper: Published{Number: 1, Says: long, Ours: long}},
	}}})
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
	for option, table := range map[string][]byte{"twocolumn": r.ContrastFiles()["comparison.tex"],
		"": index["summary.tex"]} {
		command := exec.Command("pdflatex", "-halt-on-error", fmt.Sprintf(
			`\documentclass[%s]{article}\begin{document}\begin{table}\input{table}\end{table}\end{document}`, option))
		command.Dir = t.TempDir()
		if err := os.WriteFile(filepath.Join(command.Dir, "table.tex"), table, 0o600); err != nil {
			t.Fatal(err)
		}
		if said, err := command.CombinedOutput(); err != nil || regexp.MustCompile("Overfull|too large").Match(said) {
			t.Errorf("%v: %s", err, said)
		}
	}
}

func TestUsersTextStaysTextInEveryFileOfTheIndex(t *testing.T) {
	const hostile = `=<b>|\input{x}`
	files, err := Index([]Entry{
		{Experiment: "robust", Title: hostile,
			Figures: []Figure{{Paper: Published{Number: 1, Says: hostile, Ours: hostile}}},
			Claims:  []Listed{{Statement: hostile, Measured: hostile}}},
	})
	if err != nil {
		t.Fatal(err)
	}
	for file, markup := range map[string]string{
		"README.md": "<b>", "summary.csv": ",=", "claims.csv": ",=", "summary.tex": `\input`,
	} {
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
