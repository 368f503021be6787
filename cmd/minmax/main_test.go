package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/simulator"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// TestMain lets the test binary be the user's model, with a fault of choice.
func TestMain(m *testing.M) {
	if len(os.Args) > 2 && os.Args[1] == "once" {
		simulate(os.Args[2:])
		return
	}
	if len(os.Args) > 2 && os.Args[1] == "main" {
		os.Args = os.Args[1:]
		main()
	}
	if len(os.Args) != 3 || os.Args[1] != "model" {
		os.Exit(m.Run())
	}
	fault := cmp.Or(os.Getenv("FAULT"), os.Args[2])
	limit, _ := strconv.Atoi(os.Getenv("DIE_AFTER"))
	fmt.Fprintln(os.Stderr, "pid", os.Getpid())
	in := bufio.NewScanner(os.Stdin)
	out := bufio.NewWriter(os.Stdout)
	for n := 1; in.Scan() && json.Valid(in.Bytes()); n++ {
		var r simulator.Request
		_ = json.Unmarshal(in.Bytes(), &r)
		fmt.Fprintln(os.Stderr, "asked")
		value := (r.X[0]-1)*(r.X[0]-1) + 2*r.X[0]*r.Y[0] - r.Y[0]*r.Y[0]
		switch {
		case fault == "noisy":
			value += 0.1 * rng.New(r.Seed).Normal()
		case fault == "unshared noise": // unlike that of "noisy", it does not cancel between requests with one seed
			value += 0.1 * rng.New(r.Seed+uint64(n)).Normal()
		case fault == "nan", fault == "hole" && math.Abs(r.X[0]) < 0.2, fault == "lone" && r.X[0] != 0:
			value = math.NaN()
		case fault == "crash" && r.X[0] < 0.7 && r.Y[0] > 2, fault == "fragile" && r.X[0] != 0:
			os.Exit(3)
		case fault == "stall" && r.X[0] < -2.9:
			time.Sleep(time.Hour)
		case fault == "garble" && r.X[0] < -1:
			fmt.Fprintln(out, "***")
		case fault == "edge" && r.Y[0] > 2:
			value = math.NaN()
		case fault == "needle" && math.Abs(r.Y[0]-(-3+6.0/59)) < 1e-9: // at the second of a plot's 60 points
			value = 50
		case fault == "bilinear":
			value = (r.X[0] - 1) * (r.Y[0] + 0.5)
		case fault == "drowned":
			value += 1e6 * rng.New(r.Seed+uint64(n)).Normal()
		case fault == "raised":
			value++
		case fault == "coin":
			value = float64(rng.New(r.Seed + uint64(n)).IntN(2))
		case fault == "mostly failing" && r.X[0] > 1.5 && r.Y[0] > -2:
			value = math.NaN()
		case fault == "flat":
			value = 0
		case fault == "slow":
			time.Sleep(2 * time.Millisecond)
		case fault == "chatter" && n == 5:
			fmt.Fprintln(out, "solving...")
		case fault == "twice":
			fmt.Fprintln(out, n)
		case fault == "hang" && n == 200:
			time.Sleep(time.Hour)
		case n == limit+1 && limit > 0:
			os.Exit(3)
		}
		if strings.HasPrefix(fault, "limited") { // x must exceed y/3
			fmt.Fprint(out, value, " ")
			value = r.Y[0]/3 - r.X[0]
		}
		if fault == "limited by noise" {
			value += 0.05 * rng.New(r.Seed).Normal()
		}
		if fault == "limited with a gap" && r.Y[0] > 2.5 {
			value = math.NaN()
		}
		fmt.Fprintln(out, value)
		if fault != "buffer" {
			_ = out.Flush()
		}
	}
	_ = out.Flush()
}

type outcome struct {
	output
	code           int
	stdout, stderr string
}

// repeats is the number of a journal's evaluations that are done again, to see whether the model has changed.
const repeats = 10

func (o outcome) asked() int { return strings.Count(o.stderr, "asked\n") }

