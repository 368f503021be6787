package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/results"
)

// Comparison sets a measured quantity against a bound. It gives the numbers, the
// verdict and the wording of its rule, so that they cannot disagree.
type Comparison struct {
	// Quantity names what is measured, as it stands within a sentence.
	Quantity string
	Side     Side
	Bound    float64
	// Margin is the least distance from the bound that would matter. An interval that
	// takes in the bound refutes the claim if it rules out so large a distance.
	Margin float64
	// Ratio says that the cases hold logarithms, which are shown and bounded as ratios.
	Ratio bool
	// Routine marks a check that a summary need not mention if it holds.
	Routine bool
	Cases   []Case
}

// Side is where a claim puts a quantity.
type Side string

// Above and Below are judged by a 95% interval, and AtLeast and AtMost by a single number.
const (
	Above   Side = "above"
	Below   Side = "below"
	AtLeast Side = "at least"
	AtMost  Side = "at most"
)

// Case is one measurement of a quantity.
type Case struct {
	// Name follows the value in a sentence, as "at λ = 10" does. A lone case needs none.
	Name string
	stats.Interval
}

// Add appends a case.
func (c *Comparison) Add(name string, value stats.Interval) {
	c.Cases = append(c.Cases, Case{name, value})
}

// Count appends a case that has no interval.
func (c *Comparison) Count(name string, value float64) { c.Add(name, stats.Exactly(value)) }

func (c Comparison) exact() bool { return c.Side == AtLeast || c.Side == AtMost }

// sign is 1 if the claim wants the quantity high, and -1 if low.
func (c Comparison) sign() float64 {
	if c.Side == Above || c.Side == AtLeast {
		return 1
	}
	return -1
}

func (c Comparison) shown(i stats.Interval) stats.Interval {
	if c.Ratio {
		return stats.Interval{Mean: portable.Exp(i.Mean), Low: portable.Exp(i.Low), High: portable.Exp(i.High)}
	}
	return i
}

// Judge returns the verdict on one case.
func (c Comparison) Judge(value stats.Interval) Verdict {
	value = c.shown(value)
	low, high := c.sign()*(value.Low-c.Bound), c.sign()*(value.High-c.Bound)
	worst, best := min(low, high), max(low, high)
	switch {
	case worst > 0, c.exact() && worst == 0:
		return Holds
	case best < c.Margin:
		return Fails
	}
	return Inconclusive
}

// Rule says in words what Judge does.
func (c Comparison) Rule() string {
	if c.exact() {
		return fmt.Sprintf("%s must be %s %v.", Capital(c.Quantity), c.Side, c.Bound)
	}
	opposite := Above
	if c.Side == Above {
		opposite = Below
	}
	return fmt.Sprintf("The 95%% interval of %s must lie %s %v. Failing that, one wholly %s %s refutes the claim.",
		c.Quantity, c.Side, c.Bound, opposite, Digits(c.Bound+c.sign()*c.Margin, 6))
}

// Text writes a value of the quantity with its interval.
func (c Comparison) Text(value stats.Interval) string {
	value = c.shown(value)
	write := func(v float64) string { return Fixed(v, 3) }
	if c.Ratio || c.exact() {
		write = func(v float64) string { return Digits(results.Parse(Digits(v, 3)), 6) } // thousands are written out
	}
	switch {
	case math.IsNaN(value.Mean):
		return "no runs"
	case c.exact():
		return write(value.Mean)
	case math.IsNaN(value.Low):
		return write(value.Mean) + " (too few distinct values for an interval)"
	}
	return fmt.Sprintf("%s (%s to %s)", write(value.Mean), write(value.Low), write(value.High))
}

// Interval writes a difference or a mean with its 95% interval.
func Interval(value stats.Interval) string { return Comparison{Side: Above}.Text(value) }

// Verdict is the outcome of a test.
type Verdict string

// The verdicts.
const (
	Holds        Verdict = "holds"
	Fails        Verdict = "does not hold"
	Inconclusive Verdict = "inconclusive"
	// NoVerdict is for a claim that the runs cannot test. Its finding says why.
	NoVerdict Verdict = "no verdict"
)

// Ours is the section of a claim that the paper does not make.
const Ours = "ours"

// Claim is a statement, the rule that tests it, and the outcome.
type Claim struct {
	// Name is how a page refers to the claim.
	Name      string
	Statement string
	// Section is where the paper makes the claim, or Ours.
	Section string
	// Figure is the number of the paper's figure whose outcome the claim bears on, or zero.
	Figure  int
	Verdict Verdict
	// Finding says why there is no verdict.
	Finding string
	// Source names the runs, if they are not those of that figure.
	Source string

	comparisons []Comparison
}

// Untested returns one of the paper's claims that we do not test, for a reason.
func Untested(section, statement, reason string) Claim {
	return Claim{Name: "untested", Section: section, Statement: statement}.Unless(reason)
}

// Judged returns the claim with the verdict of some comparisons. It holds if all their
// cases do, and does not hold if any refutes it.
func (c Claim) Judged(comparisons ...Comparison) Claim {
	c.comparisons = comparisons
	found := map[Verdict]bool{}
	for _, comparison := range comparisons {
		found[Inconclusive] = found[Inconclusive] || len(comparison.Cases) == 0
		for _, one := range comparison.Cases {
			found[comparison.Judge(one.Interval)] = true
		}
	}
	for _, verdict := range []Verdict{Holds, Inconclusive, Fails} {
		if found[verdict] {
			c.Verdict = verdict
		}
	}
	return c
}

// Unless returns the claim with no verdict if there is a reason why the runs cannot test it.
func (c Claim) Unless(reason string) Claim {
	if reason != "" {
		c.Verdict, c.Finding = NoVerdict, reason
	}
	return c
}

// measured reports whether any run bears on the claim.
func (c Claim) measured() bool {
	for _, comparison := range c.comparisons {
		for _, one := range comparison.Cases {
			if !math.IsNaN(one.Mean) {
				return true
			}
		}
	}
	return false
}

// Tally counts cases by their verdicts.
type Tally struct{ Hold, Fail, Inconclusive int }

func (t Tally) plus(u Tally) Tally {
	return Tally{t.Hold + u.Hold, t.Fail + u.Fail, t.Inconclusive + u.Inconclusive}
}

// Cases counts the claim's cases. One without a verdict or without runs has none.
func (c Claim) Cases() (t Tally) {
	if c.Verdict == NoVerdict || !c.measured() {
		return t
	}
	for _, comparison := range c.comparisons {
		for _, one := range comparison.Cases {
			switch comparison.Judge(one.Interval) {
			case Holds:
				t.Hold++
			case Fails:
				t.Fail++
			default:
				t.Inconclusive++
			}
		}
	}
	return t
}

// summary says what was measured, or why there is no verdict.
func (c Claim) summary() string {
	switch {
	case c.Verdict == NoVerdict:
		return c.Finding
	case !c.measured():
		return "The runs that judge it are not here."
	}
	var sentences []string
	for _, comparison := range c.comparisons {
		if !comparison.Routine || (Claim{}).Judged(comparison).Verdict != Holds {
			sentences = append(sentences, comparison.measurements())
		}
	}
	return strings.TrimSpace(strings.Join(append(sentences, c.Source), " "))
}

// measurements gives the value in each case, as a sentence.
func (c Comparison) measurements() string { return Capital(c.Quantity) + " is " + c.values() + "." }

func (c Comparison) values() string {
	var values []string
	for _, one := range c.Cases {
		values = append(values, strings.TrimSpace(c.Text(one.Interval)+" "+one.Name))
	}
	return List(values)
}
