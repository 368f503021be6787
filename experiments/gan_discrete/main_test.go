package main

import (
	"testing"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
)

func TestExperiment(t *testing.T) {
	harnesstest.Check(t, func() harness.Experiment { return defaults() }, "method=ds,variant=default,seed=1")
}
