package runner

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/dsminmax/dsminmax/internal/progress"
	"github.com/dsminmax/dsminmax/internal/results"
)

func TestReleasedStoredRunsOpen(t *testing.T) {
	paths, _ := filepath.Glob("../migrate/testdata/*/stored.run")
	for _, path := range paths {
		file, _ := os.ReadFile(path)
		r, ok := unseal(file)
		rows := slices.Concat(r.Rows["runs"], r.Rows["noisy"])
		if !ok || len(rows) != 1 || rows[0][0] != results.OK {
			t.Errorf("%s gives %+v", path, r)
		}
	}
	if len(paths) == 0 {
		t.Error("there is no stored run from a release")
	}
}

// counting returns a task that reports its progress in so many steps, unless it is stopped.
func counting(name string, steps int, done *atomic.Int64) Task {
	do := func(ctx context.Context) (results.Rows, error) {
		for step := 0; step < steps && ctx.Err() == nil; step++ {
			time.Sleep(time.Millisecond)
			progress.Of(ctx)(float64(step+1) / float64(steps))
			done.Add(1)
		}
		return nil, nil
	}
	return Task{Name: name, Kind: "count", Size: 1, Identity: name, Do: do}
}

// A step sleeps for at least a millisecond, so the ten tasks need at least 1,000 seconds on one worker.
func TestAnEstimateComesFromShortProbesOfWhatIsNotStored(t *testing.T) {
	var done atomic.Int64
	r := Runner{Workers: 1, Store: &Store{Dir: t.TempDir()}, Log: io.Discard}
	tasks := []Task{counting("stored", 1, &done)}
	if _, err := r.Do(t.Context(), "runs", tasks); err != nil {
		t.Fatal(err)
	}
	for i := range 10 {
		tasks = append(tasks, counting(results.Int(i), 100_000, &done))
	}
	todo, seconds, err := r.Estimate(t.Context(), tasks)
	if err != nil || todo != 10 || seconds < 1000 || done.Load() > 5000 {
		t.Errorf("%d tasks take %v seconds, after %d steps; %v", todo, seconds, done.Load(), err)
	}
}

// The steps take no time but for two pauses. At their mean pace, the task would take over a minute.
func TestEarlyPausesDoNotInflateAnEstimate(t *testing.T) {
	task := Task{Kind: "pausing", Size: 1, Do: func(ctx context.Context) (results.Rows, error) {
		for step := 1; step <= 1000 && ctx.Err() == nil; step++ {
			if step == 2 || step == 3 {
				time.Sleep(probeTime)
			}
			progress.Of(ctx)(float64(step) / 1000)
		}
		return nil, ctx.Err()
	}}
	if _, work, err := probe(t.Context(), task); err != nil || work > 10 {
		t.Errorf("it is said to take %v seconds; %v", work, err)
	}
}
