package harness

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/dsminmax/dsminmax"
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/report"
)

// folderFormat is the version of a result folder: its manifest and its tables.
// Each Schema says which format brought its table and its columns. Format 2 also adds
// Recipes to the manifest, and format 4 the rows of the front page. Format 5 adds their cases, Empty and Parts.
const folderFormat = 5

// manifest is manifest.json.
type manifest struct {
	FormatVersion int
	Experiment    string
	Seed          uint64
	Quick         bool
	Only          string
	Settings      json.RawMessage // with the data's checksum, if there is data
	// Recipes holds a hash of each distinct Run.Recipe, by which -beside knows a run.
	Recipes []string  `json:",omitzero"`
	Beside  *takeover `json:",omitzero"`

	circumstances

	// Empty names the tables that have no rows and so no file, and Others the folder's further files.
	Empty, Others []string `json:",omitzero"`
	// Parts names the folders of several tables' results. The experiment's own then has only their comparison.
	Parts []string `json:",omitzero"`

	FigureFormats []string
	Index         report.Entry
}

// circumstances is how the tables came to be. They do not depend on it, so a
// folder keeps the first record for as long as its results stay the same.
type circumstances struct {
	CodeVersion, GoVersion string
	Processor, Kernels     string
	Timings                timings
}

// sameBut reports whether two manifests agree in what was run.
func (m manifest) sameBut(old manifest) bool {
	essence := func(m manifest) string {
		m.circumstances = circumstances{}
		m.Index = report.Entry{}
		m.FigureFormats, m.Empty, m.Others = nil, nil, nil
		text, _ := json.Marshal(m) // it was read from JSON, or is about to be written so
		return string(text)
	}
	return essence(m) == essence(old)
}

type timings struct {
	Workers, Runs, Reused, Failed int
	// WallSeconds is the time of this call, and RunSeconds the sum over all runs, reused or not.
	WallSeconds, RunSeconds float64
}

func (j *job) newManifest(runs []Run, outcomes []result, wall time.Duration) (manifest, error) {
	t := timings{
		Workers: j.workers, Runs: len(outcomes), Failed: countFailed(outcomes),
		WallSeconds: float64(wall.Milliseconds()) / 1000,
	}
	for _, r := range outcomes {
		t.RunSeconds += r.Seconds
		if r.reused {
			t.Reused++
		}
	}
	t.RunSeconds = math.Round(1000*t.RunSeconds) / 1000
	settings, err := json.Marshal(j.Experiment)
	return manifest{
		FormatVersion: folderFormat, Experiment: j.layout.Name, Seed: j.seed, Quick: j.quick, Only: j.only.String(),
		Settings:      settings,
		Recipes:       recipeHashes(runs),
		circumstances: circumstances{dsminmax.Version(), runtime.Version(), processor(), kernel.Path(), t},
	}, err
}

// warning says why the results are not those of a whole experiment.
func (m manifest) warning() string {
	var parts []string
	if m.Quick {
		parts = append(parts, "Quick run on a small budget: not a result.")
	}
	if m.Seed != defaultSeed {
		parts = append(parts, fmt.Sprintf("The base seed is %d.", m.Seed))
	}
	if m.Only != "" {
		parts = append(parts, "Only the runs with "+m.Only+".")
	}
	if m.Beside != nil && m.Beside.LeftOut > 0 {
		parts = append(parts,
			fmt.Sprintf("%d runs were neither selected nor found in the other folder, and are left out.",
				m.Beside.LeftOut))
	}
	if m.Timings.Failed > 0 {
		parts = append(parts, fmt.Sprintf("%d of %d runs failed.", m.Timings.Failed, m.Timings.Runs))
	}
	return strings.Join(parts, " ")
}

func processor() string {
	name := runtime.GOOS + "/" + runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	for line := range strings.Lines(string(info)) {
		if field, model, _ := strings.Cut(line, ":"); strings.TrimSpace(field) == "model name" {
			return name + ", " + strings.TrimSpace(model)
		}
	}
	return name
}

func (m manifest) encode() []byte {
	// Its settings are JSON already, and it has no other numbers that may be NaN.
	text, _ := json.MarshalIndent(m, "", "  ")
	return append(text, '\n')
}

var errNewer = errors.New("it comes from a newer dsminmax; update, or choose another folder with -out")

func readManifest(folder string) (manifest, error) {
	var m manifest
	path := filepath.Join(folder, "manifest.json")
	text, err := os.ReadFile(path)
	if err != nil {
		return m, err
	}
	err = json.Unmarshal(text, &m)
	switch {
	case m.FormatVersion > folderFormat:
		return m, fmt.Errorf("%s has format %d: %w", path, m.FormatVersion, errNewer)
	case err != nil || m.FormatVersion < 1:
		return m, fmt.Errorf("%s is damaged or is no manifest", path)
	}
	return m, nil
}
