package main

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dsminmax/dsminmax/data"
	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/tuning"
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
	harnesstest.Check(t, command, "protocol=clamped,method=ds,fold=1",
		harnesstest.Rule{
			Claim: "split", Holds: ahead(0.02, 0.001), Fails: doctors{ahead(0, 0.001)},
			Open: ahead(0.01, 0.05),
		},
		harnesstest.Rule{Claim: "constant", Holds: oneClass(1), Fails: doctors{oneClass(0)}})
}

func oneClass(v float64) harnesstest.Doctor { return func(r row) { r.Set("one_class", v) } }

func TestGDAsRateIsNotChosenOnTestFolds(t *testing.T) {
	claims := harnesstest.Claims(t, command, func(r row) {
		key := tuning.Key{Problem: r.Text("protocol"), Method: "gda", Lambda: r.Number("lambda")}
		chosen, _ := tuning.Committed().Of(key).Chosen()
		tuned := chosen.Settings == methods.Encode(methods.PlainGDA(r.Number("lr")))
		ahead(when(tuned, 0.05, -0.05), 0.001)(r)
	})
	if claims[0].Verdict != report.Holds {
		t.Errorf("%s: %s, though only untuned rates are ahead", claims[0].Statement, claims[0].Verdict)
	}
}

func TestModelsThatPredictOneClassGetNoVerdict(t *testing.T) {
	claims := harnesstest.Claims(t, command, func(r row) { r.Set("error", 212.0/569) })
	if claims[0].Verdict != report.NoVerdict || !strings.Contains(claims[0].Finding, "larger class") {
		t.Errorf("got %+v", claims[0])
	}
}

func readTable(t *testing.T, out, name string) results.Table {
	return harnesstest.Table(t, out, "robust", name+".csv")
}

