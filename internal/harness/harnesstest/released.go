package harnesstest

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/report"
)

// releases holds a folder for each released commit, with what it wrote and offered.
const releases = top + "/internal/compat/testdata"

// Releases returns those folders.
func Releases(t *testing.T) []string {
	folders, _ := filepath.Glob(filepath.Join(releases, "*"))
	if len(folders) == 0 {
		t.Fatal("there is no test data from a release")
	}
	return folders
}

// CheckFlags fails if a flag of a release is gone from a command's help, or has
// changed between a switch and one that takes a value.
func CheckFlags(t *testing.T, release, command, help string) {
	for line := range strings.Lines(Read(t, release, "flags", command+".txt")) {
		name, kind, _ := strings.Cut(strings.TrimSpace(line), " ")
		want := "\n  " + name + map[string]string{"switch": "\n", "value": " "}[kind]
		if !strings.Contains(help, want) {
			t.Errorf("%s has lost the %s flag %s", command, kind, name)
		}
	}
}

func checkReleased(t *testing.T, defaults func() harness.Experiment) {
	layout := defaults().Layout()
	for _, release := range Releases(t) {
		stored := filepath.Join(release, "results")
		tables, _ := filepath.Glob(filepath.Join(stored, layout.Name, "*.csv"))
		if len(tables) == 0 {
			continue // the experiment is newer
		}
		out := t.TempDir()
		if err := os.CopyFS(out, os.DirFS(stored)); err != nil {
			t.Fatal(err)
		}
		CheckFlags(t, release, layout.Name, Run(t, defaults(), out, "-h"))
		Run(t, defaults(), out, "-replot")
		Run(t, defaults(), out, "-replot") // the first has left a folder that opens too
		after, _ := filepath.Glob(filepath.Join(out, layout.Name, "*.csv"))
		ofReport := func(path string) bool { return filepath.Base(path) == "comparison.csv" }
		after = slices.DeleteFunc(after, ofReport)
		if len(after) != len(tables) {
			t.Errorf("-replot has made %d tables out of %d", len(after), len(tables))
		}
		for _, path := range tables {
			file, text := filepath.Base(path), Read(t, path)
			if Read(t, out, layout.Name, file) != text {
				t.Errorf("-replot has changed %s", file)
			}
			header, _, _ := strings.Cut(text, "\n")
			if !slices.ContainsFunc(layout.Tables, func(s harness.Schema) bool {
				return s.Name+".csv" == file && strings.HasPrefix(strings.Join(s.Header(), ",")+",", header+",")
			}) {
				t.Errorf("%s no longer starts with the columns %s; add new ones at the end", file, header)
			}
		}
		var manifest struct {
			Index struct{ Figures []report.Figure }
		}
		if err := json.Unmarshal([]byte(Read(t, stored, layout.Name, "manifest.json")), &manifest); err != nil {
			t.Fatal(err)
		}
		for _, figure := range manifest.Index.Figures {
			if figure.Paper != 0 { // the pictures of a side study stay as the release drew them
				Read(t, out, figure.Path(layout.Name, "png"))
			}
		}
	}
}
