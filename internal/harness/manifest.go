package harness

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"

	"github.com/dsminmax/dsminmax/internal/migrate"
	"github.com/dsminmax/dsminmax/internal/plan"
)

// folderFormat is the version of a result folder: its manifest and its tables. Package migrate reads the earlier ones.
const folderFormat = migrate.LastFolderFormat + 1

// manifest is manifest.json.
type manifest struct {
	FormatVersion int
	Experiment    string
	Only          string `json:",omitzero"`
	// Settings is a record for the reader. Nothing reads it back.
	Settings json.RawMessage `json:",omitzero"`
	Beside   *takeover       `json:",omitzero"`
	// Parts names the folders of several tables' results. The experiment's own then has only their comparison.
	Parts []string `json:",omitzero"`
	circumstances
	plan.Plan
}

// circumstances is how the tables came to be. They do not depend on it, so a
// folder keeps the first record for as long as its results stay the same.
type circumstances struct {
	CodeVersion, GoVersion string
	Processor, Kernels     string
	Timings                timings
}

type timings struct {
	Workers, Runs, Reused, Failed int
	// WallSeconds is the time of this call, and RunSeconds the sum over all runs, reused or not.
	WallSeconds, RunSeconds float64
}

// deepLines matches the line breaks within a series, which then takes one line.
var deepLines = regexp.MustCompile(`\n {6,}|\n {4}([}\]])`)

func (m manifest) encode() []byte {
	text, _ := json.MarshalIndent(m, "", "  ") // it has no number that may be NaN
	return append(deepLines.ReplaceAll(text, []byte("$1")), '\n')
}

// sameBut reports whether two manifests agree in what was run.
func (m manifest) sameBut(old manifest) bool {
	m.circumstances = old.circumstances
	return bytes.Equal(m.encode(), old.encode())
}

var errNewer = errors.New("it comes from a newer dsminmax; update, or choose another folder with -out")

// The files that an experiment's folder has beside its tables and pictures.
const (
	manifestFile = "manifest.json"
	entryFile    = "report.json"
	tuningFile   = "tuning.csv"
	pageFile     = "README.md"
)

// readManifest reads a manifest. Of an earlier format, it has only the version and the experiment.
func readManifest(dir string) (m manifest, _ error) {
	path := filepath.Join(dir, manifestFile)
	text, err := os.ReadFile(path)
	if err != nil {
		return m, err
	}
	var head struct {
		FormatVersion int
		Experiment    string
	}
	err = json.Unmarshal(text, &head)
	m.FormatVersion, m.Experiment = head.FormatVersion, head.Experiment
	if m.FormatVersion == folderFormat {
		err = json.Unmarshal(text, &m)
	}
	switch {
	case m.FormatVersion > folderFormat:
		return m, fmt.Errorf("%s has format %d: %w", path, m.FormatVersion, errNewer)
	case err != nil || m.FormatVersion < 1:
		return m, fmt.Errorf("%s is damaged or is no manifest", path)
	}
	return m, nil
}
