// Package harnesstest holds the tests that every experiment must pass.
package harnesstest

import (
	"bytes"
	"cmp"
	"image"
	"image/png"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/process"
)

// top is the repository, as seen from an experiment's tests.
const top, committed = "../..", "../../figures"

// Try runs an experiment into a folder, and returns its exit code and what it printed.
func Try(t *testing.T, c harness.Command, out string, args ...string) (code int, said string) {
	var stdout, stderr bytes.Buffer
	code = c.Run(t.Context(), append([]string{"-out", out}, args...), &stdout, &stderr)
	return code, stderr.String() + stdout.String()
}

// Run is Try for a run that must succeed.
func Run(t *testing.T, c harness.Command, out string, args ...string) string {
	t.Helper()
	code, said := Try(t, c, out, args...)
	if code != 0 {
		t.Fatalf("%q exits with %d:\n%s", args, code, said)
	}
	return said
}

// Load returns an experiment's results in an output folder.
func Load(t *testing.T, c harness.Command, out string) report.Results {
	t.Helper()
	in, err := harness.Load(filepath.Join(out, c.Name))
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// Table returns a CSV file that must exist.
func Table(t *testing.T, path ...string) results.Table {
	t.Helper()
	records, err := results.Records([]byte(Read(t, path...)))
	if err != nil {
		t.Fatal(err)
	}
	return results.New(records)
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
func Check(t *testing.T, c harness.Command, narrow string, rules ...Rule) {
	t.Run("every verdict can come out each way", func(t *testing.T) { checkRules(t, c, rules) })
	t.Run("a few runs repeat those of a whole quick run", func(t *testing.T) { checkQuick(t, c, narrow) })
	t.Run("the committed figures and pages follow from the committed tables", func(t *testing.T) {
		out := copyOf(t, committed)
		Run(t, c, out, "-replot")
		for _, path := range differences(t, out, committed) {
			t.Errorf("figures/%s is stale; run the experiment with -replot", path)
		}
	})
	t.Run("each of the paper's figures can be redrawn from its CSV", func(t *testing.T) { checkRedrawn(t, c) })
	t.Run("what every release stored still opens", func(t *testing.T) { checkReleased(t, c) })
	t.Run("the documented commands parse", func(t *testing.T) { checkDocumented(t, c) })
}

func checkQuick(t *testing.T, c harness.Command, narrow string) {
	out := t.TempDir()
	Run(t, c, out, "-quick", "-workers", "3", "-format", "svg")
	Run(t, c, out, "-quick", "-workers", "1", "-verify", "-only", narrow)
	page := Read(t, out, c.Name, "README.md")
	if !strings.Contains(page, "Quick run") || regexp.MustCompile(`\*\*(holds|does not hold)`).MatchString(page) {
		t.Error("the page of a quick run does not say so, or has a verdict")
	}
	Run(t, c, out, "-quick", "-only", narrow, "-format", "svg")
}

func checkReleased(t *testing.T, c harness.Command) {
	manifests, _ := filepath.Glob(filepath.Join(top, "internal/migrate/testdata/*", c.Name, "manifest.json"))
	if len(manifests) == 0 {
		t.Error("no release has left a folder")
	}
	for _, manifest := range manifests {
		stored := filepath.Dir(filepath.Dir(manifest))
		out := copyOf(t, stored)
		Run(t, c, out, "-replot", "-paper", "-format", "svg")
		Run(t, c, t.TempDir(), "-replot", "-from", out, "-format", "svg")
		for _, path := range differences(t, stored, out) {
			if strings.HasPrefix(path, c.Name) && filepath.Ext(path) != ".md" {
				t.Errorf("-replot has changed %s of %s", path, stored)
			}
		}
	}
}

func checkDocumented(t *testing.T, c harness.Command) {
	pages, _ := filepath.Glob(filepath.Join(top, "docs", "*.md"))
	command := regexp.MustCompile("(?m)^go run ./experiments/" + c.Name + "([^#\n]*)")
	count := 0
	for _, page := range append(pages, filepath.Join(top, "README.md")) {
		for _, match := range command.FindAllStringSubmatch(Read(t, page), -1) {
			words, err := process.Split(match[1])
			if err != nil {
				t.Fatalf("%s: %v", page, err)
			}
			Run(t, c, t.TempDir(), append(words, "-h")...)
			count++
		}
	}
	if count == 0 {
		t.Error("the docs show no command for this experiment")
	}
}

func copyOf(t *testing.T, folder string) string {
	out := t.TempDir()
	if err := os.CopyFS(out, os.DirFS(folder)); err != nil {
		t.Fatal(err)
	}
	return out
}

// differences returns the files of a folder that another does not have alike.
func differences(t *testing.T, folder, other string) (paths []string) {
	if err := fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == ".runs" {
			return fs.SkipDir
		}
		if err == nil && !entry.IsDir() && !alike(Read(t, folder, path), Read(t, other, path)) {
			paths = append(paths, path)
		}
		return err
	}); err != nil {
		t.Fatal(err)
	}
	return paths
}

// alike reports whether two files are equal, or are pictures that differ only as rounding can make them.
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

// Python returns an interpreter that finds the package, or skips the test if it lacks some modules.
func Python(t *testing.T, modules string) string {
	python := cmp.Or(os.Getenv("PYTHON"), "python3")
	probe := "import importlib.util as u; assert all(map(u.find_spec, '" + modules + "'.split()))"
	if err := exec.Command(python, "-c", probe).Run(); err != nil && os.Getenv("PYTHON") == "" {
		t.Skip("Python lacks " + modules)
	}
	t.Setenv("PYTHONPATH", filepath.Join(top, "python"))
	return python + " -B"
}

// Write returns the path of a new file.
func Write(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
