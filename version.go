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
	"embed"
	"sync"

	"github.com/dsminmax/dsminmax/internal/harness/sourcehash"
)

// Only sources, and the tables that are compiled in with them, are
// listed. A file that a user saves in one of these folders is not.
//
//go:embed go.mod solver/*.go baselines/*/*.go data/*.go experiments/*/*.go
//go:embed internal/*/*.go internal/*/*/*.go internal/numeric/kernel/*.s
//go:embed data/wdbc.csv data/digits.csv internal/tuning/tables/*.csv internal/study/ganstudy/recipes/*.json
var sources embed.FS

// Version returns a hash of the source code from which the experiments were
// built, without its tests. Any edit changes it, committed or not.
func Version() string { return version() }

var version = sync.OnceValue(func() string { return sourcehash.All(sources) })

// RunVersion returns a hash of the code that computes the runs of one experiment,
// such as "robust". An edit to another experiment, a report or a chart leaves it as it is.
func RunVersion(experiment string) string {
	return sourcehash.Behind(sources, "github.com/dsminmax/dsminmax", "experiments/"+experiment)
}
