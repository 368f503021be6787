package progress

import (
	"cmp"
	"io"
	"testing"

	"github.com/dsminmax/dsminmax/cmd/minmax/internal/journal"
	"github.com/dsminmax/dsminmax/cmd/minmax/internal/simulator"
)

func TestACommandThatNearlyAlwaysFailsIsGivenUp(t *testing.T) {
	for every, want := range map[int]bool{2: false, 100: true} {
		log := New(io.Discard, 1000)
		var err error
		for i := range 200 {
			e := journal.Entry{Request: simulator.Request{X: []float64{float64(i)}}}
			if i%every != 0 {
				e.Fault = "crash"
			}
			err = cmp.Or(err, log.WatchFaults(e))
		}
		if (err != nil) != want {
			t.Errorf("if one point in %d works, the error is %v", every, err)
		}
	}
}
