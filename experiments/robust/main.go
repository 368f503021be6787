// Robust trains a distributionally robust classifier by direct search and by
// gradient descent-ascent: Section 6.1 of the paper, with Figures 1 and 4.
//
//	go run ./experiments/robust
//	go run ./experiments/robust -data mine.csv -data other.csv
package main

import (
	"io"

	"github.com/dsminmax/dsminmax/internal/harness"
)

func main() { harness.Main(defaults()) }

// Plan is Section 6.1. The game itself is in internal/game/classifier.
func (s *settings) Plan(seed uint64, log io.Writer) ([]harness.Run, error) {
	// The data is the Wisconsin breast cancer table, under 10-fold cross-validation.
	planner, err := s.NewPlanner(seed, log, seed)
	if err != nil {
		return nil, err
	}

	// The paper leaves some settings open, and a protocol is one reading of them.
	var all []series
	for _, protocol := range s.AllProtocols() {
		// At each λ, direct search and GDA at each of its rates train the same network from the same weights.
		for _, lambda := range protocol.Lambdas {
			all = append(all, s.contest(game{Protocol: protocol, Lambda: lambda}, s.Rates)...)
		}
		// Two usual classifiers show what an error is worth. They are not in the paper.
		all = append(all, s.references(protocol)...)
	}

	// Appendix D.1 says that GDA suffers more from poor initial weights.
	for _, protocol := range s.Protocols {
		for _, scale := range s.Scales {
			all = append(all, s.poorStarts(protocol, scale)...)
		}
	}

	runs := make([]harness.Run, len(all))
	for i := 0; i < len(all) && err == nil; i++ {
		runs[i], err = s.plan(planner, all[i])
	}
	return runs, err
}
