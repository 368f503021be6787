package main

import (
	"bufio"
	"cmp"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

func needs(t *testing.T, program string) {
	if _, err := exec.LookPath(program); err != nil || runtime.GOOS == "windows" {
		t.Skip("there is no " + program)
	}
}

// With 4 boards the stress at the largest moment, 4.75 kNm, is 1113.3/width, and 5 boards at the least width
// have more area.
func TestTheWorkedExampleOfTheManual(t *testing.T) {
	needs(t, "python3")
	barePython(t)
	t.Chdir("../..")
	_, command, _ := strings.Cut(read(t, "docs/your-objective.md"), "\ngo run ./cmd/minmax -once ")
	command, _, _ = strings.Cut(command, "\n```")
	args := []string{"-once"}
	for i, part := range strings.Split(strings.ReplaceAll(command, "\\\n", ""), "'") {
		if i%2 == 1 {
			args = append(args, part)
		} else {
			args = append(args, strings.Fields(part)...)
		}
	}
	o := minmax(t.Context(), t, args...)
	const width = 6 * 4.75e6 / (160 * 160) / 24
	if o.code != 0 || o.X[1] != 4 || math.Abs(o.X[0]/width-1) > 1e-3 || !*o.Feasible || !o.Checked ||
		o.Constraints[0].worstRow != (worstRow{3, "snow"}) ||
		!slices.Equal(o.XNames, []string{"width", "boards"}) {
		t.Errorf("exit %d: %s%s", o.code, o.stdout, o.stderr)
	}
}

// The constraint y/3 - x ≤ 0 moves the answer from 0.5 to 1, where the worst case is 1.
func TestConstraintsSurviveTheJournal(t *testing.T) {
	flags := "-constraints 1 -journal " + filepath.Join(t.TempDir(), "journal")
	for _, budget := range []string{"400", "800", "800", "100"} {
		o := solveWith(t, "limited", flags+" -budget "+budget)
		if o.code != 0 || math.Abs(o.X[0]-1) > 1e-4 || !*o.Feasible || !o.Checked || o.Constraints[0].Y[0] != 3 ||
			o.Evaluations > 800 {
			t.Errorf("with a budget of %s, exit %d: %s", budget, o.code, o.stdout)
		}
	}
	if o := solveWith(t, "none", "-constraints 1"); o.code != 1 || !strings.Contains(o.stderr, "needs 2 numbers") {
		t.Errorf("a missing constraint gives exit %d: %s", o.code, o.stderr)
	}
}

func TestWholeNumbersArePlainAndPaidForOnce(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "journal")
	o := solveWith(t, "none",
		"-x-bounds n=-3:2000000:int -y-bounds m=-3:3:int -journal "+path+" -plot "+filepath.Join(folder, "plot.svg"))
	points := map[string]int{}
	for line := range strings.Lines(read(t, path)) {
		if point, _, ok := strings.Cut(line, `,"seed"`); ok && strings.HasPrefix(line, `{"x"`) {
			points[point]++
			if strings.ContainsAny(point, ".e") || strings.Contains(point, "-0") {
				t.Errorf("the model was given %s", point)
			}
		}
	}
	if o.code != 0 || *o.Value != 1 || o.asked() > len(points)+40 {
		t.Errorf("%d requests for %d points give %s", o.asked(), len(points), o.stdout)
	}
}

func TestBadDesignsAreRefusedBeforeAnyEvaluation(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "gap.csv", "a,b\n1,2\n3,\n4,5\n")
	write(t, "bare.csv", "1,2\n3,4\n")
	write(t, "fine.csv", "wind\n1\n2\n")
	for flags, want := range map[string]string{
		"-x-bounds 0:1.5:int": "whole numbers", "-x-bounds 0:1:log": "positive bounds",
		"-x-bounds 0:1:exp": ":int, with :log",
		"-x-bounds $a=0:1":  "begin a name", "-x-bounds a=0:1 -y-bounds a=0:1": `the name "a"`,
		"-x-bounds y1=0:1":   "already means",
		"-x-bounds seed=0:1": "is taken", "-x-bounds 0:9:int -x0 1.5": "0:9:int", "-constraints 101": "at most 100",
		"-y-cases gap.csv": "line 3", "-y-cases bare.csv": "no header", "-y-cases none.csv": "check the path",
		"-template fine.csv": "add -once", "-once -template fine.csv -template ./fine.csv": "two files",
		"-once -value (":   "missing closing",
		"-once -value f=.": "has 0 groups", "-method ds -y-cases fine.csv": "leave out -y-cases",
		"-method ds -constraints 1":    "no constraints",
		"-method ds -x-bounds 1:2:log": ":int and :log", "-budgte 5": "the nearest is -budget",
	} {
		if o := solveWith(t, "none", flags); o.code != 2 || o.asked() > 0 || !strings.Contains(o.stderr, want) {
			t.Errorf("%s: exit %d: %s", flags, o.code, o.stderr)
		}
	}
}

