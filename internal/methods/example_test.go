package methods_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/methods"

	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
)

// exampleOverlay does what docs/extending.md says, in an overlay that leaves the sources as they are.
func exampleOverlay(t *testing.T) (path string) {
	scratch := t.TempDir()
	write := func(name, text string) string {
		path := filepath.Join(scratch, name)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	list := strings.Replace(harnesstest.Read(t, "methods.go"), "\treinforce,\n", "\treinforce,\n\toptimistic,\n", 1)
	here, _ := os.Getwd()
	overlay, _ := json.Marshal(map[string]map[string]string{"Replace": {
		filepath.Join(here, "optimistic.go"): filepath.Join(here, "testdata/optimistic.go"),
		filepath.Join(here, "methods.go"):    write("methods.go", list),
	}})
	return write("overlay", string(overlay))
}

func TestTheWorkedExampleJoinsTheExperiments(t *testing.T) {
	if methods.Named("ogda").Candidates != nil {
		t.Skip("the example has been added to the sources")
	}
	example := harnesstest.Read(t, "testdata/optimistic.go")
	if strings.Count(example, "\n") >= 60 ||
		!strings.Contains(harnesstest.Read(t, "../../docs/extending.md"), example) {
		t.Error("docs/extending.md must show the whole example, in under 60 lines")
	}
	overlay, out := exampleOverlay(t), t.TempDir()
	for experiment, flags := range map[string]string{
		"robust":         "-quick -format svg -only method=ogda,protocol=standardized,lambda=10",
		"gan_continuous": "-quick -format svg -share 0.001 -only method=ogda,target=ring",
	} {
		args := []string{"run", "-overlay", overlay, "../../experiments/" + experiment, "-out", out}
		said, err := exec.Command("go", append(args, strings.Fields(flags)...)...).CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", experiment, err, said)
		}
		if !strings.Contains(harnesstest.Read(t, out, experiment, "README.md"), "optimistic GDA") {
			t.Errorf("the report of %s does not have the method", experiment)
		}
	}
	if miss := harnesstest.Table(t, out, "robust/runs.csv").Mean("train_error"); !(miss < 0.02) {
		t.Errorf("the example has the training error %v", miss)
	}
}
