package harness

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/dsminmax/dsminmax/internal/cli"
	"github.com/dsminmax/dsminmax/internal/game"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/plan"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/chart"
	"github.com/dsminmax/dsminmax/internal/results"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

// toy multiplies numbers. before is called at the start of each run.
type toy struct {
	Seeds, Factor int
	before        func(i int)
}

func (e *toy) Flags(f *cli.Flags) {
	f.Count(&e.Seeds, "seeds", 1, "seeds")
	f.Count(&e.Factor, "factor", 1, "times")
}

func (e *toy) Shrink() { e.Seeds, e.Factor = 2, 1 }

func (*toy) Check() error { return nil }

func (e *toy) Design(uint64, io.Writer) (study.Design, error) {
	keys := []string{"parity", "seed"}
	tables := []plan.Table{
		{Name: "runs", Keys: keys, Columns: []string{"status", "value"}},
		{Name: "curves", Keys: keys, Columns: []string{"step"}},
	}
	return study.Design{Tables: tables, Series: func(tuning.Choices) (all []study.Series) {
		for i := range e.Seeds {
			all = append(all, study.Series{
				Table: "runs", Key: plan.Key{"parity", results.Int(i % 2), "seed", results.Int(i)}, Paper: i%2 == 0,
				Game: &toy{Factor: e.Factor, before: e.before},
			})
		}
		return all
	}}, nil
}

func (e *toy) Play(_ context.Context, _ methods.Solver, run game.Run) (results.Rows, error) {
	i := run.Key.Int("seed")
	e.before(i)
	return results.Rows{"runs": {{results.OK, results.Int(i * e.Factor)}}, "curves": {{"1"}, {"2"}}}, nil
}

func reportToy(in report.Results) report.Report {
	line := chart.Line{X: in.Rows["runs"].Floats("seed"), Y: in.Rows["runs"].Floats("value")}
	figure := chart.Figure{Rows: []chart.Row{{Panels: []chart.Panel{{Marks: []chart.Mark{line}}}, Height: 40}}}
	return report.Report{
		Page: `{{figure "fig"}}`, Title: fmt.Sprint("times ", report.GameOf[toy](in.Series[0]).Factor),
		Figures: []report.Figure{{Name: "fig", Paper: report.Published{Number: 1}, Chart: figure}},
		Score:   report.Measure{Name: "value", Column: "value"},
	}
}

// bench runs the toy in a folder of its own.
type bench struct {
	*testing.T
	ctx    context.Context
	before func(i int)
}

func newBench(t *testing.T) *bench {
	t.Chdir(t.TempDir())
	return &bench{T: t, ctx: t.Context(), before: func(int) {}}
}

// expect runs the toy, and checks its exit code, the runs it computed and a part of its messages.
func (b *bench) expect(args string, code, computed int, message string) {
	b.Helper()
	var count atomic.Int64
	var stdout, stderr bytes.Buffer
	defaults := func() Experiment { return &toy{6, 3, func(i int) { count.Add(1); b.before(i) }} }
	toy := Command{Name: "toy", Defaults: defaults, Report: reportToy}
	got := toy.Run(b.ctx, strings.Fields(args), &stdout, &stderr)
	said := stderr.String() + stdout.String()
	if got != code || (computed >= 0 && int(count.Load()) != computed) || !strings.Contains(said, message) ||
		strings.Contains(said, "goroutine") {
		b.Errorf("%q: exit %d after %d runs, want %d after %d and %q:\n%s",
			args, got, count.Load(), code, computed, message, said)
	}
}

func (b *bench) read(path string) string {
	text, _ := os.ReadFile(path)
	return string(text)
}

func (b *bench) write(path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		b.Fatal(err)
	}
}

const whole = "parity,seed,status,value\n0,0,ok,0\n1,1,ok,3\n0,2,ok,6\n1,3,ok,9\n0,4,ok,12\n1,5,ok,15\n"

func (b *bench) wantWhole(folder string) {
	b.Helper()
	if got := b.read(folder + "/toy/runs.csv"); got != whole {
		b.Errorf("runs.csv in %s is\n%s", folder, got)
	}
}

