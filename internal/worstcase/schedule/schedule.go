// Package schedule divides a search's budget among its kinds of work. It only counts, and evaluates nothing.
//
// Its numbers are values of the function. Under noise, one value costs several evaluations.
package schedule

import "github.com/dsminmax/dsminmax/internal/worstcase/descent"

// Meter counts a model's evaluations.
type Meter interface {
	// Used is the number so far, and Reach the number that the budget and the time will allow in all.
	Used() int
	Reach() int
	// Price is the evaluations that one value costs.
	Price() int
}

// Shape is what a schedule knows of the problem.
type Shape struct {
	// Variables counts those of both players.
	Variables int
	// Few says that samples can cover y.
	Few bool
	// Constrained says that there are constraints, and Noisy that values are means of samples.
	Constrained, Noisy bool
}

// Work is a kind of work, on which a schedule keeps an account.
type Work int

// The kinds of work.
const (
	SeekingSafety Work = iota
	Polishing
	Restarting
	RestartingByExchange
	kinds
)

// Schedule is the plan of one search.
type Schedule struct {
	meter      Meter
	shape      Shape
	began, end int // in evaluations
	accounts   [kinds]int
}

// New plans the evaluations from now up to a number, or to the meter's reach if that is less.
func New(meter Meter, shape Shape, end int) *Schedule {
	return &Schedule{meter: meter, shape: shape, began: meter.Used(), end: end}
}

// Budget is the values that the search can pay for in all. Under a deadline it is a forecast.
func (s *Schedule) Budget() int { return (min(s.end, s.meter.Reach()) - s.began) / s.meter.Price() }

// Spent is the values that it has paid for.
func (s *Schedule) Spent() int { return (s.meter.Used() - s.began) / s.meter.Price() }

// Charge adds some values to the account of a kind of work.
func (s *Schedule) Charge(work Work, values int) { s.accounts[work] += values }

// Late is the values after which restarts give way to the leader's last digits.
func (s *Schedule) Late() int { return s.Budget() / 5 * 3 }

// GivesUpSafety reports whether the search for a safe design has had its half of the budget.
func (s *Schedule) GivesUpSafety() bool { return s.accounts[SeekingSafety] > s.Budget()/2 }

// Means is what the budget affords an exchange. A search that has no answer to show yet
// gives its first values to quick gains, in case it is stopped.
func (s *Schedule) Means(hasAnswer bool) descent.Means {
	const first, modest, ample = 30, 50, 150 // values for each variable
	switch each := s.Budget() / s.shape.Variables; {
	case each < modest, s.Spent() < first*s.shape.Variables && !hasAnswer:
		return descent.Scarce
	case each < ample:
		return descent.Modest
	}
	return descent.Ample
}

// AlwaysExchanges reports whether exchanges do all descents. With many variables in y,
// each step meets a new worst case, and planes pay only at first.
func (s *Schedule) AlwaysExchanges() bool {
	const small = 70 // values for each variable, which are too few for a polish
	return s.shape.Constrained || s.shape.Few || s.Budget() <= small*s.shape.Variables
}

// Exchanges reports whether an exchange may go on, or should hand over to a polish.
func (s *Schedule) Exchanges() bool {
	const first = 10 // values for each variable
	return s.AlwaysExchanges() || s.Spent() < first*s.shape.Variables
}

// RestartsByExchange reports whether the next restart is an exchange, or else a polish. An exchange
// takes more of the method's own time for each value, so in a long run it has only a share.
func (s *Schedule) RestartsByExchange() bool {
	const first, share = 8000, 5
	hasRoom := s.accounts[RestartingByExchange] <= first+s.accounts[Restarting]/share
	return s.shape.Constrained || s.AlwaysExchanges() && hasRoom
}

// PolishIsDue reports whether to polish the leader or to restart. Where no exchange has done it, coarse
// work comes first. The last digits have a small share while a restart may yet win, until it is late.
func (s *Schedule) PolishIsDue(coarse bool) bool {
	const restartsPerPolish = 3
	if coarse && (!s.shape.Few || s.shape.Noisy) {
		return true
	}
	return s.accounts[Polishing] < s.accounts[Restarting]/restartsPerPolish || s.Spent() >= s.Late()
}
