package worstcase

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/contender"
	"github.com/dsminmax/dsminmax/internal/worstcase/descent"
	"github.com/dsminmax/dsminmax/internal/worstcase/schedule"
)

func (s *search) polishIsDue(c *contender.Contender) bool {
	coarse := c.Polish.Tolerance > archive.Fine*s.scale.Spreads[0]
	return !c.Finished(s.scale) && s.schedule.PolishIsDue(coarse)
}

// polish takes the leader through one more descent: a second exchange where exchanges
// do the work, and after that direct searches, each finer than the last.
func (s *search) polish(c *contender.Contender) {
	before := s.schedule.Spent()
	if s.schedule.AlwaysExchanges() && !c.Renewed {
		s.renewExchange(c)
	} else {
		s.searchDirectly(c)
	}
	s.schedule.Charge(schedule.Polishing, s.schedule.Spent()-before)
}

// renewExchange descends from a contender with no memory of the way there, which may have misled the last steps.
func (s *search) renewExchange(c *contender.Contender) {
	const gain = 1e-5 // of the value, for which the design that it reaches may have a new one in turn
	before := c.Standing()
	c.Exchange, c.Renewed, c.Near = nil, true, true
	s.exchange(c)
	before.Amount -= float64(gain * math.Abs(before.Amount))
	if leader := s.pool.Leader(); leader.Standing().Compare(before) >= 0 {
		leader.Renewed = true
	}
}

func (s *search) searchDirectly(c *contender.Contender) {
	s.adversary.Remember(c.Peaks...)
	if worst := c.Worst[0].Y; worst != nil {
		s.adversary.Remember(s.adversary.Nearby(worst))
	}
	from := s.player.Value(c.X, math.Inf(1), c.Polish.Tolerance)
	if math.IsInf(from.Value, 0) {
		c.Polish.Tolerance *= archive.Coarse
		return
	}
	if s.pool.Leader() != c {
		return
	}
	end, polish := s.player.Polish(c.Polish, from, nil)
	if next := s.archive.Design(end.At); next == c.Design {
		c.Polish = polish
	} else {
		s.enterPolished(s.player, next, polish)
		c.Polish = c.Polish.Afresh(polish.Tolerance) // should its successor lose after all
	}
	s.noteProgress()
}

// enterPolished enters the design at which a player's direct search has ended.
func (s *search) enterPolished(player *descent.Player, d *archive.Design, polish descent.Polish) {
	c := s.pool.EnterSurveyed(d, player.Adversary.Known())
	c.Settled = true
	c.Polish = polish
}