func minmax(ctx context.Context, t *testing.T, args ...string) outcome {
	t.Helper()
	stderr, err := os.OpenFile(filepath.Join(t.TempDir(), "stderr"), os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	if err != nil {
		t.Fatal(err)
	}
	defer stderr.Close()
	var stdout bytes.Buffer
	o := outcome{code: run(ctx, args, &stdout, stderr)}
	o.stdout = stdout.String()
	o.stderr = read(t, stderr.Name())
	_ = json.Unmarshal(stdout.Bytes(), &o.output) // a failure prints nothing
	for line := range strings.Lines(o.stderr) {
		var pid int
		if _, err := fmt.Sscanf(line, "pid %d", &pid); err == nil {
			if p, err := os.FindProcess(pid); err == nil && p.Signal(syscall.Signal(0)) == nil {
				t.Errorf("the child %d is still running", pid)
			}
		}
	}
	return o
}

func arguments(fault, flags string) []string {
	return append(strings.Fields("-x-bounds -3:3 -y-bounds -3:3 -budget 600 "+flags), "--", os.Args[0], "model", fault)
}

func solveWith(t *testing.T, fault, flags string) outcome {
	t.Helper()
	return minmax(t.Context(), t, arguments(fault, flags)...)
}

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func write(t *testing.T, path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestSolvesWithAnyNumberOfWorkers(t *testing.T) {
	for _, c := range [][2]string{
		{"none", ""}, {"hole", ""}, {"none", "-method ds -forcing 2"}, {"none", "-method ds"}, {"noisy", "-noisy"},
		{"noisy", "-noisy -method ds -forcing 2"},
	} {
		one := solveWith(t, c[0], c[1])
		three := solveWith(t, c[0], c[1]+" -workers 3")
		if one.code != 0 || math.Abs(one.X[0]-0.5) > 0.01 || math.Abs(*one.Value-0.5) > 0.1 ||
			one.Evaluations != one.asked() || one.Evaluations > 600 || (one.StdErr != nil) != (c[1] == "-noisy") {
			t.Errorf("%q: exit %d after %d requests: %s", c, one.code, one.asked(), one.stdout)
		}
		if one.stdout != three.stdout || strings.Count(three.stderr, "pid") != 3 {
			t.Errorf("%q: three workers give %s", c, three.stdout)
		}
	}
}

func TestFaultsNameTheCauseAndThePoint(t *testing.T) {
	for fault, want := range map[string]string{
		"chatter": `the command printed "solving...", which is not a number`,
		"twice":   "print one number for each request",
		"buffer":  "flush=True", "hang": "no reply within 1s", "nan": "no finite value at the start, x = [0], y = [0]",
	} {
		t.Run(fault, func(t *testing.T) {
			t.Parallel()
			o := solveWith(t, fault, "-timeout 1")
			if o.code != 1 || o.stdout != "" || !strings.Contains(o.stderr, want) ||
				(fault != "nan" && fault != "twice" && !strings.Contains(o.stderr, `at {"x":[`)) {
				t.Errorf("exit %d: %s", o.code, strings.ReplaceAll(o.stderr, "asked\n", ""))
			}
		})
	}
}

func TestBadArguments(t *testing.T) {
	for flags, want := range map[string]string{
		"-x-bounds 3:1": "smaller number first", "-y0 1,2": "has 2 values", "-x0 4": "within its bounds, -3:3",
		"-y-bounds=":   "give -y-bounds",
		"-method best": "global or ds", "-budget 0.5": "whole number", "-timeout soon": "such as 30s",
		"-workers 0":       "give 1 to",
		"-failures ignore": "stop, skip or worst", "-once": "put {x1} among them",
		"-target 1 -method ds": "leave out -target", "-plot a.gif": ".png, .svg or .pdf", "-time soon": "such as 30s",
	} {
		if o := solveWith(t, "none", flags); o.code != 2 || !strings.Contains(o.stderr, want) {
			t.Errorf("%s: exit %d: %s", flags, o.code, o.stderr)
		}
	}
	if o := minmax(t.Context(), t, "-x0", "1", "-y0", "1", "--", "no such; program"); o.code != 1 ||
		!strings.Contains(o.stderr, "cannot start") {
		t.Errorf("exit %d: %s", o.code, o.stderr)
	}
}

func TestInterruptPrintsTheBestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	path := filepath.Join(t.TempDir(), "journal")
	go func() { // once the child hangs
		for text := []byte{}; bytes.Count(text, []byte("\n")) < 200 && ctx.Err() == nil; text, _ = os.ReadFile(path) {
			time.Sleep(10 * time.Millisecond)
		}
		cancel()
	}()
	o := minmax(ctx, t, arguments("hang", "-journal "+path)...)
	if o.code != 130 || o.Status != "canceled" || o.Evaluations != 199 || math.Abs(o.X[0]-0.5) > 0.01 {
		t.Errorf("exit %d: %s", o.code, o.stdout)
	}
}

func TestJournalResumes(t *testing.T) {
	for _, c := range [][2]string{{"hole", ""}, {"none", "-method ds"}, {"none", "-noisy"}} {
		path := filepath.Join(t.TempDir(), "journal")
		flags := c[1] + " -journal " + path
		whole := solveWith(t, c[0], c[1])
		t.Setenv("DIE_AFTER", "150")
		if o := solveWith(t, c[0], flags); o.code != 1 || !strings.Contains(o.stderr, "exit status 3") ||
			!strings.Contains(o.stderr, "best so far") {
			t.Fatalf("exit %d: %s", o.code, o.stderr)
		}
		t.Setenv("DIE_AFTER", "")
		write(t, path, read(t, path)+`{"x":[0.12`)
		// Direct search may meet a recorded point twice.
		for _, want := range []int{whole.asked() - 150 + repeats, repeats} {
			if o := solveWith(t, c[0], flags+" -workers 2"); o.stdout != whole.stdout || o.asked() > want ||
				o.asked() < want-3*repeats {
				t.Errorf("%q: %d requests, want %d; got %s, want %s", c, o.asked(), want, o.stdout, whole.stdout)
			}
		}
	}
}

// formatOne is a journal as format 1 has it. Every release must read it.
const formatOne = `{"journal":"minmax","version":1,"settings":{"command":["true"],` +
	`"x-bounds":"0:2","y-bounds":"-Inf:+Inf","x0":"","y0":"3",` +
	`"method":"global","budget":1,"seed":1,"noisy":false,"forcing":0.001}}
{"x":[1],"y":[3],"seed":1,"value":42.5}
`

func TestJournalFormatsAndRefusals(t *testing.T) {
	path := filepath.Join(t.TempDir(), "journal")
	for text, want := range map[string]string{
		formatOne: `"value":42.5`,
		strings.Replace(formatOne, `"seed":1,"n`, `"seed":2,"n`, 1): "reused, though seed was 2, and is now 1",
		strings.Replace(formatOne, `"0:2"`, `"0:3"`, 1):             `other settings: x-bounds was "0:3"`,
		strings.Replace(formatOne, `"version":1`, `"version":7`, 1): "format 7",
		strings.Replace(formatOne, "\n", "\n???\n", 1):              "line 2 is damaged",
		"my thesis": "not a journal",
	} {
		write(t, path, text)
		o := minmax(t.Context(), t, "-x-bounds", "0.0:2", "-y0", "3", "-budget", "1", "-journal", path, "true")
		if !strings.Contains(o.stdout+o.stderr, want) || read(t, path) != text {
			t.Errorf("want %q and the file unchanged; got %s%s", want, o.stdout, o.stderr)
		}
	}
}

// The command is the one in the manual, and the answer that of the example in Go.
func TestDamperInPython(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("python3 is not installed")
	}
	t.Chdir("../..")
	_, command, _ := strings.Cut(read(t, "docs/your-objective.md"), "\ngo run ./cmd/minmax -x-bounds")
	command, _, _ = strings.Cut("-x-bounds"+command, "\n")
	o := minmax(t.Context(), t, strings.Fields(command)...)
	if o.code != 0 || fmt.Sprintf("%.3f %.2f", o.X, *o.Value) != "[0.932 0.153] 8.73" {
		t.Errorf("exit %d: %s%s", o.code, o.stdout, o.stderr)
	}
}
