package main

import (
	"os"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
)

func playGame(t *testing.T, out, python, script, flags string) (code int, said string) {
	args := []string{"-game", "mine=" + python + " " + script, "-seeds", "2", "-format", "svg"}
	return harnesstest.Try(t, command, out, append(args, strings.Fields(flags)...)...)
}

func TestOnTheBilinearGameExtragradientConvergesAndGDADoesNot(t *testing.T) {
	out := t.TempDir()
	code, said := playGame(t, out, harnesstest.Python(t, "numpy"), "../../python/examples/bilinear_game.py",
		"-methods gda,extragradient -budgets 6000")
	if code != 0 {
		t.Fatal(said)
	}
	runs := harnesstest.Table(t, out, "benchmark", "runs.csv").Where("problem", "mine")
	gda, extra := runs.Where("method", "gda").Mean("score"), runs.Where("method", "extragradient").Mean("score")
	if runs.Len() != 4 || !(gda > 0.5 && extra < 1e-3) {
		t.Errorf("GDA ends at %v, and extragradient at %v", gda, extra)
	}
	for _, name := range []string{"comparison.csv", "comparison.tex", "paths.csv", "README.md"} {
		harnesstest.Read(t, out, "benchmark", name)
	}
}

func TestTheGameInPyTorchIsLearned(t *testing.T) {
	out := t.TempDir()
	code, said := playGame(t, out, harnesstest.Python(t, "numpy torch"), "../../python/examples/adversarial_game.py",
		"-methods adam -candidate 0 -seeds 1 -workers 1 -budgets 1200")
	if code != 0 {
		t.Fatal(said)
	}
	scores := harnesstest.Table(t, out, "benchmark", "curves.csv").Floats("score")
	const optimum = 0.5341 // by SciPy's Powell method on the closed form of the worst case
	first, last := scores[0], scores[len(scores)-1]
	if !(first > optimum+0.1 && last > optimum && last < optimum+0.03) {
		t.Errorf("the score goes from %v to %v", first, last)
	}
}

const bowl = `import dsminmax
def f(x, y): return float(((x - 1) ** 2).sum() - (y ** 2).sum())
`

func TestAFaultyGameIsRefusedWithTheCause(t *testing.T) {
	python := harnesstest.Python(t, "numpy")
	for call, want := range map[string]string{
		"f, [0], [1], grad_x=lambda x, y: 2 * (x - 1), grad_y=lambda x, y: 2 * y": "grad_y",
		"f, [0], [1], grad_x=lambda x, y: [1, 2], grad_y=lambda x, y: -2 * y":     "grad_x",
		"lambda x, y: 1 / 0, [0], [1]":                                            "ZeroDivisionError",
		"lambda x, y: __import__('time').sleep(99), [0], [1]":                     "-external-timeout",
	} {
		script := harnesstest.Write(t, "game.py", bowl+"dsminmax.game("+call+")")
		flags := "-budgets 50"
		if want == "-external-timeout" {
			flags += " -external-timeout 1s"
		}
		if code, said := playGame(t, t.TempDir(), python, script, flags); code != 1 || !strings.Contains(said, want) {
			t.Errorf("%s: exit %d: %s", call, code, said)
		}
	}
}

func TestAnEditOfAGameDiscardsItsStoredRuns(t *testing.T) {
	python, out, script := harnesstest.Python(t, "numpy"), t.TempDir(), harnesstest.Write(t, "game.py", "")
	text := bowl + "dsminmax.game(f, [0, 0], [1])"
	for _, c := range [][2]string{
		{text, " 2 runs to do"}, {text, " 0 runs to do"}, {strings.Replace(text, "x - 1", "x - 2", 1), " 2 runs to do"},
	} {
		if err := os.WriteFile(script, []byte(c[0]), 0o600); err != nil {
			t.Fatal(err)
		}
		_, said := playGame(t, out, python, script, "-methods ds-untuned -budgets 100")
		if !strings.Contains(said, c[1]) {
			t.Errorf("want %q: %s", c[1], said)
		}
	}
}
