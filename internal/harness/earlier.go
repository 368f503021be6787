package harness

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
)

// table is what a manifest says of the user's table. It is zero if the experiment ran on its own data.
type table struct {
	File string
	Data struct{ Checksum string }
}

func (m manifest) table() (t table) {
	_ = json.Unmarshal(m.Settings, &t) // settings without these fields have no table
	return t
}

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9_-]+`)

// keepEarlier copies results that are about to be replaced by those for another table. The
// copy is an output folder of its own, whose path it returns.
func (j *job) keepEarlier(old, m manifest) (string, error) {
	was, is := old.table(), m.table()
	if old.Experiment == "" || old.Parts != nil || was.Data == is.Data || was.File == "" && is.File == "" {
		return "", nil
	}
	name := "built-in"
	if was.File != "" {
		name = fmt.Sprintf("%.60s-%.8s", was.File, was.Data.Checksum)
	}
	kept := filepath.Join(j.out, "earlier", unsafeInName.ReplaceAllString(name, "_"))
	entries, err := os.ReadDir(j.folder())
	var paths []string
	for _, entry := range entries {
		if entry.Type().IsRegular() {
			paths = append(paths, filepath.Join(j.layout.Name, entry.Name()))
		}
	}
	for _, p := range picturesOf(old.Index.Figures) {
		paths = append(paths, p.path(j.layout.Name))
	}
	files := map[string][]byte{}
	for _, path := range paths {
		if text, err := os.ReadFile(filepath.Join(j.out, path)); err == nil && filepath.IsLocal(path) {
			files[filepath.Join(kept, path)] = text
		}
	}
	if err == nil {
		err = os.MkdirAll(filepath.Join(kept, j.layout.Name), 0o777)
	}
	if err != nil {
		return "", fmt.Errorf("cannot keep the earlier results in %s: %w; choose another folder with -out",
			kept, cause(err))
	}
	return kept, replace(files, true)
}
