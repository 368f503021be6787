package main

import (
	"testing"

	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
)

// The peers depend on the benchmarks' names and on the experiments' files, which no compiler checks.
func TestEachBenchmarkOfARunHasAPeerThatRuns(t *testing.T) {
	harnesstest.Python(t, "numpy torch") // skips the test if they are missing
	t.Chdir("..")
	ours, counts, err := path{}.timeGo("Fold/(ds|gda)$|Ring", 1, wholeRuns...)
	if err != nil || len(ours) != 3 {
		t.Fatalf("the benchmarks are %v; %v", ours, err)
	}
	for name := range counts {
		counts[name] = 100 // since only the peers' working matters here
	}
	peers, err := path{}.timePeers(counts)
	if err != nil {
		t.Fatal(err)
	}
	for name := range ours {
		if len(peers[name]) == 0 {
			t.Errorf("%s has no peer", name)
		}
	}
}
