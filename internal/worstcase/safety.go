package worstcase

import "github.com/dsminmax/dsminmax/internal/worstcase/schedule"

// seekSafety looks for a safe design. Once the schedule gives that up, unsafe designs compete.
func (s *search) seekSafety() {
	before := s.schedule.Spent()
	d := s.player.SeekSafety()
	if s.archive.Danger(d) == nil || d.Standing().Compare(s.pool.Leader().Standing()) < 0 {
		s.pool.Enter(d).Peaks = s.adversary.Known()
	}
	s.schedule.Charge(schedule.SeekingSafety, max(1, s.schedule.Spent()-before))
	if leader := s.pool.Leader(); s.schedule.GivesUpSafety() && s.archive.Danger(leader.Design) != nil {
		s.archive.AllowUnsafe = true
		// The searches of all contenders were cut short, so only the best is worth another.
		s.pool.KeepOnly(leader)
		leader.Settled, leader.Exchange = false, nil
	}
}
