package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
	"github.com/dsminmax/dsminmax/internal/numeric/features"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/results"
)

type (
	row     = harnesstest.Row
	doctors = []harnesstest.Doctor
)

var when = harnesstest.If

func ahead(by, scatter float64) harnesstest.Doctor {
	return func(r row) { r.Set("error", when(r.Is("method", "ds"), 0.2, 0.2+by+scatter*r.Sign("fold"))) }
}

func TestExperiment(t *testing.T) {
	harnesstest.Check(t, func() harness.Experiment { return defaults() }, "protocol=raw,method=ds,fold=1",
		harnesstest.Rule{
			Claim: "split", Holds: ahead(0.02, 0.001), Fails: doctors{ahead(0, 0.001)},
			Open: ahead(0.01, 0.05),
		})
}

func TestGDAsRateIsNotChosenOnTestFolds(t *testing.T) {
	s, tuned := defaults(), map[string]bool{}
	for _, p := range s.Protocols {
		for _, lambda := range p.Lambdas {
			tuned[fmt.Sprint(p.Name, lambda, s.Rate(p, lambda, s.Rates))] = true
		}
	}
	for _, c := range harnesstest.Claims(t, defaults(), func(r row) {
		ahead(when(tuned[fmt.Sprint(r.Text("protocol"), r.Number("lambda"), r.Number("lr"))], 0.05, -0.05), 0.001)(r)
	}) {
		if c.Verdict != "holds" {
			t.Errorf("%s: %s, though only untuned rates are ahead", c.Statement, c.Verdict)
		}
	}
}

func TestModelsThatPredictOneClassGetNoVerdict(t *testing.T) {
	claims := harnesstest.Claims(t, defaults(), func(r row) { r.Set("error", 212.0/569) })
	if claims[0].Verdict != report.NoVerdict || !strings.Contains(claims[0].Finding, "larger class") {
		t.Errorf("got %+v", claims[0])
	}
}

// The counts are those of scikit-learn's LogisticRegression(tol=1e-10) on the whole table.
func TestLogisticMatchesScikitLearn(t *testing.T) {
	examples := data.BreastCancer()
	for standardize, want := range map[bool]float64{false: 24, true: 7} {
		moments := features.MomentsOf(examples.Rows)
		all := classifier.Sample{Rows: moments.Impute(examples.Rows), Positive: examples.Positive}
		if standardize {
			moments.Standard().Apply(all.Rows)
		}
		o, err := logistic(t.Context(), classifier.Task{Train: all, Test: all})
		if err != nil || math.Round(569*o.Test.All) != want {
			t.Errorf("standardize %t: %v errors, want %v; %v", standardize, 569*o.Test.All, want, err)
		}
	}
}

