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
)

// A user's table in one of the project's folders must neither enter a binary nor break the build.
func TestOnlySourcesAreEmbedded(t *testing.T) {
	text, err := os.ReadFile("version.go")
	if err != nil {
		t.Fatal(err)
	}
	allowed := []string{"go.mod", "data/wdbc.csv", "data/digits.csv"}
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
	out, err := exec.Command("go", "list", "-deps", "./internal/game/...").Output()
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
	if RunVersion("classifier") == RunVersion("theory") || RunVersion("classifier") == Version() {
		t.Error("the games share a version")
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

func TestOnlyAnEditBehindAGameDiscardsItsStoredRuns(t *testing.T) {
	for file, discards := range map[string]bool{
		"solver/poll.go": true, "internal/game/classifier/game.go": true, "internal/game/gan/game.go": false,
	} {
		if changed := hash(edited(t, file), "classifier") != RunVersion("classifier"); changed != discards {
			t.Errorf("an edit to %s discards the classifier's runs: %t", file, changed)
		}
	}
	if reports, _ := fs.Glob(sources, "internal/report/*"); reports != nil {
		t.Errorf("an edit to %q would discard stored runs", reports)
	}
}
