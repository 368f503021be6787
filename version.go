// Package dsminmax reproduces "Direct-Search for a Class of Stochastic Min-Max
// Problems" (Anagnostidis, Lucchi and Diouane, AISTATS 2021).
//
// A min-max problem asks for the x that minimises f(x, y) while an opponent picks
// y to maximise it. Direct search solves it from values of f alone. The parts are:
//
//   - solver: the paper's three algorithms, and a global method of ours;
//   - baselines: the gradient methods that they are compared with;
//   - data: the paper's data sets, and a reader for your own tables;
//   - experiments: a command for each study, which writes its figures and verdicts;
//   - cmd/minmax: the solvers as a command, for a model in any language.
//
// This package names the version of the code that results come from.
package dsminmax

import (
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"path"
	"strings"
	"sync"
)

// sources is the packages that a run can reach. Planning and reports are not among them: the plan is
// part of a run's key, and reports come after the runs. A file that a user saves in these folders is not listed.
//
//go:embed go.mod solver/*.go baselines/*/*.go data/*.go data/wdbc.csv data/digits.csv
//go:embed internal/game/*.go internal/game/*/*.go internal/methods/*.go internal/methods/*/*.go
//go:embed internal/numeric/*/*.go internal/numeric/kernel/*.s internal/worstcase/*.go internal/worstcase/*/*.go
//go:embed internal/plan/*.go internal/results/*.go internal/process/*.go internal/table/datafile/*.go
//go:embed internal/palette/*.go internal/progress/*.go internal/sources/*.go
var sources embed.FS

// Version returns a hash of the code that computes the runs, without its tests. Any edit changes it, committed or not.
func Version() string { return RunVersion("*") }

// versions holds the hashes that have been asked for.
var versions sync.Map

// RunVersion returns a hash of the code behind the runs of one folder in internal/game, such as
// "classifier". An edit to another game, a report or a chart leaves it as it is.
func RunVersion(game string) string {
	version, _ := versions.LoadOrStore(game, sync.OnceValue(func() string { return hash(sources, game) }))
	return version.(func() string)()
}

// hash covers every file but the tests and the games whose folders do not match a pattern.
func hash(sources fs.FS, game string) string {
	sum := sha256.New()
	// Reading embedded files cannot fail.
	_ = fs.WalkDir(sources, ".", func(name string, entry fs.DirEntry, _ error) error {
		own, _ := path.Match(game, entry.Name())
		if entry.IsDir() && path.Dir(name) == "internal/game" && !own {
			return fs.SkipDir
		}
		if !entry.IsDir() && !strings.HasSuffix(name, "_test.go") {
			text, _ := fs.ReadFile(sources, name)
			fmt.Fprintf(sum, "%s %d %s", name, len(text), text)
		}
		return nil
	})
	return fmt.Sprintf("%.12x", sum.Sum(nil))
}
