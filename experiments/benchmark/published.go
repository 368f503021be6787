package main

// publishedSolver is a published solver's mean regret over 60 runs, at 10⁴ and at 10⁵
// evaluations. The figures are from the result files in the repository
// ALFA-group/reckless-minimax, which goes with arXiv:1805.06322.
type publishedSolver struct {
	name   string
	regret map[string][2]float64
}

const credit = "Reckless and MMDE are not run here: their figures are the published means over 60 runs, " +
	"from ALFA-group/reckless-minimax (arXiv:1805.06322)."

var published = []publishedSolver{
	{"Reckless", map[string][2]float64{
		"L1": {6e-9, 1.2e-15}, "L2": {0.44, 0.059}, "L3": {0.081, 0.0073}, "L4": {0.0017, 0.00065},
		"L5": {6.2e-14, 1.5e-16}, "L6": {3.5, 1.7},
	}},
	{"MMDE", map[string][2]float64{
		"L1": {2.4, 1.9}, "L2": {0.35, 0.33}, "L3": {0.018, 0.021}, "L4": {0.002, 0.0013}, "L5": {0.24, 0.19},
		"L6": {1.8, 0.87},
	}},
}
