package harness

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"sync/atomic"

	"github.com/dsminmax/dsminmax"
)

// storeFormat is the version of a stored run: a line with this number and the
// SHA-256 of the rest, then the run as JSON.
const storeFormat = 1

// store keeps each finished run in a file of its own. Files appear by renaming,
// so any number of processes may share the folder.
type store struct {
	dir    string
	code   string // the identity of the code
	failed atomic.Bool
}

type stored struct {
	Identity string
	result
}

// prepare makes the folders and opens the store. It proves, before any
// training, that results can be written.
func (j *job) prepare() (*store, error) {
	top := filepath.Join(j.runs, ".runs")
	s := &store{
		dir: filepath.Join(top, j.layout.Name), code: dsminmax.RunVersion(j.layout.Name) + " " + runtime.Version(),
	}
	if _, err := readManifest(j.folder()); errors.Is(err, errNewer) {
		return nil, err
	}
	for _, dir := range []string{j.out, j.folder(), s.dir} {
		if err := probe(dir); err != nil {
			return nil, fmt.Errorf("cannot write to %s: %w; choose another folder with -out", dir, cause(err))
		}
	}
	return s, replace(map[string][]byte{filepath.Join(top, ".gitignore"): []byte("*\n")}, false)
}

func (s *store) identity(r Run) string {
	return fmt.Sprintf("%s %s %s %s", s.code, r.Table, r.Key, r.Recipe)
}

func (s *store) path(r Run) string {
	sum := sha256.Sum256([]byte(s.identity(r)))
	return filepath.Join(s.dir, fmt.Sprintf("%x.run", sum[:16]))
}

func seal(body []byte) []byte {
	return fmt.Appendf(nil, "dsminmax-run %d %x\n%s", storeFormat, sha256.Sum256(body), body)
}

func unseal(file []byte) (r stored, ok bool) {
	_, body, _ := bytes.Cut(file, []byte("\n"))
	ok = bytes.Equal(file, seal(body)) && json.Unmarshal(body, &r) == nil
	return r, ok
}

func (s *store) save(run Run, r result) error {
	body, err := json.Marshal(stored{s.identity(run), r})
	if err != nil {
		return err
	}
	// The checksum catches a file that a power cut left short, so there is no need to sync.
	return replace(map[string][]byte{s.path(run): seal(body)}, false)
}

// load returns the stored result of a run, or one that is not marked as reused.
func (s *store) load(run Run) (result, error) {
	file, err := os.ReadFile(s.path(run))
	if errors.Is(err, fs.ErrNotExist) {
		return result{}, nil
	}
	if err != nil {
		return result{}, err
	}
	r, ok := unseal(file)
	if !ok || r.Identity != s.identity(run) {
		return result{}, errors.New(s.path(run) + " fails its checksum")
	}
	if r.Sources.Changed() != "" {
		return result{}, nil
	}
	r.reused = true
	return r.result, nil
}
