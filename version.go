// Package dsminmax reproduces "Direct-Search for a Class of Stochastic Min-Max
// Problems" (Anagnostidis, Lucchi and Diouane, AISTATS 2021).
//
// The methods are in package solver, and the experiments are the commands
// under experiments/. This package only identifies the code.
package dsminmax

import (
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"fmt"
	"io/fs"
	"strings"
	"sync"
)

//go:embed go.mod baselines data experiments internal solver
var sources embed.FS

// Version returns a hash of the source code from which the experiments were
// built, without its tests. Any edit changes it, committed or not.
func Version() string { return version() }

var version = sync.OnceValue(func() string {
	var list []byte
	// Reading embedded files cannot fail.
	_ = fs.WalkDir(sources, ".", func(path string, entry fs.DirEntry, _ error) error {
		if !entry.IsDir() && !strings.HasSuffix(path, "_test.go") && !strings.Contains(path, "/testdata/") {
			text, _ := sources.ReadFile(path)
			list = fmt.Appendf(list, "%x %s\n", sha256.Sum256(text), path)
		}
		return nil
	})
	sum := sha256.Sum256(list)
	return hex.EncodeToString(sum[:12])
})
