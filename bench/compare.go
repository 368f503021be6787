package main

import (
	"cmp"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"text/tabwriter"
)

// ganRuns selects one whole run of direct search on each target, after the name of its experiment.
var ganRuns = [][2]string{
	{"gan_continuous", "target=ring"}, {"gan_continuous", "target=spiral"}, {"gan_continuous", "target=grid"},
	{"gan_discrete", "variant=default"},
}

// timeRun returns the CPU seconds of such a run, by the code in a folder.
func timeRun(dir, scratch string, run [2]string) (float64, error) {
	program := filepath.Join(scratch, "experiment")
	build := exec.Command("go", "build", "-o", program, "./experiments/"+run[0])
	build.Dir = dir
	train := exec.Command(program, "-out", filepath.Join(scratch, "results"), "-fresh", "-workers", "1",
		"-paper", "-shard", "1/1", "-only", "method=ds,seed=0,"+run[1])
	for _, command := range []*exec.Cmd{build, train} {
		if out, err := command.CombinedOutput(); err != nil {
			return 0, fmt.Errorf("%w\n%s", err, out)
		}
	}
	return (train.ProcessState.UserTime() + train.ProcessState.SystemTime()).Seconds(), nil
}

// compare times an evaluation of the classifier by each of the paper's methods, and those runs, here and
// at another commit. The two take turns, so that a busy spell slows both.
func compare(paths []path, commit string) (err error) {
	other, err := os.MkdirTemp("", "dsminmax-bench-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(other)) }()
	for _, args := range [][]string{
		{"clone", "--quiet", "--no-checkout", ".", other}, {"-C", other, "checkout", "--quiet", commit, "--"},
	} {
		if out, err := exec.Command("git", args...).CombinedOutput(); err != nil {
			return fmt.Errorf("cannot check out %q: %w; name a commit of this repository\n%s", commit, err, out)
		}
	}
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "kernels\tone evaluation, or one run\tat %s\there\tratio\n", commit)
	for _, p := range paths {
		best := map[string]times{other: {}, "": {}}
		for range 3 {
			for _, p.dir = range []string{other, ""} {
				log.Printf("timing %s in %s", p.name, cmp.Or(p.dir, "this folder"))
				// The benchmarks are in other packages at other commits.
				seconds, counts, err := p.timeGo("Fold", 1, "./internal/...", "./experiments/robust")
				if err != nil {
					return err
				}
				for name, s := range seconds {
					each := s / float64(counts[name])
					best[p.dir][name] = min(cmp.Or(best[p.dir][name], each), each)
				}
			}
		}
		for _, name := range []string{"Fold/ds", "Fold/gda"} {
			then, now := best[other][name], best[""][name]
			fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%.2f×\n", p.name, name, duration(then), duration(now), then/now)
		}
	}
	for _, run := range ganRuns {
		then, thenErr := timeRun(other, other, run)
		now, nowErr := timeRun("", other, run)
		if err := cmp.Or(thenErr, nowErr); err != nil {
			return err
		}
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%.2f×\n", paths[0].name, run[1], duration(then), duration(now), then/now)
	}
	return w.Flush()
}
