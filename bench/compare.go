package main

import (
	"cmp"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"text/tabwriter"
)

// compare times an evaluation of the classifier by each of the paper's methods, and of direct search
// on the ring, here and at another commit. The two take turns, so that a busy spell slows both.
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
	fmt.Fprintf(w, "kernels\tone evaluation of\tat %s\there\tratio\n", commit)
	for _, p := range paths {
		best := map[string]times{other: {}, "": {}}
		for range 3 {
			for _, p.dir = range []string{other, ""} {
				log.Printf("timing %s in %s", p.name, cmp.Or(p.dir, "this folder"))
				// The benchmarks are in other packages at other commits.
				seconds, counts, err := p.timeGo("Fold|Ring", 1, "./internal/...", "./experiments/robust")
				if err != nil {
					return err
				}
				for name, s := range seconds {
					each := s / float64(counts[name])
					best[p.dir][name] = min(cmp.Or(best[p.dir][name], each), each)
				}
			}
		}
		for _, name := range []string{"Fold/ds", "Fold/gda", "Ring"} {
			then, now := best[other][name], best[""][name]
			fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%.2f×\n", p.name, name, duration(then), duration(now), then/now)
		}
	}
	return w.Flush()
}
