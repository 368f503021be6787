package schedule

// In this file, need is the values that a check takes at the least.

// CheckCost is a check's need, and a fifth more to choose the design that is checked.
func CheckCost(need int) int { return need + need/5 }

// CheckEffort is the values that a check should take.
func (s *Schedule) CheckEffort(need int) int {
	const share = 30
	return max(need, s.Budget()/share)
}

// CheckIsDue reports whether to check the leader now, beside the check that is in reserve. With
// many variables in y and a small budget, that waits until the leader has been polished.
func (s *Schedule) CheckIsDue(need int, polished bool) bool {
	const checksInBudget, roomy = 10, 400 // the latter in values for each variable
	early := s.shape.Few || s.Budget() >= roomy*s.shape.Variables
	return s.Budget() >= checksInBudget*need && (early || polished)
}

// Reserve is the values that are kept for the conclusion, which may have two designs to check.
func (s *Schedule) Reserve(need int, twoDesigns bool) int {
	const (
		// From this budget on, a check is kept back. It is a little below the promised
		// 300, of which a caller may have spent a few.
		leastForCheck = 280
		// A smaller budget keeps one back only if twice as much is left for the search.
		checksInSmall = 3
		// A conclusion has a share of a large budget, but no more than its checks can use.
		share, shareWithoutCheck, mostPerVariable = 20, 30, 1000
	)
	budget := s.Budget()
	switch {
	case budget < min(leastForCheck, checksInSmall*need) || budget < CheckCost(need):
		return budget / shareWithoutCheck
	case twoDesigns && budget > checksInSmall*need:
		return max(need+CheckCost(need), budget/share)
	}
	return max(CheckCost(need), min(budget/share, mostPerVariable*s.shape.Variables))
}
