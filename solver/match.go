package solver

import (
	"cmp"
	"context"
	"fmt"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

// match is the bookkeeping of Algorithm 2.
type match struct {
	settings       GameSettings
	oracle         *oracle
	min, max       *player
	zeroSum        bool
	fitsAxes       bool
	xUnits, yUnits units
	seeds          *rng.Source
	samples        uint64 // the seed that PerEpoch shares
	state          State
	course         course
	lastMaxStep    float64
	anchor         [2][]float64 // x and y at the last leap
	guide          *guide       // or nil in Algorithm 2
	idle           int          // epochs in a row in which no trial point differed from the current one
}

const (
	// mostMaxPolls ends a search for y that has no limit of its own and does not converge.
	mostMaxPolls = 1000
	// mostIdle is the epochs without an evaluation after which bounds or rounding hold both players for good.
	mostIdle = 100
)

func newMatch(ctx context.Context, game Game, x0, y0 []float64, s GameSettings) (*match, error) {
	fitsAxes, rescales := s.fitsAxes(game), s.rescales(game)
	if fitsAxes || s.Variant != 0 {
		s.Min.Iterations, s.Max.Iterations = cmp.Or(s.Min.Iterations, 1), cmp.Or(s.Max.Iterations, 1)
		s.KeepMaxStep = true
	}
	s.Max.Iterations = cmp.Or(s.Max.Iterations, mostMaxPolls)
	helpMin, helpMax := s.help(game, len(x0), len(y0))
	minSearch, minErr := s.Min.resolve("Min", len(x0))
	maxSearch, maxErr := s.Max.resolve("Max", len(y0))
	o, oracleErr := newOracle(ctx, s.Budget, s.Workers, s.Epochs)
	if err := cmp.Or(game.check(x0, y0), minErr, maxErr, oracleErr,
		minSearch.checkSupply("Min", game.XPolls), maxSearch.checkSupply("Max", game.YPolls)); err != nil {
		return nil, err
	}
	known := s.Variant >= 0 && s.Variant <= Optimistic
	if err := cmp.Or(require(s.Epochs >= 0, "Epochs", s.Epochs, "zero or more"),
		require(known, "Variant", s.Variant, "Momentum, Optimistic, or zero for Algorithm 2")); err != nil {
		return nil, fmt.Errorf("solver: %w", err)
	}
	if err := o.track(game, x0, y0); err != nil {
		return nil, err
	}
	m := &match{settings: s, oracle: o, zeroSum: game.MinLoss == nil, fitsAxes: fitsAxes, seeds: rng.New(s.Seed)}
	if rescales {
		m.xUnits, m.yUnits = unitsOf(game.XBounds, len(x0)), unitsOf(game.YBounds, len(y0))
		game, x0, y0 = game.in(m.xUnits, m.yUnits), m.xUnits.inner(x0), m.yUnits.inner(y0)
	}
	m.min = newPlayer(o, game.forMin(), minSearch, side{x0, game.XBounds, game.XPolls}, m.seeds.Uint64())
	m.max = newPlayer(o, game, maxSearch, side{y0, game.YBounds, game.YPolls}, m.seeds.Uint64())
	m.min.keepAxes(helpMin)
	m.max.keepAxes(helpMax)
	m.max.maximise, m.min.started = true, m.zeroSum
	m.min.adaptive.contested = m.min.adaptive.on && m.zeroSum
	m.min.other, m.max.other = m.max.x, m.min.x
	m.min.samples.epoch, m.max.samples.epoch = &m.samples, &m.samples
	if fitsAxes {
		m.min.fitAxes()
		m.max.fitAxes()
	}
	if fitsAxes && game.noisy() {
		o.reserveFresh()
	}
	if s.Variant != 0 {
		m.guide = newGuide(m)
	}
	m.course.unit = max(size(x0, y0), m.min.Step, m.max.Step)
	m.state = State{X: m.min.x, Y: m.max.x, Value: m.min.value, Step: m.min.sigma}
	return m, nil
}

// forMin returns the objective that x sees.
func (g Game) forMin() Game {
	switch {
	case g.MinLoss == nil:
		return g
	case g.noisy():
		return Game{Sample: g.MinLoss}
	}
	return Game{Func: func(x, y []float64) float64 { return g.MinLoss(x, y, 0) }}
}

func (m *match) beginEpoch(t int) {
	m.oracle.trail.noteAll()
	m.samples, m.max.turn.steps = m.seeds.Uint64(), 0
	m.lastMaxStep = m.max.sigma
	if !m.settings.KeepMaxStep {
		m.max.sigma = m.max.Step
	}
	m.aimMax()
	m.max.turn.gained, m.max.turn.longest = 0, 0
	// A step size that collapsed while the opponent stood elsewhere may recover.
	m.max.sigma = max(m.max.sigma, m.max.MinStep)
	m.min.sigma = max(m.min.sigma, m.min.MinStep)
	m.max.capStep(t)
	m.min.capStep(t)
	if m.guide != nil {
		m.guide.followCoupling(m)
		m.guide.beginTurn(m.max)
	}
}

// handOver passes the turn. In a zero-sum game the next player inherits the
// estimate of the current point.
func (m *match) handOver(from, to *player) {
	if m.guide != nil { // what the players poll is not the objective
		m.passGuided(to)
		return
	}
	if from.known || from.estimated {
		m.state.Value = from.signed(from.value)
		from.estimated = false
	}
	to.known = from.known && m.zeroSum
	if to.known {
		to.value = -from.value
		to.samples.seed, to.samples.size = from.samples.seed, from.samples.size
	}
}

func (m *match) passGuided(to *player) {
	if to == m.min {
		m.guide.beginTurn(to)
	} else if value := m.value(m.min.x, m.max.x); portable.Finite(value) {
		m.state.Value = value
	}
}

// endEpoch returns the reason to stop, or zero.
func (m *match) endEpoch(maxStatus, minStatus Status) Status {
	m.idle++
	if m.oracle.used > m.state.Evaluations {
		m.idle = 0
	}
	m.state.Moved = minStatus == Succeeded
	m.state.Step = m.min.sigma
	m.state.Evaluations = m.oracle.used
	if m.oracle.halted() {
		return m.oracle.halt
	}
	m.state.Iterations++
	m.publish()
	m.course.follow(m)
	switch {
	case m.settings.Callback != nil && m.settings.Callback(m.state):
		return Stopped
	case max(m.min.sigma, m.max.turn.longest) > runaway && !(size(m.min.x, m.max.x) < runaway):
		return Diverged
	case minStatus == Converged && m.max.adaptive.enough > 0: // y's next search is a full one
		return 0
	case minStatus == Converged && maxStatus == Converged:
		return Converged
	case minStatus == Converged && m.maxIsStuck(), m.idle == mostIdle:
		return Converged
	}
	return 0
}

func (m *match) finish(status Status) (Result, error) {
	if status == Converged && m.course.lost(size(m.min.x, m.max.x)) {
		status = Diverged
	}
	m.publish()
	stdErr := 0.0
	x, approximates := m.min.poller.(*noisyPoll)
	if approximates {
		stdErr = m.concludeApproximation(x, m.max.poller.(*noisyPoll))
	}
	r, err := m.oracle.finish(m.state, status)
	r.StdErr = stdErr
	if r.Status != Converged {
		r.Circling, r.Diverging = m.course.judge(m.min.MinStep)
		r.Stalled = m.min.stalled()
	}
	r.Circling = r.Circling && !approximates // whose mean settles, however its points wander
	r.Diverging = r.Diverging || r.Status == Diverged
	return r, err
}

// maxIsStuck reports whether another search for y would repeat the last one:
// the same exact objective, start, step size and directions.
func (m *match) maxIsStuck() bool {
	return !m.max.game.noisy() && !m.settings.KeepMaxStep && m.max.Directions <= MinimalBasis && m.max.turn.steps == 0
}
