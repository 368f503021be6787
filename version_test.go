package dsminmax

import (
	"io/fs"
	"os"
	"os/exec"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/dsminmax/dsminmax/internal/harness/sourcehash"
)

// A user's table in one of the project's folders must neither enter a binary nor break the build.
func TestOnlySourcesAreEmbedded(t *testing.T) {
	text, err := os.ReadFile("version.go")
	if err != nil {
		t.Fatal(err)
	}
	allowed := []string{"go.mod", "data/wdbc.csv", "data/digits.csv", "internal/tuning/tables/*.csv",
		"internal/study/ganstudy/recipes/*.json"}
	for _, directive := range regexp.MustCompile(`(?m)^//go:embed (.*)`).FindAllStringSubmatch(string(text), -1) {
		for pattern := range strings.FieldsSeq(directive[1]) {
			if ext := path.Ext(pattern); ext != ".go" && ext != ".s" && !slices.Contains(allowed, pattern) {
				t.Errorf("the pattern %s may match a user's file", pattern)
			}
		}
	}
}

// A package that the patterns miss could change without discarding the stored runs.
func TestAllCodeBehindTheRunsIsEmbedded(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", "./experiments/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for name := range strings.FieldsSeq(string(out)) {
		if dir, ours := strings.CutPrefix(name, "github.com/dsminmax/dsminmax/"); ours {
			if files, _ := fs.Glob(sources, dir+"/*.go"); len(files) == 0 {
				t.Errorf("no pattern in version.go matches %s", dir)
			}
		}
	}
	if RunVersion("robust") == RunVersion("theory") || RunVersion("robust") == Version() {
		t.Error("the experiments share a version")
	}
}

// edited returns the sources with a comment added inside every function of a file.
func edited(t *testing.T, file string) fs.FS {
	t.Helper()
	tree := fstest.MapFS{}
	err := fs.WalkDir(sources, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := fs.ReadFile(sources, name)
		if name == file {
			text = []byte(strings.ReplaceAll(string(text), "\n}\n", "\n// edited\n}\n"))
		}
		tree[name] = &fstest.MapFile{Data: text}
		return err
	})
	if err != nil || tree[file] == nil {
		t.Fatal(file, err)
	}
	return tree
}

func TestAnEditToAChartOrAReportKeepsTheStoredRuns(t *testing.T) {
	folders, _ := fs.Glob(sources, "experiments/*")
	for file, discards := range map[string]bool{
		"solver/poll.go": true, "internal/report/chart/axis.go": false,
		"experiments/robust/figures.go": false, "experiments/gan_discrete/verdicts.go": false,
	} {
		tree := edited(t, file)
		for _, dir := range folders {
			changed := sourcehash.Behind(tree, "github.com/dsminmax/dsminmax", dir) != RunVersion(path.Base(dir))
			if changed != discards {
				t.Errorf("an edit to %s discards the runs of %s: %t", file, dir, changed)
			}
		}
	}
}
