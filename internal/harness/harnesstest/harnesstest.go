// Package harnesstest holds the tests that every experiment must pass.
package harnesstest

import (
	"bytes"
	"image"
	"image/png"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/process"
)

// top is the repository, as seen from an experiment's tests.
const top = "../.."

// Run runs an experiment into a folder, and returns what it printed. It must succeed.
func Run(t *testing.T, e harness.Experiment, out string, args ...string) string {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if code := harness.Command(t.Context(), e, append([]string{"-out", out}, args...), &stdout, &stderr); code != 0 {
		t.Fatalf("%q exits with %d:\n%s", args, code, &stderr)
	}
	return stderr.String() + stdout.String()
}

// Read returns the text of a file that must exist.
func Read(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// Check tests an experiment. narrow is a value of -only that leaves a few runs,
// and rules has an entry for every claim in the experiment's report.
func Check(t *testing.T, defaults func() harness.Experiment, narrow string, rules ...Rule) {
	name := defaults().Layout().Name
	t.Run("every verdict can come out each way", func(t *testing.T) { checkRules(t, defaults, rules) })
	t.Run("what the release stored and offered still works", func(t *testing.T) { checkReleased(t, defaults) })
	t.Run("a few runs repeat those of a whole quick run", func(t *testing.T) {
		out := t.TempDir()
		Run(t, defaults(), out, "-quick", "-workers", "3")
		Run(t, defaults(), out, "-quick", "-workers", "1", "-verify", "-only", narrow)
		beside := t.TempDir()
		Run(t, defaults(), beside, "-quick", "-only", narrow, "-beside", out)
		for _, s := range defaults().Layout().Tables {
			got, _ := os.ReadFile(filepath.Join(beside, name, s.Name+".csv")) // a table without rows has no file
			if want, _ := os.ReadFile(filepath.Join(out, name, s.Name+".csv")); !bytes.Equal(got, want) {
				t.Errorf("-beside gives another %s.csv", s.Name)
			}
		}
		checkEverySeriesIsRead(t, defaults(), out)
		if !strings.Contains(Read(t, out, name, "README.md"), "Quick run") {
			t.Error("the report does not say that it is a quick run")
		}
		Run(t, defaults(), out, "-quick", "-only", narrow, "-format", "svg,pdf")
	})
	t.Run("the committed figures and report follow from the committed tables", func(t *testing.T) {
		out := t.TempDir()
		committed := filepath.Join(top, "figures")
		if err := os.CopyFS(out, os.DirFS(committed)); err != nil {
			t.Fatal(err)
		}
		Run(t, defaults(), out, "-replot")
		if err := fs.WalkDir(os.DirFS(out), ".", func(path string, _ fs.DirEntry, err error) error {
			ext := filepath.Ext(path)
			drawn := ext == ".md" || ext == ".png" || strings.HasPrefix(path, "summary.")
			if drawn && !alike(Read(t, committed, path), Read(t, out, path)) {
				t.Errorf("figures/%s is stale; run the experiment with -replot", path)
			}
			return err
		}); err != nil {
			t.Fatal(err)
		}
	})
	t.Run("the documented commands parse", func(t *testing.T) {
		pages, _ := filepath.Glob(filepath.Join(top, "docs", "*.md"))
		command := regexp.MustCompile("(?m)^go run ./experiments/" + name + "([^#\n]*)")
		count := 0
		for _, page := range append(pages, filepath.Join(top, "README.md")) {
			for _, match := range command.FindAllStringSubmatch(Read(t, page), -1) {
				words, err := process.Split(match[1])
				if err != nil {
					t.Fatalf("%s: %v", page, err)
				}
				Run(t, defaults(), t.TempDir(), append(words, "-h")...)
				count++
			}
		}
		if count == 0 {
			t.Error("the docs show no command for this experiment")
		}
	})
}

// alike reports whether two files are equal, or are pictures that differ only as rounding and the choice of a
// palette can make them.
func alike(a, b string) bool {
	if a == b {
		return true
	}
	first, errA := png.Decode(strings.NewReader(a))
	second, errB := png.Decode(strings.NewReader(b))
	if errA != nil || errB != nil || first.Bounds() != second.Bounds() {
		return false
	}
	level := func(picture image.Image, x, y int) int {
		r, g, b, _ := picture.At(x, y).RGBA()
		return int(r+2*g+4*b) / 7 >> 8
	}
	for y := range first.Bounds().Dy() {
		for x := range first.Bounds().Dx() {
			if d := level(first, x, y) - level(second, x, y); max(d, -d) > 32 {
				return false
			}
		}
	}
	return true
}
