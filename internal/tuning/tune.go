package tuning

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/harness"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Seed is the base seed of tuning. It is far from the one that the experiments report.
const Seed = 1001

// Candidate is one choice of settings on one problem.
type Candidate interface {
	// Settings returns them as JSON.
	Settings() string
	// Try makes a run. Runs of one number share their seed and their data.
	Try(ctx context.Context, run int) (Score, error)
	// Scaled returns a copy in which each number that tuning may move is multiplied by the next factor.
	Scaled(next func() float64) Candidate
}

// Problem is the candidates of one method.
type Problem struct {
	Key
	Candidates []Candidate
	// Runs is the number of runs that score a candidate.
	Runs int
	// Earlier counts the runs that have led to the first candidate.
	Earlier int
	// Maximise is set where a higher loss is better, as for an attack.
	Maximise bool
}

// Tuner tries each candidate. With Generations, an evolution strategy then moves the best
// one, and where that ends is one more candidate.
type Tuner struct {
	Generations int
	// Spread is the standard deviation of the logarithm of each setting, in the strategy's trials.
	Spread  float64
	Seed    uint64
	Workers int
	Log     io.Writer
}

// Each generation tries this many mirrored pairs, and moves toward the better ones by their ranks.
const pairs = 6

// TrialsPerGeneration is the number of runs in a generation.
const TrialsPerGeneration = 2 * pairs

// rankDivisor scales the ranks' weights, so that a generation moves about as far as one trial does.
const rankDivisor = 7 * pairs

// Tune returns a row for each candidate.
func (t Tuner) Tune(ctx context.Context, p Problem) ([]Row, error) {
	rows, err := t.score(ctx, p, p.Candidates)
	if err != nil {
		return nil, err
	}
	rows[0].Runs += p.Earlier
	if t.Generations > 0 {
		evolved, err := t.evolve(ctx, p, p.Candidates[p.best(rows, BestLoss)])
		if err != nil {
			return nil, err
		}
		rows = append(rows, evolved)
	}
	best := p.Choose(rows)
	fmt.Fprintf(t.Log, "%s: candidate %d is best, with %v%s\n", p.Key, best.Candidate, best.Loss, best.EdgeNote())
	return rows, nil
}

// Choose marks the best of the candidates' rows for each goal, and returns the one with the best loss.
func (p Problem) Choose(rows []Row) Row {
	for i := range rows {
		rows[i].Candidate = i
		rows[i].AtEdge = strings.Join(atEdge(rows, i), " ")
	}
	rows[p.best(rows, LeastObjective)].Chosen[LeastObjective] = true
	best := &rows[p.best(rows, BestLoss)]
	if p.Runs == 0 { // with no scores, the strategy is trusted
		best = &rows[len(rows)-1]
	}
	best.Chosen[BestLoss] = true
	return *best
}

func (k Key) String() string {
	if k.Lambda == 0 {
		return strings.TrimSuffix(k.Method+", "+k.Problem, ", ")
	}
	return fmt.Sprintf("%s, %s, λ = %v", k.Method, k.Problem, k.Lambda)
}

// compare puts the better of two scores first.
func (p Problem) compare(a, b Score, goal Goal) int {
	if p.Maximise {
		a.Loss, b.Loss = -a.Loss, -b.Loss
	}
	byLoss := cmp.Compare(orWorst(a.Loss), orWorst(b.Loss))
	byObjective := cmp.Compare(orWorst(a.Objective), orWorst(b.Objective))
	if goal == LeastObjective {
		return cmp.Or(byObjective, byLoss)
	}
	return cmp.Or(byLoss, byObjective)
}

func (p Problem) best(rows []Row, goal Goal) (best int) {
	for i, r := range rows {
		if p.compare(r.Score, rows[best].Score, goal) < 0 {
			best = i
		}
	}
	return best
}

// score tries each candidate on the problem's runs.
func (t Tuner) score(ctx context.Context, p Problem, candidates []Candidate) (rows []Row, _ error) {
	scores := make([]Score, len(candidates)*p.Runs)
	errs := make([]error, len(scores))
	harness.InParallel(t.Workers, len(scores), func(i int) {
		scores[i], errs[i] = candidates[i/p.Runs].Try(ctx, i%p.Runs)
	})
	for i, c := range candidates {
		rows = append(rows, p.Row(c, scores[i*p.Runs:][:p.Runs]))
	}
	return rows, cmp.Or(errs...)
}

// Row returns a candidate's mean scores, with the digits that a table keeps.
func (p Problem) Row(c Candidate, scores []Score) Row {
	var losses, objectives []float64
	for _, s := range scores {
		losses, objectives = append(losses, s.Loss), append(objectives, s.Objective)
	}
	mean := func(all []float64) float64 { return results.Parse(results.Short(stats.Mean(all))) }
	return Row{Key: p.Key, Score: Score{mean(losses), mean(objectives)}, Settings: c.Settings(), Runs: len(scores)}
}

// evolve moves a candidate by the evolution strategy, and scores where it ends. The
// row counts the strategy's trials among its runs.
func (t Tuner) evolve(ctx context.Context, p Problem, start Candidate) (Row, error) {
	var mean []float64
	start.Scaled(func() float64 {
		mean = append(mean, 0)
		return 1
	})
	random := rng.New(rng.Derive(t.Seed, "tuning", start.Settings()))
	for g := range t.Generations {
		points := make([][]float64, TrialsPerGeneration)
		for i := range pairs {
			points[2*i], points[2*i+1] = slices.Clone(mean), slices.Clone(mean)
			for j := range mean {
				move := float64(t.Spread * random.Normal())
				points[2*i][j] += move
				points[2*i+1][j] -= move
			}
		}
		ranked, best, err := t.rank(ctx, p, start, points, p.Runs+g*pairs)
		if err != nil {
			return Row{}, err
		}
		fmt.Fprintf(t.Log, "%s: the best trial of generation %d has %.4g\n", p.Key, g+1, best.Loss)
		for rank, i := range ranked { // the weights sum to zero
			portable.AddScaled(mean, (pairs-0.5-float64(rank))/rankDivisor, points[i])
		}
	}
	rows, err := t.score(ctx, p, []Candidate{movedTo(start, mean)})
	rows[0].Runs += TrialsPerGeneration * t.Generations
	return rows[0], err
}

// rank tries each point once, and orders them from best to worst. A mirrored pair shares its run's number.
func (t Tuner) rank(
	ctx context.Context, p Problem, start Candidate, points [][]float64, firstRun int,
) (order []int, best Score, _ error) {
	scores := make([]Score, len(points))
	errs := make([]error, len(points))
	harness.InParallel(t.Workers, len(points), func(i int) {
		scores[i], errs[i] = movedTo(start, points[i]).Try(ctx, firstRun+i/2)
	})
	for i := range points {
		order = append(order, i)
	}
	slices.SortStableFunc(order, func(a, b int) int { return p.compare(scores[a], scores[b], BestLoss) })
	return order, scores[order[0]], cmp.Or(errs...)
}

// movedTo multiplies each setting by the exponential of its entry in a point.
func movedTo(start Candidate, point []float64) Candidate {
	return start.Scaled(func() float64 {
		factor := portable.Exp(point[0])
		point = point[1:]
		return factor
	})
}
