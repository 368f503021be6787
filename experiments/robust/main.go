// Robust trains a distributionally robust classifier by direct search and by
// gradient descent-ascent: Section 6.1 of the paper, with Figures 1 and 4.
//
//	go run ./experiments/robust
//	go run ./experiments/robust -data mine.csv -data other.csv
package main

import (
	"io"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/study"
	"github.com/dsminmax/dsminmax/internal/tuning"
)

func main() { command.Main() }

var command = harness.Command{
	Name:     "robust",
	Purpose:  "Trains a robust classifier by direct search and by GDA: the paper's Figures 1 and 4.",
	Example:  "-data mine.csv -label diagnosis",
	Defaults: defaults, Report: write,
}

// Design is Section 6.1. The game itself is in internal/game/classifier.
func (s *settings) Design(seed uint64, log io.Writer) (study.Design, error) {
	// The data is the Wisconsin breast cancer table, under 10-fold cross-validation.
	opened, err := s.Open(log, seed)
	series := func(choices tuning.Choices) (all []study.Series) {
		p := planner{s, opened, choices}
		// The paper leaves some settings open, and a configuration is one choice of them.
		for _, configuration := range s.Configurations() {
			// At each λ, direct search and GDA at each of its rates train the same network from the same weights.
			for _, g := range opened.Games(configuration) {
				all = append(all, p.comparison(g)...)
			}
			// Two usual classifiers show what an error is worth. They are not in the paper.
			all = append(all, p.references(configuration)...)
		}
		// Appendix D.1 says that GDA suffers more from poor initial weights.
		for _, scale := range s.Scales {
			all = append(all, p.poorStarts(scale)...)
		}
		return all
	}
	return study.Design{Data: opened.Data, Tables: tables, Series: series, Tuning: s.OwnTuning(), TunedColumn: "lr"},
		err
}