func writeTable(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func readTable(t *testing.T, out, name string, columns ...string) results.Table {
	table, err := results.Decode([]byte(harnesstest.Read(t, out, "robust", name+".csv")), columns)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func TestPredictionsGiveTheReportedErrors(t *testing.T) {
	lines := strings.Split(harnesstest.Read(t, "../../data/wdbc.csv"), "\n")
	_, rest, _ := strings.Cut(lines[4], ",") // the third row of data
	lines[4] = "?," + rest
	out := t.TempDir()
	truth := data.BreastCancer().Positive
	keys := []string{"protocol", "method", "lambda", "lr", "fold"}
	harnesstest.Run(t, defaults(), out, "-quick", "-data", writeTable(t, "gap.csv", strings.Join(lines, "\n")),
		"-missing", "drop", "-only", "method=ds|gda|logistic|cart")
	runs := readTable(t, out, "runs", append(keys, "error")...)
	predictions := readTable(t, out, "predictions", append(keys, "row", "label", "prediction", "score")...)
	if want := 4 * 568; predictions.Len() != want || slices.Contains(predictions.Strings("row"), "3") {
		t.Errorf("there are %d predictions, want %d and none for row 3", predictions.Len(), want)
	}
	for key, own := range predictions.Split(keys...) {
		wrong := 0.0
		labels := own.Floats("label")
		guesses := own.Floats("prediction")
		scores := own.Floats("score")
		for i, number := range own.Floats("row") {
			wrong += math.Abs(labels[i] - guesses[i])
			if (labels[i] == 1) != truth[int(number)-1] || (guesses[i] == 1) != (scores[i] > 0) {
				t.Fatalf("%v: row %v has the label %v, the prediction %v and the score %v",
					key, number, labels[i], guesses[i], scores[i])
			}
		}
		if want := runs.Where("protocol", key[0], "method", key[1], "lambda", key[2], "lr", key[3], "fold", key[4]).
			Floats("error"); wrong/float64(own.Len()) != want[0] {
			t.Errorf("%v: %v of %d predictions are wrong, but the error is %v", key, wrong, own.Len(), want)
		}
	}
}

func TestARefusalEndsWithACommandThatWorks(t *testing.T) {
	text := "left,stock,shelf,children,size\n"
	for i := range 150 {
		text += fmt.Sprintf("%d,%c,S%d,%s,%s\n", min(1, i%25), 'a'+i%2, i%120, []string{"0", "1", "2", "3+"}[i%4],
			[]string{"", "4.5", "6.25", "7.5", "9"}[i%5])
	}
	path := writeTable(t, "last week's.csv", text)
	var stderr bytes.Buffer
	code := harness.Command(t.Context(), defaults(),
		[]string{"-data", path, "-drop", "nothing", "-dry-run", "-positive=7"}, io.Discard, &stderr)
	said := strings.Split(strings.TrimSpace(stderr.String()), "\n")
	if code != 1 || !strings.Contains(said[0], "there are 7 problems") {
		t.Fatalf("exit %d: %s", code, &stderr)
	}
	words, err := exec.Command("sh", "-c", `printf '%s\n' `+said[len(said)-1]).Output()
	if err != nil {
		t.Skip("there is no shell: ", err)
	}
	args := strings.Split(strings.TrimSpace(string(words)), "\n")
	got := harnesstest.Run(t, defaults(), t.TempDir(), args[slices.Index(args, "-data"):]...)
	if !strings.Contains(got, "The label is column 1 (left), with 6 rows") {
		t.Errorf("%q says %s", args, got)
	}
}

func TestUsersTablesShowTheirWeaknesses(t *testing.T) {
	text := "a,closed,churn\n"
	for i := range 60 {
		text += fmt.Sprintf("%v,%d,%[2]d\n", 0.5+float64(i%20), i%4/3)
	}
	out := t.TempDir()
	said := harnesstest.Run(t, defaults(), out, "-quick", "-only", "method=ds", "-format", "svg", "-data",
		writeTable(t, "leak.csv", text), "-label", "churn")
	for _, want := range []string{
		"column 2 (closed) alone gives the label", "40 of the 60 rows repeat", "larger class has the error 0.250",
	} {
		before, _, _ := strings.Cut(said, "runs to do")
		if !strings.Contains(before, want) || !strings.Contains(harnesstest.Read(t, out, "robust/README.md"), want) {
			t.Errorf("%q is not said both before training and in the report", want)
		}
	}
	figure := harnesstest.Read(t, out, "fig1_robust_error.svg")
	if !strings.Contains(figure, "churn = 1") || !strings.Contains(figure, "majority") {
		t.Error("Figure 1 lacks the class's column or the majority's error")
	}
}

func TestBooleanFlagsFollowGo(t *testing.T) {
	for value, want := range map[string]bool{"1": true, "T": true, "0": false} {
		s := defaults()
		harnesstest.Run(t, s, t.TempDir(), "-dense="+value, "-dry-run")
		if s.Dense != want {
			t.Errorf("-dense=%s gives %t", value, s.Dense)
		}
	}
	if code := harness.Command(t.Context(), defaults(), []string{"-dense=banana"}, io.Discard, io.Discard); code != 2 {
		t.Errorf("-dense=banana exits with %d", code)
	}
}

func TestUsersNamesStayText(t *testing.T) {
	const hostile = "=1+1|<b>../[x](y)"
	text := strings.NewReplacer("malignant", hostile, "diagnosis", "*#_`").
		Replace(harnesstest.Read(t, "../../data/wdbc.csv"))
	file := filepath.Join(t.TempDir(), "<i>.csv")
	own := t.TempDir()
	embedded := t.TempDir()
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	args := []string{"-quick", "-only", "method=ds,fold=0,protocol=standardized", "-format", "svg"}
	harnesstest.Run(t, defaults(), embedded, args...)
	said := harnesstest.Run(t, defaults(), own, append(args, "-data", file)...)
	if !strings.Contains(said, `212 rows of "`+hostile) {
		t.Errorf("the summary is %q", said)
	}
	if harnesstest.Read(t, own, "robust/runs.csv") != harnesstest.Read(t, embedded, "robust/runs.csv") {
		t.Error("names changed the results")
	}
	for page, markups := range map[string][]string{
		"robust/README.md": {"<b>", "<i>", "[x](y)", "*#_`"}, "fig1_robust_error.svg": {"<b>", "<i>"},
	} {
		for _, markup := range markups {
			if strings.Contains(harnesstest.Read(t, own, page), markup) {
				t.Errorf("%s holds %s", page, markup)
			}
		}
	}
}

func TestASecondTableKeepsTheResultsOfTheFirst(t *testing.T) {
	whole, out := harnesstest.Read(t, "../../data/wdbc.csv"), t.TempDir()
	run := func(name, text string) string {
		return harnesstest.Run(t, defaults(), out, "-quick", "-only",
			"method=logistic", "-data", writeTable(t, name, text))
	}
	run("first.csv", whole)
	first := harnesstest.Read(t, out, "robust/runs.csv")
	said := run("second.csv", strings.Replace(whole, ",benign", ",malignant", 40))
	kept, _ := filepath.Glob(filepath.Join(out, "earlier", "first*"))
	if len(kept) != 1 || !strings.Contains(said, kept[0]) || harnesstest.Read(t, kept[0], "robust/runs.csv") != first {
		t.Errorf("the first results are in %q: %s", kept, said)
	}
}

func TestSeveralTablesGetTheirOwnResultsAndOneComparison(t *testing.T) {
	whole, folder, out := harnesstest.Read(t, "../../data/wdbc.csv"), t.TempDir(), t.TempDir()
	for name, text := range map[string]string{
		"a.csv": whole, "b.csv": strings.Replace(whole, ",benign", ",malignant", 40), "README.md": "Two tables.",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	args := []string{"-quick", "-only", "method=ds|logistic", "-data", folder}
	var stderr bytes.Buffer
	broken := writeTable(t, "broken.csv", "only\none\ncolumn\n")
	code := harness.Command(t.Context(), defaults(), append(args, "-out", out, "-data", broken), io.Discard, &stderr)
	if code != 1 || !strings.Contains(stderr.String(), "broken.csv") ||
		strings.Contains(stderr.String(), "runs to do") {
		t.Errorf("exit %d: %s", code, &stderr)
	}
	for _, args := range [][]string{args, {"-replot"}} {
		harnesstest.Run(t, defaults(), out, args...)
		rows := readTable(t, out, "comparison", "table", "method", "rival", "runs", "gap")
		gaps := rows.Floats("gap")
		if got := fmt.Sprint(rows.Strings("table"), rows.Strings("runs")); got != "[a.csv b.csv all] [3 3 2]" ||
			math.Abs(gaps[0]+gaps[1]-2*gaps[2]) > 1e-5 {
			t.Fatalf("the rows are %s, with the gaps %v", got, gaps)
		}
		runs := readTable(t, filepath.Join(out, "tables", "b_csv"), "runs", "method", "lambda", "error")
		want := runs.Where("method", "ds", "lambda", "1").Mean("error") - runs.Where("method", "logistic").Mean("error")
		if math.Abs(gaps[1]-want) > 1e-5 {
			t.Errorf("the gap on b.csv is %v, want %v", gaps[1], want)
		}
	}
}

func TestFigure1HasBarsOnlyForTheRatesThatConverge(t *testing.T) {
	figure := harnesstest.Report(t, defaults(), func(r row) {
		r.SetText("status", harness.OK)
		r.Set("train_error", when(r.Number("lr") > 0.02, 0.37, 0.05))
	}).Figures[0].Chart
	const bars, levels = 1 + 4, 1
	if panel := figure.Rows[0].Panels[0]; len(panel.Marks) != bars+levels || panel.X.Label != "GDA fails at 0.1, 0.05" {
		t.Errorf("a panel has %d marks, and beneath them %q", len(panel.Marks), panel.X.Label)
	}
}

func TestSizesThatWouldNotFitAreRefused(t *testing.T) {
	for _, flags := range []string{
		"-hidden 1e8", "-pairs 1e8", "-p-pairs 1e8", "-hidden 5000 -pairs 5000", "-external-timeout -1s",
		"-external logistic=true",
	} {
		if code := harness.Command(t.Context(), defaults(), strings.Fields(flags), io.Discard, io.Discard); code != 2 {
			t.Errorf("%s exits with %d", flags, code)
		}
	}
}

func TestAMethodInPythonIsTunedFirst(t *testing.T) {
	python, out := cmp.Or(os.Getenv("PYTHON"), "python3"), t.TempDir()
	if err := exec.Command(python, "-c", "import numpy").Run(); err != nil && os.Getenv("PYTHON") == "" {
		t.Skip("Python lacks NumPy")
	}
	t.Setenv("PYTHONPATH", "../../python")
	script := writeTable(t, "mine.py", `import dsminmax
def solve(p):
    x = p.x
    while True:
        x = x - p.settings["rate"] * p.grad_x(x, p.y)
        p.end_epoch(x, p.y)
dsminmax.run(solve, candidates=[{"rate": r} for r in (1e-9, 0.1, 1e-7)])`)
	said := harnesstest.Run(t, defaults(), out, "-quick", "-epochs", "3", "-external", "mine="+python+" -B "+script,
		"-only", "method=mine|cart,protocol=standardized")
	if !strings.Contains(said, `chose {"rate": 0.1}`) || !strings.Contains(said, "edge of the list in rate") {
		t.Errorf("the choice is not reported: %s", said)
	}
	if runs := readTable(t, out, "runs", "method", "error"); !(runs.Where("method", "mine").Mean("error") < 0.1) {
		t.Errorf("the runs do not have that rate: %v", runs.Records())
	}
	if got := readTable(t, out, "comparison", "method", "rival",
		"runs").Records()[1:]; fmt.Sprint(got) != "[[mine cart 3]]" {
		t.Errorf("the comparison is %v", got)
	}
}
