package main

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
)

func TestExperiment(t *testing.T) {
	harnesstest.Check(t, func() harness.Experiment { return defaults() }, "protocol=raw,method=ds,fold=1")
}

// For the printed sum, the maximiser is pᵢ = 1/n + lossᵢ/(2λ), with the value mean(loss) + Σ lossᵢ²/(4λ).
func TestGameHasTheClosedFormMaximiser(t *testing.T) {
	k := firstFold(t, "ds")
	k.protocol.Mean, k.lambda = false, 2
	theta := k.start()
	g := newGame(k, theta)
	p, want := g.startP(), 0.0
	g.move(theta)
	for i := range p {
		loss := float64(g.losses[i])
		p[i], want = p[i]+loss/4, want+loss/float64(len(p))+loss*loss/8
	}
	grad := make([]float64, len(p))
	if g.gradP(grad, theta, p); math.Abs(g.value(theta, p)-want) > 1e-5*want || floats.Norm(grad, 2) > 1e-12 {
		t.Errorf("the value is %v, want %v; the gradient has the norm %v", g.value(theta, p), want, floats.Norm(grad, 2))
	}
}

func TestGradientOfTheWeights(t *testing.T) {
	k := firstFold(t, "gda")
	k.scale = 20
	theta := k.start()
	g := newGame(k, theta)
	p, grad := g.startP(), make([]float64, len(theta))
	p[3] *= 50
	g.gradTheta(grad, theta, p)
	norm := floats.Norm(grad, 2)
	want := fd.Derivative(func(s float64) float64 {
		return g.value(floats.AddScaledTo(slices.Clone(theta), theta, s/norm, grad), p)
	}, 0, &fd.Settings{Formula: fd.Central, Step: 1e-4})
	if math.Abs(norm-want) > 0.02*norm {
		t.Errorf("the gradient has the norm %v, but the slope along it is %v", norm, want)
	}
}

func TestScalingAndImputingSeeOnlyTheTrainingFold(t *testing.T) {
	nan, s := math.NaN(), defaults()
	examples := data.Table{Rows: [][]float64{{1, 0.1}, {3, 0.1}, {nan, 0.1}, {1000, 0.1}, {nan, 0.1}}, Positive: make([]bool, 5)}
	k := s.newTask(trial{protocol: s.Protocols[1]}, examples, []int{1, 1, 1, 0, 0}, 0)
	if got, want := slices.Concat(slices.Concat(k.train.rows, k.test.rows)...), []float64{-1, 0, 1, 0, 0, 0, 998, 0, 0, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	s.Validate = true
	k = s.newTask(trial{protocol: s.Protocols[0]}, examples, []int{2, 1, 2, 0, 0}, 0)
	if len(k.train.rows) != 2 || len(k.test.rows) != 1 || k.test.rows[0][0] != 3 {
		t.Errorf("validation trains on %v and scores %v", k.train.rows, k.test.rows)
	}
}

// The counts are those of scikit-learn's LogisticRegression(tol=1e-10) on the whole table.
func TestLogisticMatchesScikitLearn(t *testing.T) {
	examples := data.BreastCancer()
	for standardize, want := range map[bool]float64{false: 24, true: 7} {
		all := sample{momentsOf(examples.Rows).apply(examples.Rows, standardize), examples.Positive}
		if o, err := logistic(t.Context(), task{train: all, test: all}); err != nil || math.Round(569*o.test.All) != want {
			t.Errorf("standardize %t: %v errors, want %v; %v", standardize, 569*o.test.All, want, err)
		}
	}
}

func TestUsersNamesStayText(t *testing.T) {
	const hostile = "=1+1|<b>../[x](y)"
	text := strings.NewReplacer("malignant", hostile, "diagnosis", "*#_`").Replace(harnesstest.Read(t, "../../data/wdbc.csv"))
	file, own, embedded := filepath.Join(t.TempDir(), "<i>.csv"), t.TempDir(), t.TempDir()
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	args := []string{"-quick", "-only", "method=ds,fold=0", "-format", "svg"}
	harnesstest.Run(t, defaults(), embedded, args...)
	if said := harnesstest.Run(t, defaults(), own, append(args, "-data", file)...); !strings.Contains(said, `212 rows of "`+hostile) {
		t.Errorf("the summary is %q", said)
	}
	if harnesstest.Read(t, own, "robust/runs.csv") != harnesstest.Read(t, embedded, "robust/runs.csv") {
		t.Error("names changed the results")
	}
	for _, page := range []string{"robust/README.md", "fig1_robust_error.svg"} {
		for _, markup := range []string{"<b>", "<i>", "[x](y)", "*#_`"} {
			if strings.Contains(harnesstest.Read(t, own, page), markup) {
				t.Errorf("%s holds %s", page, markup)
			}
		}
	}
}
