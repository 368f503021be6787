package runner

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"reflect"
	"runtime"
	"sync/atomic"
	"syscall"

	"github.com/dsminmax/dsminmax"
	"github.com/dsminmax/dsminmax/internal/files"
	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/methods"
)

// storeFormat is the version of a stored run: a line with this number and the
// SHA-256 of the rest, then the run as JSON.
const storeFormat = 1

// Store keeps each finished run in a file of its own. Files appear by renaming,
// so any number of processes may share the folder.
type Store struct {
	Dir    string
	failed atomic.Bool
}

// Failed reports whether some run could not be stored.
func (s *Store) Failed() bool { return s.failed.Load() }

// Identify returns a function that hashes a game, its code and a method's hyperparameters with a run's own names.
func Identify(g game.Game, solver methods.Solver) func(names ...any) string {
	settings, _ := json.Marshal([]any{g, solver}) // both are plain data
	home := reflect.TypeOf(g)
	common := fmt.Sprintln(dsminmax.RunVersion(path.Base(home.PkgPath())), runtime.Version(), home, string(settings))
	return func(names ...any) string {
		return fmt.Sprintf("%.16x", sha256.Sum256(fmt.Appendln([]byte(common), names...)))
	}
}

type stored struct {
	Identity string
	Outcome
}

func (s *Store) path(task Task) string { return filepath.Join(s.Dir, task.Identity+".run") }

func seal(body []byte) []byte {
	return fmt.Appendf(nil, "dsminmax-run %d %x\n%s", storeFormat, sha256.Sum256(body), body)
}

func unseal(file []byte) (r stored, ok bool) {
	_, body, _ := bytes.Cut(file, []byte("\n"))
	ok = bytes.Equal(file, seal(body)) && json.Unmarshal(body, &r) == nil
	return r, ok
}

func (s *Store) save(task Task, o Outcome) error {
	body, err := json.Marshal(stored{task.Identity, o})
	if err != nil {
		return err
	}
	// The checksum catches a file that a power cut left short, so there is no need to sync.
	return files.Replace(files.Set{s.path(task): seal(body)}, false)
}

// load returns the stored outcome of a task, or one that is not marked as reused.
func (s *Store) load(task Task) (Outcome, error) {
	file, err := os.ReadFile(s.path(task))
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return Outcome{}, nil
	}
	if err != nil {
		return Outcome{}, err
	}
	r, ok := unseal(file)
	if !ok || r.Identity != task.Identity {
		return Outcome{}, errors.New(s.path(task) + " fails its checksum")
	}
	if r.Sources.Changed() != "" {
		return Outcome{}, nil
	}
	r.Reused = true
	return r.Outcome, nil
}
