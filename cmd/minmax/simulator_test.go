package main

import (
	"bufio"
	"cmp"
	"fmt"
	"math"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/journal"
)

// simulate is a program for -once, which prints as Fortran does. Its arguments are x=, y and a seed.
func simulate(args []string) {
	x, _ := strconv.ParseFloat(strings.TrimPrefix(args[0], "x="), 64)
	y, _ := strconv.ParseFloat(args[1], 64)
	fmt.Fprintln(os.Stderr, "asked", args[2:])
	fmt.Printf("*** SIMULATOR 3.1, 1987 ***\n 12 iterations\n RESULT = %s\n normal end.\n",
		strings.Replace(fmt.Sprintf("%.12E", (x-1)*(x-1)+2*x*y-y*y), "E", "D", 1))
}

func TestOnceRunsAProgramForEachPoint(t *testing.T) {
	var outputs []string
	for _, workers := range []string{"1", "3"} {
		o := minmax(t.Context(), t, "-once", "-x-bounds", "-3:3", "-y-bounds", "-3:3", "-budget", "300", "-workers",
			workers, os.Args[0], "once", "x={x1}", "{y1}", "{seed}", "$HOME; {z}")
		if o.code != 0 || math.Abs(o.X[0]-0.5) > 0.1 || !o.Checked ||
			!strings.Contains(o.stderr, "asked [1 $HOME; {z}]") {
			t.Fatalf("exit %d: %s%s", o.code, o.stdout, o.stderr)
		}
		outputs = append(outputs, o.stdout)
	}
	if outputs[0] != outputs[1] {
		t.Errorf("the workers change the result: %q", outputs)
	}
	if o := minmax(t.Context(), t, "-once", "-x0", "1", "-y0", "1", "true", "{x1}", "{y2}"); o.code != 2 ||
		!strings.Contains(o.stderr, "y has 1 variables") {
		t.Errorf("exit %d: %s", o.code, o.stderr)
	}
}

// The model crashes for x < 0.7 and y > 2. Skipping those points leaves the best x at 0.5, and counting them
// moves it to 0.7.
func TestFailuresAreSkippedOrCounted(t *testing.T) {
	if o := solveWith(t, "crash", ""); o.code != 1 || !strings.Contains(o.stderr, "-failures skip") {
		t.Errorf("exit %d: %s", o.code, o.stdout)
	}
	for _, c := range []struct {
		fault, flags string
		x            float64
	}{
		{"crash", "skip", 0.5}, {"crash", "worst", 0.7}, {"garble", "skip", 0.5},
		{"stall", "worst -timeout 0.5 -x0 -2.95 -x-bounds -2.95:30", 0.5},
	} {
		flags := "-failures " + c.flags + " -journal " + filepath.Join(t.TempDir(), "journal")
		o := solveWith(t, c.fault, flags)
		if o.code != 0 || math.Abs(o.X[0]-c.x) > 0.01 || o.Failures == 0 || o.Unsafe {
			t.Errorf("%v: exit %d: %s", c, o.code, o.stdout)
		}
		if again := solveWith(t, c.fault, flags); again.stdout != o.stdout || again.asked() > repeats {
			t.Errorf("%v: resumed, it asks %d times and gives %s", c, again.asked(), again.stdout)
		}
	}
	if o := solveWith(t, "fragile", "-failures skip -budget 100000"); o.code != 1 ||
		!strings.Contains(o.stderr, "giving up") || o.asked() > 2000 {
		t.Errorf("exit %d after %d requests", o.code, o.asked())
	}
}

