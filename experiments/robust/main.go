// Robust trains a distributionally robust classifier by direct search and by
// gradient descent-ascent: Section 6.1 of the paper, with Figures 1 and 4.
//
//	go run ./experiments/robust
//	go run ./experiments/robust -data mine.csv
package main

import (
	"io"
	"slices"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/methods"
)

func main() { harness.Main(defaults()) }

// Plan is Section 6.1. The game itself is in internal/game/classifier.
func (s *settings) Plan(seed uint64, log io.Writer) ([]harness.Run, error) {
	// The data is the Wisconsin breast cancer table, under 10-fold cross-validation.
	examples, err := s.Load(log)
	if err != nil {
		return nil, err
	}
	split, err := s.Split(examples, seed)
	if err != nil {
		return nil, err
	}

	// The paper leaves some settings open, and a protocol is one reading of them.
	var trials []trial
	for _, protocol := range s.AllProtocols() {
		// At each λ, direct search and GDA at each of its rates train the same network from the same weights.
		for _, lambda := range protocol.Lambdas {
			trials = append(trials, s.contest(trial{protocol: protocol, lambda: lambda}, s.Rates)...)
		}
		// Two usual classifiers show what an error is worth. They are not in the paper.
		for _, r := range references {
			trials = append(trials, trial{protocol: protocol, method: r.name})
		}
	}

	// Appendix D.1 says that GDA suffers more from poor initial weights.
	for _, protocol := range s.Protocols {
		for _, scale := range s.Scales {
			poor := trial{protocol: protocol, lambda: protocol.Middle(), scale: scale}
			trials = append(trials, s.contest(poor, everyOther(s.Rates))...)
		}
	}
	return s.runs(seed, examples, split, trials)
}

// contest returns a trial for each method in one game, and for the paper's GDA one at each rate.
func (s *settings) contest(game trial, rates []float64) (trials []trial) {
	for _, method := range s.Methods {
		t := game
		t.method = method
		if method != methods.PaperGDA {
			trials = append(trials, t)
			continue
		}
		for _, t.rate = range rates {
			trials = append(trials, t)
		}
	}
	return trials
}

func everyOther(rates []float64) (kept []float64) {
	for pair := range slices.Chunk(rates, 2) {
		kept = append(kept, pair[0])
	}
	return kept
}