func TestRetriesFoldersAndTheChosenLine(t *testing.T) {
	needs(t, "sh")
	folders := t.TempDir()
	t.Chdir(t.TempDir())
	t.Setenv("TMPDIR", folders)
	marker := filepath.Join(t.TempDir(), "tried")
	write(t, "flaky.sh", "test -e "+marker+" || { touch "+marker+"; exit 3; }\ncat input\necho exit code 0\n")
	write(t, "input", "f = {x1} {other} {y1}\n")
	with := func(flags string) outcome {
		_ = os.Remove(marker) // it may not be there
		return minmax(t.Context(), t,
			strings.Fields("-once -template input -x-bounds 1:2 -y-bounds 0:1 -budget 12 "+flags+" -- sh flaky.sh")...)
	}
	o := with("")
	kept, _ := filepath.Glob(filepath.Join(folders, "minmax-*"))
	if o.code != 1 || len(kept) != 1 || !strings.Contains(o.stderr, kept[0]) ||
		read(t, filepath.Join(kept[0], "input")) != "f = 1.5 {other} 0.5\n" {
		t.Fatalf("exit %d, with the folders %q: %s", o.code, kept, o.stderr)
	}
	if o := with("-retries 1"); o.code != 0 || o.Failures != 0 ||
		strings.Count(o.stderr, `from the line "exit code 0"`) != 1 {
		t.Errorf("exit %d: %s%s", o.code, o.stdout, o.stderr)
	}
	if o := with(`-retries 1 -value ^f.=.(\S+)`); o.code != 0 || *o.Value != o.X[0] {
		t.Errorf("exit %d: %s%s", o.code, o.stdout, o.stderr)
	}
}

func TestStallAndVersion(t *testing.T) {
	if o := solveWith(t, "none", "-stall 200 -budget 100000"); o.Status != "stalled" || !o.Checked ||
		o.Evaluations > 5000 {
		t.Errorf("exit %d: %s", o.code, o.stdout)
	}
	if o := minmax(t.Context(), t, "-version"); o.code != 0 || !strings.Contains(o.stdout, "journal format 6") {
		t.Errorf("exit %d: %s", o.code, o.stdout)
	}
}

// With y in [-0.2, 0.2] the best x is 0.8, and with the wider range 0.5.
func TestAJournalServesWiderBoundsAndAnotherSeed(t *testing.T) {
	flags := " -journal " + filepath.Join(t.TempDir(), "journal")
	first := solveWith(t, "none", "-y-bounds -0.2:0.2"+flags)
	second := solveWith(t, "none", "-seed 2 -budget 1200"+flags)
	if math.Abs(first.X[0]-0.8) > 1e-3 || math.Abs(second.X[0]-0.5) > 1e-3 || !second.Checked ||
		second.Evaluations != first.asked()+second.asked()-repeats || !strings.Contains(second.stderr, "reused") {
		t.Errorf("%s is followed by %s", first.stdout, second.stdout)
	}
}

// The grandchild holds the pipe of standard error, which therefore ends only when it has died.
func TestKillingMinmaxKillsAWrappersChildren(t *testing.T) {
	needs(t, "sh")
	command := exec.Command(os.Args[0], "main", "-x0", "1", "-y0", "1", "--", "sh", "-c",
		"read request; sleep 60 & echo started >&2; wait")
	stderr, err := command.StderrPipe()
	if err := cmp.Or(err, command.Start()); err != nil {
		t.Fatal(err)
	}
	began := time.Now()
	for lines := bufio.NewScanner(stderr); lines.Scan(); {
		if lines.Text() == "started" {
			_ = command.Process.Kill() // the time shows whether it arrived
		}
	}
	if ended := fmt.Sprint(command.Wait()); time.Since(began) > 50*time.Second || !strings.Contains(ended, "killed") {
		t.Errorf("minmax ended with %s, and its grandchild after %v", ended, time.Since(began))
	}
}

// barePython puts an empty environment first on the path. A version manager's launcher and
// installed packages make python3 slow to start, and these tests start it thousands of times.
func barePython(t *testing.T) {
	home := t.TempDir()
	if said, err := exec.Command("python3", "-m", "venv", "--without-pip", home).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, said)
	}
	t.Setenv("PATH", filepath.Join(home, "bin")+string(os.PathListSeparator)+os.Getenv("PATH"))
}

func TestCheckJudgesADesignAndLeavesIt(t *testing.T) {
	for x, feasible := range map[float64]bool{0.9: false, 2: true} {
		o := solveWith(t, "limited", fmt.Sprint("-constraints 1 -budget 10000 -check -x0 ", x))
		if o.code != 0 || o.X[0] != x || !o.Checked || *o.Feasible != feasible || o.Evaluations != 10000 ||
			math.Abs(*o.Value-((x-1)*(x-1)+x*x)) > 1e-6 {
			t.Errorf("exit %d: %s%s", o.code, o.stdout, strings.ReplaceAll(o.stderr, "asked\n", ""))
		}
	}
}
