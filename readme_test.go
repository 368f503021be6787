package dsminmax_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/results"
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
	records, err := results.Records([]byte(read(t, "figures/"+name+".csv")))
	if err != nil {
		t.Fatal(err)
	}
	return results.New(records)
}

// captured returns what the groups of a pattern match, all over a text.
func captured(text, pattern string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1:]...)
	}
	return found
}

func TestTheReadmeQuotesItsFigures(t *testing.T) {
	last := func(figure string, digits int, pairs ...string) string {
		values := tableOf(t, figure).Where(pairs...).Floats("y")
		if len(values) == 0 {
			t.Fatalf("%s has no row with %q", figure, pairs)
		}
		return strconv.FormatFloat(values[len(values)-1], 'f', digits, 64)
	}
	bar := func(panel, series string) string {
		return last("fig1_robust_error", 3, "panel", panel, "series", series, "x", "overall")
	}
	distance := func(figure, series string) string {
		return last(figure, 2, "panel", "wide ring, Hellinger distance", "series", series)
	}
	confined := func(series string) string {
		return last("fig3_step_size_walk", 3, "series", series+", p = 0.6", "x", "17")
	}
	poor := func(series string) string {
		return last("fig4_robust_convergence", 3, "panel", "initial weights × 10", "series", series)
	}
	const search, number = "direct search", `(\d+(?:\.\d+)?)`
	const fig2, fig6 = "fig2_discrete_direct_search", "fig6_discrete_baselines"
	summary := tableOf(t, "summary")
	plotted := map[string][]string{
		"1": {
			bar("clamped, λ = 100", search), bar("clamped, λ = 100", "GDA, lr 0.0005"),
			bar("standardized, λ = 1", search), bar("standardized, λ = 1", "GDA, lr 0.005"),
		},
		"2": {distance(fig2, search), distance(fig2, "guided direct search (ours)")},
		"3": {confined("measured"), confined("lemma's bound")},
		"4": {poor(search), poor("GDA, lr 0.0005"), poor("GDA, lr 1e-05")},
		"5": captured(summary.Where("figure", "5").Strings("measured")[0], `(\d+) of the \S+ (\d+)`),
		"6": {distance(fig6, search), distance(fig6, "Gumbel-softmax"), distance(fig6, "REINFORCE")},
	}
	rows := captured(read(t, "README.md"), `(?m)^\| \[(\d)\]\S+ \|[^|]*\|([^|]*)\| \*\*(.*)\*\* \|$`)
	if len(rows) != 3*len(plotted) {
		t.Fatalf("the README has %d figures", len(rows)/3)
	}
	for row := range slices.Chunk(rows, 3) {
		figure, quoted, outcome := row[0], captured(row[1], number), row[2]
		if !slices.Equal(quoted, plotted[figure]) {
			t.Errorf("Figure %s is said to show %q, and shows %q", figure, quoted, plotted[figure])
		}
		if want := summary.Where("figure", figure).Strings("outcome")[0]; outcome != want {
			t.Errorf("Figure %s is said to be %s, and is %s", figure, outcome, want)
		}
	}
}

// pages returns the README, the manual and the generated pages.
func pages() []string {
	docs, _ := filepath.Glob("docs/*.md")
	reports, _ := filepath.Glob("figures/*/README.md")
	return slices.Concat(docs, reports, []string{"README.md", "figures/README.md"})
}

func TestThePagesStayShort(t *testing.T) {
	for most, paths := range map[int][]string{899: {"README.md"}, 18_850: pages()} {
		words := 0
		for _, path := range paths {
			words += len(strings.Fields(read(t, path)))
		}
		if words > most {
			t.Errorf("%q have %d words", paths, words)
		}
	}
}

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	for _, page := range append(pages(), "CHANGELOG.md") {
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
