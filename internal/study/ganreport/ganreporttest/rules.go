// Package ganreporttest holds the doctored tables for the claims that both GAN experiments make.
package ganreporttest

import (
	"strings"

	"github.com/dsminmax/dsminmax/internal/harness/harnesstest"
)

type (
	row     = harnesstest.Row
	doctors = []harnesstest.Doctor
)

var when = harnesstest.If

// modes sets the share of its target's modes that every run covers.
func modes(share float64) harnesstest.Doctor {
	return func(r row) {
		all := map[string]float64{"": 7, "ring": 7, "spiral": 40, "grid": 25}
		r.Set("modes", share*all[r.Text("target")])
	}
}

// fall makes both distances fall by so much, give or take a scatter, from the start of each curve to the end
// of its run.
func fall(by, scatter float64) harnesstest.Doctor {
	return func(r row) {
		for _, column := range []string{"hellinger", "mmd"} {
			r.Set(column, when(strings.HasSuffix(r.Table, "runs"), 0.5, 0.5+by+scatter*r.Sign("seed")))
		}
	}
}

func behind(by, scatter float64) harnesstest.Doctor {
	return func(r row) { r.Set("hellinger", when(r.Is("method", "ds"), 0.3+by+scatter*r.Sign("seed"), 0.3)) }
}

// Rules covers ganreport.NoCollapse, DistancesFall and Compare.
var Rules = []harnesstest.Rule{
	{Claim: "reaches every mode", Holds: modes(1), Fails: doctors{modes(0.85)}, Open: modes(0.95)},
	{Claim: "MMD fall", Holds: fall(0.2, 0.01), Fails: doctors{fall(-0.2, 0.01)}, Open: fall(0, 0.1)},
	{Claim: "ends nearer", Holds: behind(-0.02, 0.002), Fails: doctors{behind(0.02, 0.002)}, Open: behind(-0.02, 0.1)},
}
