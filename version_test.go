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
