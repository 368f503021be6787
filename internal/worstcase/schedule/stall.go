package schedule

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
)

// Stall ends a search that has gone without a gain for some evaluations.
type Stall struct {
	limit    int
	record   *archive.Design // the design of the last gain
	gainedAt int
}

// NewStall begins after so many evaluations have been used. A limit of zero never stalls.
func NewStall(limit, used int) *Stall { return &Stall{limit: limit, gainedAt: used} }

// Note is told the leading design after so many evaluations, and the spread of the objective.
func (s *Stall) Note(leader *archive.Design, used int, spread float64) {
	const least = 1e-6 // of the value, or of the spread
	now := leader.Standing()
	now.Amount += float64(least * min(math.Abs(now.Amount), spread))
	if s.record == nil || now.Compare(s.record.Standing()) < 0 {
		s.record, s.gainedAt = leader, used
	}
}

// At is the number of evaluations at which the search stalls, unless it gains before.
func (s *Stall) At() int {
	if s.limit == 0 {
		return archive.Unlimited
	}
	return s.gainedAt + s.limit
}