func TestTimeAndTargetEndWithACheckedAnswer(t *testing.T) {
	if o := solveWith(t, "slow", "-time 1.5 -budget 1e9"); o.code != 0 || o.Status != "time_limit" || !o.Checked {
		t.Errorf("exit %d: %s", o.code, o.stdout)
	}
	// Direct search measures the noise. Where there is none, it converges long before its time is up.
	for _, c := range [][3]string{{"unshared noise", "0.2", "time_limit"}, {"none", "20", "converged"}} {
		if o := solveWith(t, c[0], "-budget 1e9 -method ds -noisy -time "+c[1]); o.code != 0 || o.Status != c[2] {
			t.Errorf("exit %d: %s", o.code, o.stdout)
		}
	}
	if o := solveWith(t, "none", "-target 0.6"); o.code != 0 || o.Status != "target_reached" || *o.Value > 0.6 ||
		!o.Checked || o.Evaluations > 300 {
		t.Errorf("exit %d: %s", o.code, o.stdout)
	}
}

func TestWarnings(t *testing.T) {
	for _, c := range [][3]string{{"none", "-budget 2", "a check needs about"},
		{"edge", "-y-bounds load=-3:3", "fails for load from 2.0"}, {"flat", "", "all values were equal"},
		{"lone", "", "every other design"}, {"lone", "-method ds", "every other design"},
		{"limited with a gap", "-constraints 1 -y-bounds -3:3,0:1,0:1,0:1", "fails for y1 from 2.5"},
		{"limited", "-constraints 1 -x-bounds -3:0.5", "no feasible design was found"}, {"none", "", ""}} {
		o := solveWith(t, c[0], c[1])
		if o.code != 0 || (len(o.Warnings) == 0) != (c[2] == "") || !strings.Contains(o.stdout, c[2]) ||
			!strings.Contains(o.stderr, c[2]) {
			t.Errorf("%q: exit %d: %s", c, o.code, o.stdout)
		}
	}
}

func TestPlotLeavesTheAnswerAsItIs(t *testing.T) {
	path := filepath.Join(t.TempDir(), "plot.svg")
	plain := solveWith(t, "none", "")
	plotted := solveWith(t, "none", "-plot "+path)
	if plotted.code != 0 || plotted.X[0] != plain.X[0] || plotted.Evaluations != plotted.asked() ||
		!strings.Contains(read(t, path), "reported worst case") {
		t.Errorf("exit %d: %s", plotted.code, plotted.stdout)
	}
	if o := solveWith(t, "none", "-plot "+filepath.Join(path, "no.png")); o.code != 1 || o.asked() != 0 {
		t.Errorf("a plot that cannot be written gives exit %d after %d requests", o.code, o.asked())
	}
}

func TestAWorseCaseThatThePlotFindsIsTheAnswer(t *testing.T) {
	o := solveWith(t, "needle", "-plot "+filepath.Join(t.TempDir(), "plot.svg"))
	if o.code != 0 || *o.Value != 50 || o.Y[0] > -2.8 || !strings.Contains(o.stdout, "the plot has found a worse") {
		t.Errorf("exit %d: %s", o.code, o.stdout)
	}
}

// requests returns those that a journal records, and fails if one stands in two stages.
func requests(t *testing.T, text string) (count int) {
	stages, stage := map[string]int{}, 0
	for line := range strings.Lines(text) {
		request, _, isEntry := strings.Cut(line, `,"value"`)
		if !isEntry {
			stage += strings.Count(line, `{"stage"`)
			continue
		}
		if first, seen := stages[request]; seen && first != stage {
			t.Errorf("%s was paid for again", request)
		}
		stages[request], count = stage, count+1
	}
	return count
}

