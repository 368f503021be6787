package archive_test

import (
	"math"
	"slices"
	"testing"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive/archivetest"
)

func sum(x, y []float64) float64 { return x[0] + y[0] }

func at(v float64) []float64 { return []float64{v} }

func TestNoPointIsPaidForTwiceAndTheWorstIsKept(t *testing.T) {
	model := archivetest.Unlimited(sum)
	a := model.Archive()
	a.Add(at(1), at(7), at(100))
	d := a.Design(at(1))
	entries := a.At(d, at(0), at(2), at(2), at(7), at(math.Copysign(0, -1)))
	if model.Used() != 2 || d.Faced != 3 || entries[3].Values[0] != 100 || entries[2].Values[0] != 3 {
		t.Errorf("%d evaluations, and %d cases faced", model.Used(), d.Faced)
	}
	if worst := a.Design(at(1)).Worst[0]; worst.Value != 100 || worst.Y[0] != 7 {
		t.Errorf("the worst case is %v", worst)
	}
}

func TestTheBudgetAndItsReserveAreKept(t *testing.T) {
	model := &archivetest.Model{Func: sum, Budget: 3}
	budget := archive.NewBudget(model, 0)
	a := archive.New(budget, 1)
	d := a.Design(at(0))
	budget.Allow(archive.Unlimited, 1)
	entries := a.At(d, at(1), at(2), at(3), at(4))
	if model.Used() != 2 || !a.Halted() || entries[2].Made || d.Value() != 2 {
		t.Errorf("with one in reserve, %d are used and the value is %v", model.Used(), d.Value())
	}
	budget.Allow(archive.Unlimited, 0)
	a.At(d, at(3), at(4))
	if model.Used() != 3 || d.Value() != 3 {
		t.Errorf("with none, %d are used and the value is %v", model.Used(), d.Value())
	}
}

func TestStandingsHaveOneOrder(t *testing.T) {
	inf := math.Inf(1)
	fromBest := [][][]float64{ // each design's evaluations: a value and a constraint
		{{-5, 0}},
		{{1, -1}, {math.NaN(), 9}},
		{{-9, 0.1}},
		{{-99, -1}, {-99, 0.2}},
		{{3, 0}, {inf, 0}},
		{{4, 0}, {0, inf}},
		{{inf, 0}},
		{{math.NaN(), 0}, {-inf, 0}},
	}
	a := (&archivetest.Model{Limit: sum}).Archive()
	var standings []archive.Standing
	for i, evaluations := range fromBest {
		for j, values := range evaluations {
			a.Add(at(float64(i)), at(float64(j)), values)
		}
		standings = append(standings, a.Design(at(float64(i))).Standing())
		if i > 0 && standings[i-1].Compare(standings[i]) >= 0 {
			t.Errorf("%v is not better than %v", standings[i-1], standings[i])
		}
	}
}

func TestOnlyALargeValueThatRepeatsIsAPenalty(t *testing.T) {
	for _, repeated := range []float64{1000, 6} {
		a := archivetest.Unlimited(nil).Archive()
		for i, value := range []float64{1, 2, 3, repeated, repeated, repeated} {
			a.Add(at(float64(i)), at(float64(i)), at(value))
		}
		a.FindPenalty()
		if found := a.Danger(a.Design(at(4))) != nil; found != (repeated == 1000) || a.Danger(a.Design(at(2))) != nil {
			t.Errorf("%v: taken as a penalty is %t", repeated, found)
		}
	}
}

func TestSpareTasksFillTheBatches(t *testing.T) {
	model := &archivetest.Model{Func: sum, Budget: 100}
	a := model.Archive()
	walk := func(x float64) func() {
		return func() {
			for y := 0.0; !a.Halted(); y++ {
				a.At(a.Design(at(x)), at(y))
			}
		}
	}
	end := a.Lanes.Fill(3, walk(1), walk(2))
	for y := range 4 {
		a.At(a.Design(at(0)), at(float64(y)))
	}
	end()
	if !slices.Equal(model.Batches, []int{3, 3, 3, 3}) {
		t.Errorf("the batches have the sizes %v", model.Batches)
	}
}

func TestFailuresMakeARegionOnlyIfTheyLieTogether(t *testing.T) {
	for name, fails := range map[string]func(step int) bool{
		"together":  func(step int) bool { return step >= 15 },
		"scattered": func(step int) bool { return step%4 == 1 },
	} {
		a := archivetest.Unlimited(nil).Archive()
		for step := range 21 {
			value := 1.0
			if fails(step) {
				value = math.NaN()
			}
			a.Add(at(0), at(float64(step)/20), at(value))
		}
		from, to := a.FailedRegion(a.Design(at(0)), archivetest.Cube(1), archivetest.Cube(1))
		if found := slices.Equal(from, at(0.75)) && slices.Equal(to, at(1)); found != (name == "together") {
			t.Errorf("%s: the region is from %v to %v", name, from, to)
		}
		if name == "scattered" && from != nil {
			t.Errorf("scattered failures cover a region from %v", from)
		}
	}
}

func TestTheSpreadIsTheMedianDistanceFromTheMedian(t *testing.T) {
	a := archivetest.Unlimited(nil).Archive()
	for i, value := range []float64{1, 4, 10, 12, 1e9, math.Inf(1), math.NaN()} {
		a.Add(at(float64(i)), at(0), at(value))
	}
	if got := a.Spreads(); !slices.Equal(got, at(6)) {
		t.Errorf("got %v, want 6", got)
	}
}

func TestTheLatestHazardsAreKeptEachOnce(t *testing.T) {
	a := archivetest.Unlimited(nil).Archive()
	for _, y := range []float64{1, 2, 3, 1} {
		a.AddHazard(at(y))
	}
	if got := slices.Concat(a.Hazards()...); !slices.Equal(got, []float64{1, 3, 2}) {
		t.Errorf("the hazards are %v", got)
	}
}

// dear is a model whose entries cost ten evaluations each.
type dear struct{ *archivetest.Model }

func (dear) Price() int { return 10 }

func TestABudgetPaysOnlyForWholeEntries(t *testing.T) {
	if left := archive.NewBudget(dear{archivetest.Unlimited(nil)}, 39).Left(); left != 3 {
		t.Errorf("39 evaluations pay for %d entries", left)
	}
}
