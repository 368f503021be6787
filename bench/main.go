// Bench times the Go benchmarks beside NumPy and PyTorch, on one core, and
// prints the ratios. It also prints each kernel's share of the core's peak rate.
// Run it from the top folder, by make bench.
//
// With -against COMMIT it times the experiments beside that commit instead.
package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"maps"
	"math"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
)

// times holds seconds by benchmark, and peerTimes by benchmark and peer.
type (
	times     map[string]float64
	peerTimes map[string]map[string]float64
)

// wholeRuns are the packages whose benchmarks time a run of an experiment.
var wholeRuns = []string{"./internal/game/classifier", "./internal/methods/external", "./internal/study/ganstudy"}

var help = cli.Help{
	Purpose:  "Times the code beside NumPy and PyTorch, or beside another commit.",
	Usage:    "go run ./bench [flags]",
	Examples: [2]string{"go run ./bench", "go run ./bench -against HEAD~1"},
}

func main() {
	log.SetFlags(0)
	f := cli.New("bench")
	against := f.String("against", "", "`commit` to compare with, in place of NumPy and PyTorch")
	err := f.Parse(os.Args[1:], help, os.Stdout)
	if errors.Is(err, flag.ErrHelp) {
		return
	}
	if err == nil {
		err = run(*against)
	}
	if err != nil {
		log.Fatal("bench: ", err)
	}
}

// path is a set of kernels, with the settings that select it for Go and for the peers.
type path struct {
	name       string
	flags, env []string
	dir        string // of the code, if it is not this folder
}

func run(commit string) error {
	paths := []path{{name: kernel.Path()}}
	if kernel.Path() == "AVX-512" {
		paths[0].env = []string{"OPENBLAS_CORETYPE=SkylakeX"} // OpenBLAS may not know a new processor
		paths = append(paths, path{name: "AVX2", env: []string{
			"GODEBUG=cpu.avx512f=off", "OPENBLAS_CORETYPE=Haswell", "ATEN_CPU_CAPABILITY=avx2",
			"NPY_DISABLE_CPU_FEATURES=AVX512F AVX512CD AVX512_SKX AVX512_CLX AVX512_CNL AVX512_ICL",
		}})
	}
	if commit != "" {
		return compare(paths, commit)
	}
	if kernel.Path() != "pure Go" {
		paths = append(paths, path{name: "pure Go", flags: []string{"-tags=purego"}})
	}
	if err := paths[0].showVariants(); err != nil {
		return err
	}
	var first peerTimes
	for i, p := range paths {
		log.Printf("timing %s", p.name)
		packages := []string{"./internal/numeric/nn"}
		if i == 0 {
			packages = append(packages, wholeRuns...)
		}
		ours, counts, err := p.timeGo("Loss|Gradient|Fold|Ring", 3, packages...)
		if err != nil {
			return err
		}
		var own peerTimes
		if p.flags == nil {
			if err := p.showShares(); err != nil {
				return err
			}
			own, err = p.timePeers(counts)
			if err != nil {
				return err
			}
		}
		if i == 0 {
			first = own
		}
		if err := show(p.name, ours, own, paths[0].name, first); err != nil {
			return err
		}
	}
	return nil
}

// against describes the fastest peer on a benchmark, and how many times as fast we are.
func (p peerTimes) against(name string, ours float64) string {
	if len(p[name]) == 0 {
		return "no peer"
	}
	who := slices.MinFunc(slices.Collect(maps.Keys(p[name])), func(a, b string) int {
		return cmp.Compare(p[name][a], p[name][b])
	})
	return fmt.Sprintf("%.2f× (%s %s)", p[name][who]/ours, who, duration(p[name][who]))
}

// show prints a path's times against the peers on the same instructions, and on the best ones.
func show(name string, ours times, own peerTimes, bestName string, best peerTimes) error {
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	names := slices.Concat(slices.Collect(maps.Keys(ours)), slices.Collect(maps.Keys(own)))
	second := name != bestName && own != nil
	fmt.Fprintf(w, "%s\ttime\tagainst peers on %s", name, bestName)
	if second {
		fmt.Fprintf(w, "\tagainst peers on %s", name)
	}
	for _, row := range slices.Compact(slices.Sorted(slices.Values(names))) {
		benchmark, _, _ := strings.Cut(row, ",")
		fmt.Fprintf(w, "\n%s\t%s\t%s", row, duration(ours[benchmark]), best.against(row, ours[benchmark]))
		if second {
			fmt.Fprintf(w, "\t%s", own.against(row, ours[benchmark]))
		}
	}
	fmt.Fprint(w, "\n\n")
	return w.Flush()
}

func duration(seconds float64) string {
	return time.Duration(seconds * 1e9).Round(time.Duration(math.Pow10(int(math.Log10(seconds)+9) - 2))).String()
}

// timeGo returns the best of some runs of each benchmark, and the evaluations or products that they report.
func (p path) timeGo(pattern string, runs int, packages ...string) (times, map[string]int, error) {
	args := []string{
		"test", "-run=^$", "-bench=" + pattern, "-p=1", "-cpu=1", "-count=" + strconv.Itoa(runs), "-benchtime=300ms",
	}
	command := exec.Command("go", slices.Concat(args, p.flags, packages)...)
	command.Dir = p.dir
	command.Env = append(os.Environ(), p.env...)
	out, err := command.CombinedOutput()
	if err != nil {
		return nil, nil, fmt.Errorf("%w\n%s", err, out)
	}
	t, counts := times{}, map[string]int{}
	for line := range strings.Lines(string(out)) {
		fields := strings.Fields(strings.TrimPrefix(line, "Benchmark"))
		for i := 3; i < len(fields); i += 2 {
			switch v, _ := strconv.ParseFloat(fields[i-1], 64); {
			case fields[i] == "evaluations", fields[i] == "products":
				counts[fields[0]] = int(v)
			case fields[i] == "ns/op" && (t[fields[0]] == 0 || v/1e9 < t[fields[0]]):
				t[fields[0]] = v / 1e9
			}
		}
	}
	return t, counts, nil
}

// timePeers runs peers.py, under a Python that has PyTorch if there is one.
func (p path) timePeers(counts map[string]int) (peerTimes, error) {
	for _, modules := range []string{"numpy, torch", "numpy"} {
		for _, python := range []string{os.Getenv("PYTHON"), "python3", "/usr/bin/python3"} {
			if exec.Command(python, "-c", "import "+modules).Run() != nil {
				continue
			}
			request, _ := json.Marshal(counts) // cannot fail
			command := exec.Command(python, "-B", "bench/peers.py")
			command.Stdin = bytes.NewReader(request)
			command.Stderr = os.Stderr
			command.Env = append(os.Environ(), p.env...)
			out, err := command.Output()
			if err != nil {
				return nil, fmt.Errorf("bench/peers.py: %w", err)
			}
			var peers peerTimes
			err = json.Unmarshal(out, &peers)
			return peers, err
		}
		log.Printf("no Python has %s installed, so some ratios are missing; install them, or set PYTHON", modules)
	}
	return nil, nil
}
