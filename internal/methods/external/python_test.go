package external

import (
	"cmp"
	"os"
	"os/exec"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/game/benchmark"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/methods"
)

// example returns the settings that run one of the examples in Python. Without the modules that it
// imports, the test is skipped, unless PYTHON has named the interpreter.
func example(tb testing.TB, script, modules string) methods.Solver {
	python := cmp.Or(os.Getenv("PYTHON"), "python3")
	if err := exec.Command(python, "-c", "import "+modules).Run(); err != nil && os.Getenv("PYTHON") == "" {
		tb.Skipf("skipped %s: %s lacks %s", script, python, modules)
	}
	tb.Setenv("PYTHONPATH", "../../../python")
	candidates, err := Candidates(python+" -B ../../../python/examples/"+script, 5*Patience)
	if err != nil {
		tb.Fatal(err)
	}
	return candidates(methods.Traits{})[0]
}

func train(tb testing.TB, settings methods.Solver, epochs int) classifier.Outcome {
	k, err := classifier.Game{
		Examples: data.BreastCancer(), Training: classifier.Training{Folds: 10, Hidden: 50}, Lambda: 1,
		Configuration: classifier.Standardized,
		Limit:         methods.Limit{Epochs: epochs, Budget: 2 * methods.GradientCost * epochs},
	}.Task(0, 0, nil)
	if err != nil {
		tb.Fatal(err)
	}
	o, err := k.Solve(tb.Context(), settings)
	if err != nil {
		tb.Fatal(err)
	}
	return o
}

func TestGDAInPythonIsOurGDA(t *testing.T) {
	got, want := train(t, example(t, "plain_gda.py", "numpy"), 200), train(t, methods.PlainGDA(0.005), 200)
	if !floats.EqualApprox(got.Theta, want.Theta, 1e-5) || got.Evaluations != want.Evaluations {
		t.Errorf("the weights differ by %v, after %d and %d evaluations",
			floats.Distance(got.Theta, want.Theta, 2), got.Evaluations, want.Evaluations)
	}
}

func TestTheExampleWithTorchLearns(t *testing.T) {
	if o := train(t, example(t, "torch_adam.py", "numpy, torch"), 300); o.Train.All > 0.03 {
		t.Errorf("the training error is %v", o.Train.All)
	}
}

func TestTheExampleWithCMASolvesASaddle(t *testing.T) {
	trial := benchmark.Trial{Problem: benchmark.Problems()[0], Budget: 5000, Seed: 1}
	if o, err := trial.Run(t.Context(), example(t, "cma_es.py", "numpy, cma")); err != nil || o.Regret > 0.1 {
		t.Errorf("got %+v, %v", o, err)
	}
}

// BenchmarkFold includes the start of the interpreter.
func BenchmarkFold(b *testing.B) {
	b.Run("gda-from-python", func(b *testing.B) {
		settings := example(b, "plain_gda.py", "numpy")
		for b.Loop() {
			train(b, settings, 10_000)
		}
	})
}
