package schedule

import (
	"math"
	"testing"

	"github.com/dsminmax/dsminmax/internal/worstcase/archive"
	"github.com/dsminmax/dsminmax/internal/worstcase/archive/archivetest"
	"github.com/dsminmax/dsminmax/internal/worstcase/descent"
)

type meter struct{ used, reach, price int }

func (m *meter) Used() int  { return m.used }
func (m *meter) Reach() int { return m.reach }
func (m *meter) Price() int { return m.price }

func plan(shape Shape, budget int) (*Schedule, *meter) {
	m := &meter{reach: budget, price: 1}
	return New(m, shape, archive.Unlimited), m
}

var small = Shape{Variables: 4, Few: true}

func TestABudgetCountsValuesFromItsBeginningToTheNearerEnd(t *testing.T) {
	m := &meter{used: 100, reach: 1000, price: 10}
	s := New(m, small, 600)
	m.used = 300
	if s.Budget() != 50 || s.Spent() != 20 {
		t.Errorf("%d of %d values are spent, want 20 of 50", s.Spent(), s.Budget())
	}
	m.reach = 400 // a deadline has come nearer
	if s.Budget() != 30 {
		t.Errorf("the budget is %d, want 30", s.Budget())
	}
}

// The manual promises a check from a budget of 300 on. Less than that must leave most of it to the search.
func TestTheReserveHasRoomForACheck(t *testing.T) {
	for _, need := range []int{64, 108, 140} {
		for budget := 1; budget < 100_000; budget += 1 + budget/10 {
			s, _ := plan(small, budget)
			one, two := s.Reserve(need, false), s.Reserve(need, true)
			if budget >= 300 && one < need || budget < 250 && 2*one > budget || one > two || two > budget {
				t.Errorf("of %d, it keeps %d and %d for checks that need %d", budget, one, two, need)
			}
			if budget > 3*need && two < 2*need {
				t.Errorf("of %d, it keeps %d for two checks that need %d each", budget, two, need)
			}
		}
	}
}

func TestMeansGrowWithTheBudgetOnceThereIsAnAnswerToShow(t *testing.T) {
	for budget, want := range map[int]descent.Means{100: descent.Scarce, 400: descent.Modest, 4000: descent.Ample} {
		s, m := plan(small, budget)
		atFirst, resumed := s.Means(false), s.Means(true)
		m.used = budget / 2
		if atFirst != descent.Scarce || resumed != want || s.Means(false) != want {
			t.Errorf("with %d, the means are %d, %d and %d", budget, atFirst, resumed, s.Means(false))
		}
	}
}

func TestExchangesHandOverOnlyWhereEachStepMeetsANewCase(t *testing.T) {
	for _, c := range []struct {
		shape  Shape
		budget int
		goesOn bool
	}{
		{small, 10_000, true},
		{Shape{Variables: 10}, 10_000, false},
		{Shape{Variables: 10}, 500, true},
		{Shape{Variables: 10, Constrained: true}, 10_000, true},
	} {
		s, m := plan(c.shape, c.budget)
		atFirst := s.Exchanges()
		m.used = c.budget / 2
		if !atFirst || s.Exchanges() != c.goesOn || s.RestartsByExchange() != c.goesOn {
			t.Errorf("%+v is scheduled wrongly", c)
		}
	}
}

func TestTheLastDigitsGetAQuarterUntilItIsLate(t *testing.T) {
	s, m := plan(small, 10_000)
	polished := 0
	for ; m.used < s.Late(); m.used += 10 {
		if s.PolishIsDue(false) {
			s.Charge(Polishing, 10)
			polished += 10
		} else {
			s.Charge(Restarting, 10)
		}
	}
	s.Charge(Polishing, 1000)
	if share := float64(polished) / float64(m.used); math.Abs(share-0.25) > 0.01 || !s.PolishIsDue(false) {
		t.Errorf("they get %v, and then are due: %t", share, s.PolishIsDue(false))
	}
}

func TestSafetyIsGivenUpAfterHalfTheBudget(t *testing.T) {
	s, _ := plan(small, 100)
	s.Charge(SeekingSafety, 50)
	s.Charge(Restarting, 10)
	atHalf := s.GivesUpSafety()
	s.Charge(SeekingSafety, 1)
	if atHalf || !s.GivesUpSafety() {
		t.Errorf("it gives up at half: %t, and after it: %t", atHalf, s.GivesUpSafety())
	}
}

func TestAnEarlyCheckNeedsABudgetOfManyChecks(t *testing.T) {
	const need = 100
	tight, _ := plan(small, 5*need)
	roomy, _ := plan(small, 20*need)
	wide, _ := plan(Shape{Variables: 20}, 20*need)
	if tight.CheckIsDue(need, true) || !roomy.CheckIsDue(need, false) {
		t.Error("with few variables, checks are due at the wrong budget")
	}
	if wide.CheckIsDue(need, false) || !wide.CheckIsDue(need, true) {
		t.Error("with many variables, a check does not wait for a polish")
	}
}

func TestOnlyARealGainPutsOffAStall(t *testing.T) {
	a := archivetest.Unlimited(nil).Archive()
	s := NewStall(50, 0)
	for i, c := range []struct {
		value float64
		want  int
	}{{5, 50}, {4, 60}, {4 - 1e-9, 60}, {4.5, 60}, {3.99, 90}} {
		x := []float64{float64(i)}
		a.Add(x, x, []float64{c.value})
		s.Note(a.Design(x), 10*i, 1)
		if s.At() != c.want {
			t.Errorf("after %v it stalls at %d, want %d", c.value, s.At(), c.want)
		}
	}
	if at := NewStall(0, 7).At(); at != archive.Unlimited {
		t.Errorf("without a limit it stalls at %d", at)
	}
}

func TestInALongRunAFifthOfTheRestartsAreExchanges(t *testing.T) {
	const budget = 10_000_000
	s, _ := plan(small, budget)
	exchanged := 0
	for range budget / 100 {
		if s.RestartsByExchange() {
			s.Charge(RestartingByExchange, 100)
			exchanged += 100
		}
		s.Charge(Restarting, 100)
	}
	if share := float64(exchanged) / budget; math.Abs(share-0.2) > 0.01 {
		t.Errorf("they have the share %v", share)
	}
}