func TestPredictionsGiveTheReportedErrors(t *testing.T) {
	lines := strings.Split(harnesstest.Read(t, "../../data/wdbc.csv"), "\n")
	_, rest, _ := strings.Cut(lines[4], ",") // the third row of data
	lines[4] = "?," + rest
	out := t.TempDir()
	truth := data.BreastCancer().Positive
	keys := []string{"protocol", "method", "lambda", "lr", "fold"}
	harnesstest.Run(t, command, out, "-quick", "-data", harnesstest.Write(t, "gap.csv", strings.Join(lines, "\n")),
		"-missing", "drop", "-only", "method=ds|gda|logistic|cart")
	runs := readTable(t, out, "runs")
	predictions := readTable(t, out, "predictions")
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
	path := harnesstest.Write(t, "last week's.csv", text)
	var stderr bytes.Buffer
	code := command.Run(t.Context(), []string{"-data", path, "-drop", "nothing", "-dry-run", "-positive=7"},
		io.Discard, &stderr)
	said := strings.Split(strings.TrimSpace(stderr.String()), "\n")
	if code != 1 || !strings.Contains(said[0], "there are 7 problems") {
		t.Fatalf("exit %d: %s", code, &stderr)
	}
	words, err := exec.Command("sh", "-c", `printf '%s\n' `+said[len(said)-1]).Output()
	if err != nil {
		t.Skip("there is no shell: ", err)
	}
	args := strings.Split(strings.TrimSpace(string(words)), "\n")
	got := harnesstest.Run(t, command, t.TempDir(), args[slices.Index(args, "-data"):]...)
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
	said := harnesstest.Run(t, command, out, "-quick", "-only", "method=ds", "-format", "svg", "-data",
		harnesstest.Write(t, "leak.csv", text), "-label", "churn")
	for _, want := range []string{
		"column 2 (closed) alone gives the label", "will keep copies in one fold", "larger class has the error 0.250",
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

func TestUsersNamesStayText(t *testing.T) {
	const hostile = "=1+1|<b>../[x](y)"
	text := strings.NewReplacer("malignant", hostile, "diagnosis", "*#_`").
		Replace(harnesstest.Read(t, "../../data/wdbc.csv"))
	file := filepath.Join(t.TempDir(), "<i>.csv")
	own := t.TempDir()
	plain := t.TempDir()
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	args := strings.Fields("-quick -only method=ds,protocol=standardized,lambda=1 -format svg")
	harnesstest.Run(t, command, plain, append(args, "-data", "../../data/wdbc.csv")...)
	said := harnesstest.Run(t, command, own, append(args, "-data", file)...)
	if !strings.Contains(said, `212 rows of "`+hostile) {
		t.Errorf("the summary is %q", said)
	}
	if harnesstest.Read(t, own, "robust/runs.csv") != harnesstest.Read(t, plain, "robust/runs.csv") {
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
		return harnesstest.Run(t, command, out, "-quick", "-only",
			"method=logistic", "-data", harnesstest.Write(t, name, text))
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
	broken := harnesstest.Write(t, "broken.csv", "only\none\ncolumn\n")
	code := command.Run(t.Context(), append(args, "-out", out, "-data", broken), io.Discard, &stderr)
	if code != 1 || !strings.Contains(stderr.String(), "broken.csv") ||
		strings.Contains(stderr.String(), "runs to do") {
		t.Errorf("exit %d: %s", code, &stderr)
	}
	for _, args := range [][]string{args, {"-replot"}} {
		harnesstest.Run(t, command, out, args...)
		rows := readTable(t, out, "comparison")
		gaps := rows.Floats("gap")
		if got := fmt.Sprint(rows.Strings("table"), rows.Strings("runs")); got != "[a.csv b.csv all] [3 3 2]" ||
			math.Abs(gaps[0]+gaps[1]-2*gaps[2]) > 1e-5 {
			t.Fatalf("the rows are %s, with the gaps %v", got, gaps)
		}
		runs := readTable(t, filepath.Join(out, "tables", "b_csv"), "runs")
		want := runs.Where("method", "ds", "lambda", "1").Mean("error") - runs.Where("method", "logistic").Mean("error")
		if math.Abs(gaps[1]-want) > 1e-5 {
			t.Errorf("the gap on b.csv is %v, want %v", gaps[1], want)
		}
	}
}

func TestFigure1TellsTheRatesThatConvergeApart(t *testing.T) {
	panel := harnesstest.Report(t, command, func(r row) {
		r.SetText("status", results.OK)
		r.Set("train_error", when(r.Number("lr") > 0.02, 0.37, 0.05))
	}).Figures[0].Chart.Rows[0].Panels[0]
	labels, colours := []string{}, map[color.NRGBA]bool{}
	for _, mark := range panel.Marks {
		if bars, ok := mark.(chart.Bars); ok {
			labels, colours[bars.Color] = append(labels, bars.Label), true
		}
	}
	const want = "direct search|GDA, lr 0.01|GDA, lr 0.005|GDA, lr 0.001|GDA, lr 0.0005"
	if strings.Join(labels, "|") != want || len(colours) != len(labels) || panel.X.Label != "rates left out: 2" {
		t.Errorf("the bars are %q in %d colours, and beneath them %q", labels, len(colours), panel.X.Label)
	}
}

func TestSizesThatWouldNotFitAreRefused(t *testing.T) {
	for _, flags := range []string{
		"-hidden 1e8", "-pairs 1e8", "-p-pairs 1e8", "-hidden 5000 -pairs 5000", "-external-timeout -1s",
		"-external logistic=true",
	} {
		if code := command.Run(t.Context(), strings.Fields(flags), io.Discard, io.Discard); code != 2 {
			t.Errorf("%s exits with %d", flags, code)
		}
	}
}

func TestAMethodInPythonIsTunedFirst(t *testing.T) {
	python, out := harnesstest.Python(t, "numpy"), t.TempDir()
	script := harnesstest.Write(t, "mine.py", `import dsminmax
def solve(p):
    x = p.x
    while True:
        x = x - p.settings["rate"] * p.grad_x(x, p.y)
        p.end_epoch(x, p.y)
dsminmax.run(solve, candidates=[{"rate": r} for r in (1e-9, 0.1, 1e-7)])`)
	said := harnesstest.Run(t, command, out, "-quick", "-epochs", "3", "-external", "mine="+python+" "+script,
		"-only", "method=mine|cart,protocol=standardized")
	if !strings.Contains(said, "chose rate = 0.1") || !strings.Contains(said, "edge of the list in rate") {
		t.Errorf("the choice is not reported: %s", said)
	}
	if runs := readTable(t, out, "runs"); !(runs.Where("method", "mine").Mean("error") < 0.1) {
		t.Errorf("the runs do not have that rate: %v", runs.Records())
	}
	if got := readTable(t, out, "comparison").Records()[1]; fmt.Sprint(got[1:4]) != "[mine cart 3]" {
		t.Errorf("the comparison is %v", got)
	}
}

// randomLabels has 40 different rows, each five times, whose labels cannot be predicted.
func randomLabels(subjects bool) string {
	random, text := rng.New(5), "subject,a,b,c,label\n"
	for i := range 40 {
		a, b, c, label := random.Normal(), random.Normal(), random.Normal(), []string{"no", "yes"}[i%2]
		for range 5 {
			text += fmt.Sprintf("s%d,%.3f,%.3f,%.3f,%s\n", i, a+when(subjects, random.Normal()/100, 0), b, c, label)
		}
	}
	return text
}

func TestFoldsDoNotLeak(t *testing.T) {
	out, subjects := t.TempDir(), harnesstest.Write(t, "subjects.csv", randomLabels(true))
	if code, said := harnesstest.Try(t, command, out, "-quick", "-data", subjects); code != 1 ||
		!strings.Contains(said, "-group subject") {
		t.Errorf("exit %d: %s", code, said)
	}
	for _, args := range [][]string{
		{"-data", subjects, "-group", "subject"},
		{"-data", harnesstest.Write(t, "copies.csv", randomLabels(false)), "-drop", "subject", "-group", "none"},
	} {
		harnesstest.Run(t, command, out, append(args, "-quick", "-format", "svg", "-only", "method=ds,lambda=1")...)
		if runs := readTable(t, out, "runs"); runs.Mean("error") < 0.3 || runs.Mean("train_error") > 0.25 {
			t.Errorf("%q: the errors are %v in training and %v in the test", args,
				runs.Mean("train_error"), runs.Mean("error"))
		}
	}
}

func TestASettingWithoutCommittedTuningIsTuned(t *testing.T) {
	for lambda, tunes := range map[string]bool{"1": false, "3": true} {
		said := harnesstest.Run(t, command, t.TempDir(), "-quick", "-dry-run", "-protocols", "standardized",
			"-lambda", lambda)
		if strings.Contains(said, " 0 trials of tuning") == tunes {
			t.Errorf("at λ = %s: %s", lambda, said)
		}
	}
}

func TestARowOfASweepIsThatOfTheSingleRun(t *testing.T) {
	out := t.TempDir()
	args := []string{"-quick", "-format", "svg", "-only", "method=ds,protocol=standardized,lambda=1,fold=0"}
	harnesstest.Run(t, command, out, append(args, "-sweep", "forcing=1e-6,100", "-sweep", "gamma=1.5,2")...)
	said := harnesstest.Run(t, command, out, append(args, "-forcing", "100", "-gamma", "1.5")...)
	sweep, single := readTable(t, out, "sweep"), readTable(t, out, "runs").Mean("objective")
	if sweep.Len() != 4 || len(sweep.Distinct("objective")) != 4 || !strings.Contains(said, " 0 runs to do") ||
		sweep.Where("forcing", "100", "gamma", "1.5").Mean("objective") != single {
		t.Errorf("the sweep is %q, and the single run has %v: %s", sweep.Records(), single, said)
	}
}
