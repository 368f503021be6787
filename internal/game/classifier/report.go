package classifier

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report"
	"github.com/dsminmax/dsminmax/internal/report/results"
	"github.com/dsminmax/dsminmax/internal/report/stats"
)

// The sections of the paper that make claims about the classifier.
const (
	Experiment = "Section 6.1"
	Setup      = "Appendix D.1"
)

// Margin is the least difference in test error that would matter.
const Margin = 0.01

// ExchangeNote explains an axis of cost.
var ExchangeNote = fmt.Sprintf("Cost counts values of the game. One player's gradient counts as %d values, "+
	"as back-propagation takes about that much more arithmetic. "+
	"A value counts in full even where only one pᵢ or one unit has moved, which our code computes much faster. ",
	methods.GradientCost)

// OneClass reports whether there are runs, and each predicts one class for its whole test fold.
func OneClass(runs results.Table) bool {
	negative := runs.Floats("error_negative")
	for i, positive := range runs.Floats("error_positive") {
		if min(positive, negative[i]) != 0 || max(positive, negative[i]) != 1 {
			return false
		}
	}
	return runs.Len() > 0
}

// Unfit says why some runs can bear no verdict or ranking, or returns "" if they can.
func Unfit(runs results.Table) string {
	diverged := Diverged(runs)
	switch {
	case runs.Len() == 0:
		return ""
	case diverged == runs.Len():
		return "diverged in every run"
	case !OneClass(runs.Without("status", harness.Diverged)):
		return ""
	case diverged > 0:
		return "diverged or predicts one class in every run"
	}
	return "predicts one class in every run"
}

// NoVerdict says in plain words why some contenders cannot be compared, or returns "" if they can.
func NoVerdict(where string, contenders ...Contender) string {
	var reasons []string
	for _, c := range contenders {
		if reason := Unfit(c.Runs); reason != "" {
			reasons = append(reasons, c.Name+" "+reason)
		}
	}
	if len(reasons) == 0 {
		return ""
	}
	return "No verdict for " + where + ": " + strings.Join(reasons, ", and ") + "."
}

// Shared returns the rows of a whose values in some columns, such as the fold, are in b too.
func Shared(a, b results.Table, columns ...string) results.Table {
	present := map[string]bool{}
	for _, key := range b.Keys(columns...) {
		present[key] = true
	}
	keys := a.Keys(columns...)
	return a.Keep(func(row int) bool { return present[keys[row]] })
}

// Diverged counts the runs that diverged.
func Diverged(runs results.Table) int { return runs.Where("status", harness.Diverged).Len() }

// Mean is the mean of a column.
func Mean(runs results.Table, column string) float64 { return stats.Mean(runs.Floats(column)) }

// Percent writes the mean of a column as a percentage.
func Percent(runs results.Table, column string) string {
	if mean := Mean(runs, column); !math.IsNaN(mean) {
		return report.Fixed(100*mean, 1) + "%"
	}
	return "-"
}

// Contender is the runs of one method with one setting.
type Contender struct {
	Name string
	Runs results.Table
}

// EarlyStopping says which contenders of one game lose nothing by not
// solving it: they err no more than the one with the least objective, though
// their own objective is over twice as high. It returns "" if none does. Only
// contenders count that have never diverged, and that tell the classes apart. The columns name a fold.
func EarlyStopping(where string, contenders []Contender, columns ...string) string {
	contenders = slices.DeleteFunc(slices.Clone(contenders), func(c Contender) bool {
		return math.IsNaN(Mean(c.Runs, "objective")) || Diverged(c.Runs) > 0 || Unfit(c.Runs) != ""
	})
	if len(contenders) == 0 {
		return ""
	}
	for i := range contenders { // each is judged on the folds that all have run
		for _, other := range contenders {
			contenders[i].Runs = Shared(contenders[i].Runs, other.Runs, columns...)
		}
	}
	best := slices.MinFunc(contenders, func(a, b Contender) int {
		return cmp.Compare(Mean(a.Runs, "objective"), Mean(b.Runs, "objective"))
	})
	describe := func(c Contender) string {
		return fmt.Sprintf("%s (error %.3f, objective %.2g)", c.Name, Mean(c.Runs, "error"), Mean(c.Runs, "objective"))
	}
	var early []string
	for _, c := range contenders {
		if Mean(c.Runs, "error") <= Mean(best.Runs, "error") &&
			Mean(c.Runs, "objective") > 2*Mean(best.Runs, "objective") {
			early = append(early, describe(c))
		}
	}
	if len(early) == 0 {
		return ""
	}
	return fmt.Sprintf("Under %s, the least mean objective is that of %s. These err no more, though theirs is "+
		"over twice as high: %s.",
		where, describe(best), strings.Join(early, "; "))
}

// GameHeader names the cells of GameCells.
var GameHeader = []string{"objective", "‖∇θ‖", "‖∇p‖", "negative pᵢ", "p from its maximiser"}

// GameNote explains those cells.
const GameNote = "The objective is the maximum over p at the last weights, on the training fold. " +
	"The two gradients' norms are zero at a first-order Nash equilibrium. " +
	"A negative pᵢ rewards a wrong prediction. The distance of p is relative to the norm of its maximiser."

// GameCells sums up how far some runs are from solving the game.
func GameCells(runs results.Table) []string {
	mean := func(column string) string { return report.Digits(Mean(runs, column), 3) }
	return []string{
		mean("objective"), mean("gradient_theta"), mean("gradient_p"), Percent(runs, "negative_p"),
		Percent(runs, "distance_p"),
	}
}
