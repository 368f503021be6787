// Package sourcehash identifies code by its source files.
package sourcehash

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"go/ast"
	"io/fs"
	"maps"
	"slices"
	"strings"
)

// All returns a hash of every file but the tests.
func All(sources fs.FS) string { return hash(sources, func(string) bool { return true }) }

// Behind returns a hash of all that can bear on the runs of the experiment in a folder.
// That is go.mod, every declaration that its function defaults and its method Plan can reach without passing
// through Report or Export, and the other files of their packages, such as assembly.
// Where a declaration stands makes no difference.
func Behind(sources fs.FS, module, dir string) string {
	w := &walk{
		sources: sources, module: module, presenters: []string{"Report", "Export"},
		folders: map[string]*folder{}, selected: map[selector]bool{}, waiting: map[selector][]*declaration{},
	}
	root := w.load(dir)
	w.reachName(root, "defaults")
	for _, methods := range root.methods {
		for _, d := range methods {
			if d.node.(*ast.FuncDecl).Name.Name == "Plan" {
				w.reach(d)
			}
		}
	}
	sum := sha256.New()
	for _, path := range slices.Sorted(maps.Keys(w.folders)) {
		for _, d := range w.folders[path].all {
			if d.reached {
				fmt.Fprintf(sum, "%s %d %s\n", path, len(d.text), d.text)
			}
		}
	}
	fmt.Fprint(sum, hash(sources, func(name string) bool {
		for dir := range w.folders {
			if strings.HasPrefix(name, dir+"/") && !strings.HasSuffix(name, ".go") {
				return true
			}
		}
		return name == "go.mod"
	}))
	return hex.EncodeToString(sum.Sum(nil)[:length])
}

// length is the bytes of a hash that are kept.
const length = 12

func isTest(name string) bool { return strings.HasSuffix(name, "_test.go") }

func hash(sources fs.FS, counts func(name string) bool) string {
	var list []byte
	// Reading embedded files cannot fail.
	_ = fs.WalkDir(sources, ".", func(name string, entry fs.DirEntry, _ error) error {
		if !entry.IsDir() && !isTest(name) && counts(name) {
			text, _ := fs.ReadFile(sources, name)
			list = fmt.Appendf(list, "%x %s\n", sha256.Sum256(text), name)
		}
		return nil
	})
	sum := sha256.Sum256(list)
	return hex.EncodeToString(sum[:length])
}
