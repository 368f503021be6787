package migrate

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// Every row that a release stored is either handed on with all its cells, or its file is named in a note.
func TestNoStoredRowIsLost(t *testing.T) {
	manifests, _ := filepath.Glob("testdata/*/*/manifest.json")
	if len(manifests) == 0 {
		t.Fatal("there are no folders")
	}
	for _, manifest := range manifests {
		dir := filepath.Dir(manifest)
		folder, err := OpenFolder(dir)
		if err != nil {
			t.Fatal(err)
		}
		notes := strings.Join(folder.Plan.Notes, " ")
		paths, _ := filepath.Glob(filepath.Join(dir, "*.csv"))
		for _, path := range paths {
			file := filepath.Base(path)
			if file == "comparison.csv" { // which follows from the runs
				continue
			}
			stored, err := readRecords(path)
			if err != nil || !slices.Contains(folder.TableFiles, file) {
				t.Fatalf("%s is unknown: %v", path, err)
			}
			opened := folder.Tables[strings.TrimSuffix(strings.TrimPrefix(file, "printed_"), ".csv")]
			for _, row := range stored[1:] {
				kept := slices.ContainsFunc(opened, func(r []string) bool {
					return len(r) >= len(row) && slices.Equal(r[:len(row)], row)
				})
				setting := retiredSetting(stored[0], row, manifestOf(dir))
				if !kept && !strings.Contains(notes, " "+file) && (setting == "" || !strings.Contains(notes, setting)) {
					t.Fatalf("%s loses the row %q. The notes are %q", path, row, notes)
				}
			}
		}
	}
}

func manifestOf(dir string) manifest {
	version := filepath.Base(filepath.Dir(dir))
	return manifest{Experiment: filepath.Base(dir), FormatVersion: int(version[0] - '0')}
}

func TestAidedRunsAreNeverShownAsThePapers(t *testing.T) {
	const dir = "testdata/5/gan_continuous"
	folder, err := OpenFolder(dir)
	if err != nil {
		t.Fatal(err)
	}
	papers, _ := readRecords(dir + "/printed_runs.csv")
	if len(papers) < 2 || !slices.EqualFunc(folder.Tables["runs"], papers, slices.Equal) {
		t.Errorf("the runs are %q", folder.Tables["runs"])
	}
	if !strings.Contains(strings.Join(folder.Plan.Notes, " "), "aided") {
		t.Errorf("the notes are %q", folder.Plan.Notes)
	}
}
