package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
)

// lab is a folder with a user's modules, of which mine is a method.
type lab struct {
	*testing.T
	dir, python string
}

func newLab(t *testing.T, method string) lab {
	l := lab{t, t.TempDir(), harnesstest.Python(t, "numpy")}
	t.Setenv("PYTHONPATH", "../../python"+string(os.PathListSeparator)+l.dir)
	l.write("mine.py", "import dsminmax\n"+method)
	return l
}

func (l lab) write(name, text string) {
	if err := os.WriteFile(filepath.Join(l.dir, name), []byte(text), 0o600); err != nil {
		l.Fatal(err)
	}
}

func (l lab) run(only string) (code int, said string) {
	var out strings.Builder
	args := []string{
		"-quick", "-format", "svg", "-out", l.dir, "-budgets", "100", "-workers", "1", "-only", only,
		"-external", "mine=" + l.python +
			" -m mine",
	}
	return command.Run(l.Context(), args, &out, &out), out.String()
}

func TestThreadsGetTheirOwnValuesAndAForkIsRefused(t *testing.T) {
	code, said := newLab(t, `
import multiprocessing
from concurrent.futures import ThreadPoolExecutor

def value(k):
    return problem.value(problem.x * k / 40, problem.y)

def solve(p):
    global problem
    problem = p
    threaded = list(ThreadPoolExecutor(8).map(value, range(40)))
    assert p.noisy or threaded == [value(k) for k in range(40)], "mixed up"
    multiprocessing.get_context("fork").Pool(2).map(value, range(4))

dsminmax.run(solve)`).run("method=mine,problem=L2,seed=0")
	if code != 1 || strings.Contains(said, "mixed up") || !strings.Contains(said, "a forked process cannot") {
		t.Errorf("exit %d: %s", code, said)
	}
}

func TestAFailureNeverHelps(t *testing.T) {
	l := newLab(t, "dsminmax.run(lambda p: p.end_epoch([p.x.item()], p.y))") // it fails with more than one variable
	if code, said := l.run("method=mine|global,problem=L2|L4,seed=0"); code != 1 {
		t.Errorf("exit %d: %s", code, said)
	}
	rows := harnesstest.Table(t, l.dir, "benchmark", "comparison.csv")
	if own := rows.Where("table", "L2"); own.Mean("failed") != 1 || !(own.Mean("gap") > 4) {
		t.Errorf("the comparison is %v", rows.Records())
	}
}

func TestAnEditedImportIsSeen(t *testing.T) {
	l := newLab(t, `
def solve(p):
    import helper
    helper.act(p)

dsminmax.run(solve)`)
	const only = "method=mine,problem=L4,seed=0"
	for _, c := range [][2]string{
		{"def act(p): p.end_epoch(p.x, p.y)", "2 runs to do"}, {"", "0 runs to do"},
		{"def act(p): p.end_epoch(p.x / 2, p.y)", "2 runs to do"},
		{"def act(p):\n p.end_epoch(p.x, p.y)\n with open(__file__, 'a') as f: f.write('\\n')", "was edited while"},
	} {
		if c[0] != "" {
			l.write("helper.py", c[0])
		}
		if _, said := l.run(only); !strings.Contains(said, c[1]) {
			t.Errorf("after %q, want %q: %s", c[0], c[1], said)
		}
	}
}
