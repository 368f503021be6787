package poisoning

import (
	_ "embed"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/report/results"
)

// tuning is what "go run ./cmd/tune poisoning" found on synthetic tables.
//
//go:embed tuning.csv
var tuning []byte

// Tuning returns the committed tuning table, which has a row for each candidate.
func Tuning() results.Table {
	table, err := results.Decode(tuning, []string{"method", "candidate", "chosen", "loss", "settings"})
	if err != nil {
		panic(err) // the file is compiled in
	}
	return table
}

// Choose returns a method's tuned settings, or its first candidate if it has none.
func Choose(method string) (settings methods.Solver, tuned bool, err error) {
	own := Tuning().Where("method", method, "chosen", "yes")
	if own.Len() == 0 {
		return Candidates(method)[0], false, nil
	}
	settings, err = methods.Named(method).Decode([]byte(own.Strings("settings")[0]))
	return settings, true, err
}

// Candidates returns the settings that tuning chooses from. Each of the usual methods
// has three lengths of δ's steps, each with two efforts for θ. Any other has its own list.
func Candidates(method string) (all []methods.Solver) {
	for _, length := range []float64{1, 3, 1.0 / 3} {
		for _, effort := range []int{1, 3} {
			candidate := candidate(method, length, effort)
			if candidate == nil {
				return methods.Named(method).Candidates(methods.Traits{})
			}
			all = append(all, candidate)
		}
	}
	return all
}

func candidate(method string, length float64, effort int) methods.Solver {
	switch method {
	case "ds":
		return &methods.DirectSearch{
			Min: methods.Search{Step: length / 6, Forcing: 1e-6, Pairs: 2, Polls: 3},
			Max: methods.Search{Step: 0.5, Forcing: 1e-6, Pairs: 2, Polls: 3 * effort},
		}
	case "ds-metric":
		return &methods.MetricSearch{MaxMetric: true, DirectSearch: methods.DirectSearch{
			Min: methods.Search{Step: length / 30, Forcing: 1e-6, Pairs: 8, Polls: 3},
			Max: methods.Search{Step: 0.5, Forcing: 1e-6, Pairs: 8, Polls: 2 * effort},
		}}
	case "zo-gda":
		steps := methods.Steps{
			Min: methods.Update{Rate: length}, Max: methods.Update{Rate: 0.05 * float64(effort)}, Alternating: true,
		}
		return &methods.ZerothOrder{Steps: steps, Radius: 1e-2, MinPairs: 5, MaxPairs: 5}
	case "gda":
		steps := methods.Steps{
			Min: methods.Update{Rate: length}, Max: methods.Update{Rate: 0.1 * float64(effort)}, Alternating: true,
		}
		return &methods.GDA{Steps: steps}
	}
	return nil
}
