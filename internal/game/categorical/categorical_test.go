package categorical

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

func small(sampled bool) (*oracle, methods.Problem) {
	s := Setup{Classes: 4, Width: 6, Gain: 1.5, L2D: 0.01, Sampled: sampled, Spread: 1}
	s.Epochs = 30
	o := newOracle(s, mixtureOfProducts(3, rng.New(1)).sample(8000, rng.New(1)), 2)
	return o, o.problem(3)
}

// logit is the discriminator, from its formula.
func (o *oracle) logit(y []float64, row []uint8) (sum float64) {
	for unit, weights := range slices.Collect(slices.Chunk(y, o.generator.inputs()+1)) {
		input := weights[0]
		for c, k := range row {
			input += weights[1+o.generator.first[c]+int(k)]
		}
		sum += float64(1-2*(unit%2)) * o.Gain / math.Sqrt(float64(o.Width)) * max(input, 0)
	}
	return sum
}

// plain returns the generator's loss and the game's value on the oracle's batch.
func (o *oracle) plain(cells []uint8, y []float64) (loss, value float64) {
	fake, rows := Table{o.train.Sizes, cells}, float64(len(o.picked))
	for i, picked := range o.picked {
		loss -= math.Log1p(math.Exp(o.logit(y, fake.Row(i)))) / rows
		value -= math.Log1p(math.Exp(-o.logit(y, o.train.Row(picked)))) / rows
	}
	return loss, loss + value - o.L2D*floats.Dot(y, y)
}

func TestShortcutsGiveTheValuesOfTheFormula(t *testing.T) {
	search := methods.Search{Step: 0.2, Forcing: 1e-6, Polls: 5, Pairs: 2}
	random := &methods.DirectSearch{Min: search, Max: search}
	for _, settings := range []methods.Solver{random, &methods.Guided{DirectSearch: *random}} {
		o, p := small(false)
		calls := 0
		checked := func(f func(x, y []float64) float64, which int) func(x, y []float64) float64 {
			return func(x, y []float64) float64 {
				got, cells := f(x, y), slices.Clone(o.fake.Cells)
				o.generator.emit(cells, x, o.noise)
				loss, value := o.plain(cells, y)
				if want := []float64{loss, value}[which]; math.Abs(got-want) > 1e-5 {
					t.Fatalf("value %d is %v, want %v", calls, got, want)
				}
				calls++
				return got
			}
		}
		p.MinLoss, p.Value = checked(p.MinLoss, 0), checked(p.Value, 1)
		if _, err := methods.Play(t.Context(), settings, p, methods.Curve{}); err != nil || calls < 500 {
			t.Errorf("%d values were compared; %v", calls, err)
		}
	}
}

func TestTheDiscriminatorsGradientIsThatOfItsValue(t *testing.T) {
	o, _ := small(true)
	grad := make([]float64, len(o.y))
	o.GradY(grad, o.x, o.y)
	const step = 1e-5
	_, ahead := o.plain(o.fake.Cells, floats.AddScaledTo(slices.Clone(o.y), o.y, step, grad))
	_, behind := o.plain(o.fake.Cells, floats.AddScaledTo(slices.Clone(o.y), o.y, -step, grad))
	if want := (ahead - behind) / (2 * step); math.Abs(floats.Dot(grad, grad)/want-1) > 1e-3 {
		t.Errorf("the slope along the gradient is %v, and its square %v", want, floats.Dot(grad, grad))
	}
}

func TestTheDistanceIsHellingers(t *testing.T) {
	equal, unequal := Table{[]int{2, 2}, []uint8{0, 0, 1, 1}}, Table{[]int{2, 2}, []uint8{0, 1, 1, 0}}
	got := []float64{MeanHellinger(equal, equal), MeanHellinger(equal, unequal), equal.Dependence(0, 1)}
	if want := []float64{0, 1, math.Sqrt(1 - math.Sqrt(0.5))}; !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEMFitsAMixtureAndOneClassDoesNot(t *testing.T) {
	table := mixtureOfProducts(3, rng.New(4)).sample(3000, rng.New(4))
	distance := func(classes int) float64 {
		return MeanHellinger(fit(t.Context(), table, classes, rng.New(1)).sample(50_000, rng.New(2)), table)
	}
	if many, one := distance(12), distance(1); many > 0.05 || one < 0.15 {
		t.Errorf("twelve classes end at %v, and one at %v", many, one)
	}
}

func TestAQuarterIsHeldOutAndTheWordKeepsEveryCell(t *testing.T) {
	table := Table{Sizes: []int{64, 2}}
	for k := range uint8(64) {
		table.Cells = append(table.Cells, k, k%2)
	}
	train, heldOut := table.split(rng.New(1))
	all := Decode(train.Encode()+heldOut.Encode(), table.Sizes)
	if heldOut.Len() != 16 || all.Len() != 64 || MeanHellinger(all, table) != 0 {
		t.Errorf("the parts are %v and %v", train, heldOut)
	}
}