func TestALargerBudgetCarriesOn(t *testing.T) {
	for _, method := range []string{"", "-method ds", "-noisy"} {
		path := filepath.Join(t.TempDir(), "journal")
		flags := method + " -x0 -2.5 -journal " + path + " -budget "
		first := solveWith(t, "none", flags+"40")
		before := read(t, path)
		second := solveWith(t, "none", flags+"900")
		if second.code != 0 || second.asked() > 860+repeats ||
			second.Evaluations != first.asked()+second.asked()-repeats ||
			requests(t, read(t, path)) != second.Evaluations ||
			!strings.HasPrefix(read(t, path), before) || math.Abs(second.X[0]-0.5) > 0.01 {
			t.Errorf("%q: %d requests after %s give %s", method, second.asked(), first.stdout, second.stdout)
		}
		for _, budget := range []string{"900", "40"} {
			if again := solveWith(t, "none", flags+budget); again.asked() > repeats || math.Abs(again.X[0]-0.5) > 0.01 {
				t.Errorf("%q: a budget of %s then asks %d times, and gives %s",
					method, budget, again.asked(), again.stdout)
			}
		}
	}
}

// The journals hold 120 evaluations of the damper each.
func TestReleasedJournalsAndFlagsWork(t *testing.T) {
	needs(t, "python3")
	barePython(t)
	for format := 1; format < journal.Format; format++ {
		release := fmt.Sprint("../../internal/migrate/testdata/", format)
		for name, method := range map[string]string{"global": "global", "ds": "ds", "global-noisy": "global -noisy"} {
			t.Run(name, func(t *testing.T) {
				old := read(t, filepath.Join(release, "journals", name+".jsonl"))
				path := filepath.Join(t.TempDir(), "journal")
				write(t, path, old)
				t.Chdir("../../examples/damper")
				with := func(budget string) outcome {
					return minmax(t.Context(), t,
						strings.Fields("-x-bounds 0.5:1.5,0.01:0.5 -y-bounds 0.5:1.5,0.9:1.1 -method "+method+
							" -budget "+budget+" -journal "+path+" -- python3 model.py")...)
				}
				if o := with("120"); o.code != 0 || o.Evaluations != 120 || o.Value == nil || read(t, path) != old {
					t.Errorf("the same command gives exit %d, or changes the journal: %s%s", o.code, o.stdout, o.stderr)
				}
				o := with("1500")
				now := read(t, path)
				circles := name == "ds" // the damper has no equilibrium
				if (o.code != 0) != circles || requests(t, now) != o.Evaluations || o.Evaluations > 1500 ||
					!strings.HasPrefix(now, regexp.MustCompile(`"version":\d`).ReplaceAllString(old, `"version":6`)) {
					t.Errorf("a larger budget gives exit %d, or loses entries: %s%s", o.code, o.stdout, o.stderr)
				}
				if again := with("1500"); again.stdout != o.stdout || !circles && *o.Value > 8.8 {
					t.Errorf("it ends at %s, and resumed at %s", o.stdout, again.stdout)
				}
				for _, key := range []string{"x", "y", "value", "evaluations", "status"} {
					if !strings.Contains(o.stdout, `"`+key+`":`) {
						t.Errorf("the result has lost %s", key)
					}
				}
			})
		}
	}
}

func TestAHangUpEndsTheRunUnlessItIsIgnored(t *testing.T) {
	if _, err := exec.LookPath("nohup"); err != nil || runtime.GOOS == "windows" {
		t.Skip("there is no nohup")
	}
	for wrapper, want := range map[string]int{"nohup": 0, "env": 130} {
		if want != 0 && signal.Ignored(syscall.SIGHUP) {
			continue // the tests themselves run under nohup
		}
		command := exec.Command(wrapper, append([]string{os.Args[0], "main"}, arguments("slow", "-budget 300")...)...)
		stderr, err := command.StderrPipe()
		err = cmp.Or(err, command.Start())
		if err != nil {
			t.Fatal(err)
		}
		for lines := bufio.NewScanner(stderr); lines.Scan(); {
			if strings.HasPrefix(lines.Text(), "pid") {
				_ = command.Process.Signal(syscall.SIGHUP) // the exit code shows whether it arrived
			}
		}
		_ = command.Wait()
		if command.ProcessState.ExitCode() != want {
			t.Errorf("under %s a hang-up gives %v, want the exit code %d", wrapper, command.ProcessState, want)
		}
	}
}