func TestChangedSettingsLeaveTheFiguresAlone(t *testing.T) {
	b := newBench(t)
	b.expect("-workers 3 -seed 1 -factor 3", 0, 6, "wrote figures/fig.png")
	for _, args := range []string{"-seed 0", "-quick", "-factor 4", "-only seed=1"} {
		b.expect(args, 0, -1, "wrote out/fig.png")
	}
	b.wantWhole("figures")
	b.expect("-seeds 3 -quick", 0, 1, "Quick run")
}

func TestStoredRunsAreReusedOnlyIfTheyFit(t *testing.T) {
	b := newBench(t)
	b.expect("-out o -seeds 4", 0, 4, "")
	b.expect("-out o -factor 5", 0, 6, "")
	b.expect("-out o -seed 2 -seeds 1", 0, 1, "")
	b.expect("-out o", 0, 2, "4 stored")
	b.wantWhole("o")
	b.expect("-out o -fresh", 0, 6, "")
}

func TestDamagedRunsAreRecomputed(t *testing.T) {
	b := newBench(t)
	b.expect("-out o", 0, 6, "")
	files, _ := filepath.Glob("o/.runs/toy/*.run")
	b.write(files[0], "")
	b.write(files[1], strings.Replace(b.read(files[1]), `"ok","`, `"ok","9`, 1))
	b.write(files[2], b.read(files[3]))
	b.expect("-out o", 0, 3, "is damaged")
	b.wantWhole("o")
}

