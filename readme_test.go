package dsminmax_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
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

// The experiments' tests hold summary.csv to the committed tables.
func TestTheReadmeGivesTheSixAnswersOfTheFrontPage(t *testing.T) {
	const number = `(\d+(?:\.\d+)?)`
	rows := captured(read(t, "README.md"), `(?m)^\| (\d) \|[^|]*\|([^|]*)\| \*\*(.*)\*\* \|$`)
	summary := tableOf(t, "summary")
	if len(rows) != 3*6 {
		t.Fatalf("the README has %d answers", len(rows)/3)
	}
	for row := range slices.Chunk(rows, 3) {
		own := summary.Where("figure", row[0])
		if want := own.Strings("outcome")[0]; row[2] != want {
			t.Errorf("Figure %s is said to be %s, and is %s", row[0], row[2], want)
		}
		for _, quoted := range captured(row[1], number) {
			if !slices.Contains(captured(own.Strings("measured")[0], number), quoted) {
				t.Errorf("Figure %s: %s is not in %q", row[0], quoted, own.Strings("measured"))
			}
		}
	}
}

// Theorem 7 is no figure, so its row is on the front page and not in summary.csv.
func TestTheReadmeGivesTheAnswerToTheorem7(t *testing.T) {
	row := captured(read(t, "README.md"), `(?m)^\| Theorem 7 \|[^|]*\|([^|]*)\| (\*\*.*\*\*) \|$`)
	front := captured(read(t, "figures/README.md"), `(?m)^\|Theorem 7\|(.*)$`)
	if len(row) != 2 || len(front) != 1 {
		t.Fatalf("the rows are %q and %q", row, front)
	}
	for _, quoted := range append(captured(row[0], `(\d+\.\d+)`), row[1]) {
		if !strings.Contains(front[0], quoted) {
			t.Errorf("%s is not in %q", quoted, front[0])
		}
	}
}

func TestThePagesStayShort(t *testing.T) {
	docs, _ := filepath.Glob("docs/*.md")
	reports, _ := filepath.Glob("figures/*/README.md")
	all := slices.Concat(docs, reports, []string{"README.md", "figures/README.md"})
	for most, pages := range map[int][]string{900: {"README.md"}, 1200: {"figures/README.md"}, 19_000: all} {
		text := ""
		for _, page := range pages {
			text += read(t, page)
		}
		if words := len(strings.Fields(text)); words > most || strings.Count(text, "Verdict: **") > 30 {
			t.Errorf("%q have %d words and %d verdicts", pages, words, strings.Count(text, "Verdict: **"))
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
