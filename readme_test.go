package dsminmax_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// tableOf returns a committed table, by its path within figures/.
func tableOf(t *testing.T, name string) results.Table {
	t.Helper()
	text := read(t, "figures/"+name+".csv")
	header, _, _ := strings.Cut(text, "\n")
	table, err := results.Decode([]byte(text), strings.Split(header, ","))
	if err != nil {
		t.Fatal(err)
	}
	return table
}

// captured returns what the groups of a pattern match, all over a text.
func captured(text, pattern string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1:]...)
	}
	return found
}

// finding is a row of the README: a pattern for the claims behind its verdict, and the numbers that it must quote.
type finding struct{ claims, numbers string }

// findings takes the numbers from the index, which the experiments' tests hold to the committed tables.
func findings(t *testing.T, index string) []finding {
	quoting := func(claims, numbers string) finding {
		return finding{claims, strings.Join(captured(index, claims+".*?"+numbers), " ")}
	}
	runs := tableOf(t, "replication/runs")
	mean := func(protocol, method, column string) float64 {
		middle := map[string]string{"raw": "0.05", "standardized": "1"}[protocol]
		return stats.Mean(runs.Where("protocol", protocol, "method", method, "lambda", middle).Floats(column))
	}
	poisoned := tableOf(t, "poisoning/runs").Where("share", "0.1")
	loss := func(method, column string) float64 {
		return stats.Median(poisoned.Where("method", method).Floats(column))
	}
	var looseness []float64
	for _, ratio := range captured(index, `the bound is (\d+) times`) {
		looseness = append(looseness, results.Parse(ratio))
	}
	settles := captured(index, `its (\d+) epochs \(standardized.* at epoch (\d+)\..* at epoch (\d+)\.`)
	const twoErrors = `direct search has ([\d.]+) and \D+ ([\d.]+);`
	return []finding{
		quoting(`the paper's GDA \(printed\)`, `error of ([\d.]+),`),
		{
			`error than the paper's GDA at every λ \(standardized\)`,
			fmt.Sprintf("%.3f %.3f", mean("standardized", "ds", "error"), mean("standardized", "gda", "error")),
		},
		quoting(`poor initialisations \(standardized\)`, `add ([\d.]+) to .* ([\d.]+) over all`),
		{`a lot faster .*\(standardized\)`, strings.Join([]string{settles[1], settles[0], settles[2]}, " ")},
		quoting(`even spread over all cells \(printed`, `is ([\d.]+), .* is (\d\.\d+)`),
		quoting(`every mode \(printed, continuous\)`, strings.Repeat(`(\d+) of the \w+'s (\d+).*?`, 3)),
		{`\(Theorem (?:5|6|7; exact)\)`, fmt.Sprint(slices.Min(looseness), slices.Max(looseness))},
		{
			`error than the paper's GDA at every λ \(raw`,
			fmt.Sprintf("%.3f %.3f %.0f", mean("raw", "ds", "error"), mean("raw", "gda", "error"),
				mean("raw", "ds", "evaluations")/mean("raw", "gda", "evaluations")),
		},
		quoting(`GDA at equal cost \(raw`, twoErrors),
		quoting(`best tuned baseline \(raw`, twoErrors),
		{
			`lower objective than Adam`,
			fmt.Sprintf("%.3f %.3f", mean("raw", "ds-metric", "error"), mean("standardized", "ds-metric", "error")),
		},
		{
			`more than zeroth-order GDA`,
			fmt.Sprintf("%.2f %.2f %.2f", loss("ds", "clean_loss"), loss("ds", "loss"), loss("zo-gda", "loss")),
		},
	}
}

func TestTheReadmeQuotesTheCommittedVerdicts(t *testing.T) {
	const verdict = `\| (holds|does not hold|inconclusive|no verdict) \|`
	rows := captured(read(t, "README.md"), `(?m)\| ([^|]*) `+verdict+`$`)
	index := read(t, "figures/README.md")
	want := findings(t, index)
	if len(rows) != 2*len(want) {
		t.Fatalf("the README has %d findings, and this test knows %d", len(rows)/2, len(want))
	}
	for i, f := range want {
		row, said := rows[2*i], rows[2*i+1]
		if quoted := strings.Join(captured(row, `(\d+(?:\.\d+)?)`), " "); quoted != f.numbers {
			t.Errorf("%q should quote %s", row, f.numbers)
		}
		verdicts := slices.Compact(captured(index, `(?m)^\| [^|]*`+f.claims+`.*`+verdict))
		if !slices.Equal(verdicts, []string{said}) {
			t.Errorf("%q says %q, but the reports say %q", row, said, verdicts)
		}
	}
}

func TestTheReadmeQuotesTheCommittedDistances(t *testing.T) {
	for _, target := range []string{"ring", "spiral", "grid", "discrete ring"} {
		row := "| " + target + " |"
		for _, table := range []string{"printed_runs", "runs"} {
			runs := tableOf(t, "gan_continuous/"+table).Where("target", target)
			if runs.Len() == 0 {
				runs = tableOf(t, "gan_discrete/"+table).Where("variant", "default")
			}
			var rivals []float64
			for _, own := range runs.Without("method", "ds").Split("method") {
				rivals = append(rivals, stats.Median(own.Floats("hellinger")))
			}
			ds := stats.Median(runs.Where("method", "ds").Floats("hellinger"))
			row += fmt.Sprintf(" %.2f | %.2f |", ds, slices.Min(rivals))
		}
		if !strings.Contains(read(t, "README.md"), row+"\n") {
			t.Errorf("the README should have the row %s", row)
		}
	}
}

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob("docs/*.md")
	for _, page := range append(pages, "README.md") {
		for _, link := range captured(read(t, page), `\]\(([^):]+)\)`) {
			file, anchor, _ := strings.Cut(link, "#")
			target := filepath.Join(filepath.Dir(page), file)
			if file == "" {
				target = page
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if anchor != "" &&
				!strings.Contains(strings.ToLower(read(t, target)), "# "+strings.ReplaceAll(anchor, "-", " ")+"\n") {
				t.Errorf("%s: %s has no heading %q", page, target, anchor)
			}
		}
	}
}