func TestAnInterruptedCommandCarriesOn(t *testing.T) {
	b := newBench(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	b.ctx, b.before = ctx, func(i int) {
		if i == 2 {
			cancel()
		}
	}
	b.expect("-workers 1", 130, 3, "interrupted")
	b.ctx = t.Context()
	b.expect("", 0, 4, "2 stored")
	b.wantWhole("figures")
}

func TestAPanicCostsOneRun(t *testing.T) {
	b := newBench(t)
	b.before = func(i int) { _ = 1 / (i - 4) }
	b.expect("", 1, 6, "parity=0,seed=4 failed: panic")
	if !strings.Contains(b.read("figures/toy/runs.csv"), "0,4,failed,\n1,5,ok") ||
		!strings.Contains(b.read("figures/README.md"), "1 of 6 runs failed") {
		t.Error("the failure is not shown")
	}
	b.before = func(int) {}
	b.expect("", 0, 1, "")
	b.wantWhole("figures")
}

func TestShardsAndOtherCommandsShareAFolder(t *testing.T) {
	b := newBench(t)
	var group sync.WaitGroup
	for i := range 3 {
		group.Go(func() { b.expect(fmt.Sprintf("-out o -shard %d/3", i+1), 0, 2, "2 of 6 runs") })
		group.Go(func() { b.expect("-out p", 0, -1, "") })
	}
	group.Wait()
	b.expect("-out o -shard 0/3", 0, 0, "")
	b.expect("-out o", 0, 0, "")
	b.wantWhole("o")
	b.wantWhole("p")
}

func TestVerifyNamesTheFirstRunThatDiffers(t *testing.T) {
	b := newBench(t)
	t.Setenv("TMPDIR", t.TempDir())
	b.expect("-verify", 1, 0, "nothing to verify")
	b.expect("", 0, 6, "")
	b.expect("-verify", 0, 6, "6 recomputed runs match")
	b.write("figures/toy/runs.csv", strings.Replace(whole, "ok,9", "ok,9.0", 1))
	b.expect("-verify", 1, 6, "runs.csv: the run parity=1,seed=3 differs")
	b.expect("-verify -only seed=3|4", 1, 2, "seed=3 differs")
	b.expect("-verify -only parity!=1", 0, 3, "")
	b.write("figures/toy/runs.csv", strings.TrimSuffix(whole, "1,5,ok,15\n"))
	b.expect("-verify", 1, 6, "seed=5 differs")
	b.write("figures/toy/runs.csv", whole+"0,6,ok,18\n")
	b.expect("-verify", 1, 6, "seed=6 differs")
}

func TestReplotUsesTheSavedSettings(t *testing.T) {
	b := newBench(t)
	b.expect("-replot", 1, 0, "run the experiment first")
	b.expect("-out o -factor 7", 0, 6, "")
	b.write("o/README.md", "mine")
	b.expect("-out o -replot -format svg", 0, 0, "wrote o/fig.svg")
	page := b.read("o/toy/README.md")
	if !strings.Contains(page, "times 7") || !strings.Contains(page, "fig.png") || b.read("o/README.md") != "mine" {
		t.Errorf("the report is %q, and the user's README %q", page, b.read("o/README.md"))
	}
	b.write("o/toy/curves.csv", "parity,seed\n")
	b.expect("-out o -replot", 1, 0, `"step" is missing`)
	b.write("o/toy/manifest.json", `{"FormatVersion": 99}`)
	b.expect("-out o", 1, 0, "newer dsminmax")
}

func TestBadArgumentsAreRefusedBeforeAnyRun(t *testing.T) {
	b := newBench(t)
	b.write("file", "")
	b.expect("-out file/o", 1, 0, "choose another folder")
	b.expect("-only colour=red", 1, 0, "use parity, seed")
	b.expect("-only seed=9", 1, 0, "no run has seed=9")
	b.expect("-only seed=1,parity=0", 1, 0, "drop a condition")
	for _, args := range []string{
		"-seeds 0", "-workers x", "-shard 4/3", "-format gif", "-only seed", "-replot -verify", "stray", "-nope",
	} {
		b.expect(args, 2, 0, "-h lists the flags")
	}
}

func TestBesideComputesOnlyWhatIsSelected(t *testing.T) {
	b := newBench(t)
	b.expect("", 0, 6, "")
	b.expect("-only seed=2 -beside figures -out mine", 0, 1, "")
	b.wantWhole("mine")
	manifest := b.read("mine/toy/manifest.json")
	if !strings.Contains(manifest, `"TakenRuns": 5`) || !strings.Contains(manifest, `"Computed": "seed=2"`) ||
		strings.Contains(b.read("mine/toy/README.md"), "Only") {
		t.Errorf("the manifest is %s", manifest)
	}
	b.expect("-only seed=6 -seeds 8 -beside figures -out more", 0, 1, "1 runs were neither selected nor found")
	b.expect("-only seed=2 -beside figures -seed 2", 1, 0, "the seed is 1 in figures/toy, and 2 here")
	b.expect("-only seed=2 -beside figures -factor 4", 1, 0, "Factor is 3 there and 4 here")
	b.expect("-only seed=1 -beside figures -quick", 1, 0, "a -quick run beside them would mislead")
	b.expect("-only seed=2 -beside nowhere", 1, 0, "name a folder")
	b.expect("-beside figures", 2, 0, "needs -only")
}

func TestPaperWritesOnlyItsFiguresFromTheSameRuns(t *testing.T) {
	b := newBench(t)
	b.expect("-paper", 0, 3, "")
	if b.read("figures/fig.png") == "" || b.read("figures/toy/runs.csv") != "" {
		t.Error("-paper must write the figure, and no table")
	}
	b.expect("", 0, 3, "3 stored")
	b.expect("-paper -only parity=1", 1, 0, "leave out -paper")
	b.expect("-dry-run -fresh", 0, -1, "select 6 runs")
}

func TestUnchangedResultsKeepTheirManifest(t *testing.T) {
	b := newBench(t)
	b.expect("-workers 1", 0, 6, "")
	first := b.read("figures/toy/manifest.json")
	b.expect("-workers 2", 0, 0, "")
	if b.read("figures/toy/manifest.json") != first {
		t.Error("the manifest has changed, though only its timings would")
	}
	b.write("figures/toy/runs.csv", "other results")
	b.expect("-workers 2", 0, 0, "")
	if !strings.Contains(b.read("figures/toy/manifest.json"), `"Workers": 2`) {
		t.Error("new results have kept the old timings")
	}
}

func TestSamplesAreSmallAndReachEveryRun(t *testing.T) {
	b := newBench(t)
	b.expect("", 0, 6, "")
	var mu sync.Mutex
	seen := map[int]bool{}
	b.before = func(i int) { mu.Lock(); seen[i] = true; mu.Unlock() }
	for word := range 20 {
		b.expect(fmt.Sprint("-verify -sample 1:", word), 0, 2, "2 recomputed runs match")
	}
	if len(seen) != 6 {
		t.Errorf("twenty words draw only the runs %v", seen)
	}
	b.expect("-sample 1:a", 2, 0, "add -verify")
}

func TestNothingStaleStaysBesideARedrawnFigureUnmarked(t *testing.T) {
	b := newBench(t)
	b.expect("-out o -format svg", 0, 6, "")
	b.expect("-out o -no-captions -format svg", 0, 0, "")
	page, bare := b.read("o/toy/README.md"), b.read("o/fig_bare.svg")

	b.expect("-out o -paper -seed 2 -factor 5", 0, 3, markOfFigure)
	for _, file := range []string{"o/fig.svg", "o/fig_bare.svg"} {
		if !strings.Contains(b.read(file), "seed is 2") || !strings.Contains(b.read(file), "other runs") {
			t.Errorf("%s is not marked", file)
		}
	}
	if !strings.Contains(b.read("o/toy/README.md"), markOfPage) ||
		!strings.Contains(b.read("o/README.md"), markOfPage) {
		t.Error("the pages are not marked")
	}
	b.expect("-out o", 0, 0, "")
	if b.read("o/toy/README.md") == "" || strings.Contains(b.read("o/toy/README.md")+page, markOfPage) ||
		b.read("o/fig_bare.svg") != bare {
		t.Error("a whole run leaves a mark, or a stale picture")
	}
}

func TestATableWithoutRowsHasNoFile(t *testing.T) {
	b := newBench(t)
	b.expect("-out o", 0, 6, "")
	b.before = func(int) { panic("no curve") }
	b.expect("-out o -fresh", 1, 6, "")
	if _, err := os.Stat("o/toy/curves.csv"); err == nil {
		t.Error("curves.csv is stale, or has only a header")
	}
	b.expect("-out o -replot", 0, 0, "")
}

func TestASmallerRunKeepsACopyOfAFullerOne(t *testing.T) {
	for args, copied := range map[string]bool{"": false, "-seeds 7": false, "-seeds 5": true, "-quick": true} {
		b := newBench(t)
		b.expect("-out o", 0, 6, "")
		b.expect("-out o "+args, 0, -1, "")
		kept, _ := filepath.Glob("o/earlier/*-*")
		if len(kept) > 0 != copied {
			t.Fatalf("%q leaves the copies %q", args, kept)
		}
		if copied {
			b.wantWhole(kept[0])
			b.expect("-replot -out "+kept[0], 0, 0, "")
		}
	}
}

func TestASweepHasARowForEachRunAndSharesIt(t *testing.T) {
	b := newBench(t)
	b.expect("-seeds 2 -sweep factor=2,5 -dry-run", 0, -1, "select 4 runs")
	b.expect("-seeds 2 -sweep factor=2,5", 0, 4, "wrote out/toy/sweep.png")
	const want = "factor,table,parity,seed,status,value\n" +
		"2,runs,0,0,ok,0\n2,runs,1,1,ok,2\n5,runs,0,0,ok,0\n5,runs,1,1,ok,5\n"
	if got := b.read("out/toy/sweep.csv"); got != want {
		t.Errorf("sweep.csv is\n%s", got)
	}
	b.expect("-seeds 2 -factor 5", 0, 0, "")
	for _, sweep := range []string{"workers=1,2", "colour=1,2", "factor=a,b", "factor=0,1", "factor"} {
		b.expect("-sweep "+sweep, 2, 0, "-sweep")
	}
}

func TestReplotCanWriteElsewhereOrOnlyAddAFormat(t *testing.T) {
	b := newBench(t)
	b.expect("", 0, 6, "")
	b.write("figures/fig.png", "tracked")
	b.expect("-replot -out other", 0, 0, "wrote other/fig.png")
	b.expect("-replot -format svg", 0, 0, "wrote figures/fig.svg")
	b.wantWhole("other")
	if b.read("figures/fig.png") != "tracked" {
		t.Error("a tracked file has changed")
	}
}
