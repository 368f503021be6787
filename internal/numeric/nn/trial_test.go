package nn

import (
	"math"
	"slices"
	"testing"
)

func sameOutput(t *testing.T, name string, got Matrix, f fixture, params []float64) {
	t.Helper()
	full := NewPass(NewModel(f.model.Net, params), f.pass.Input)
	full.Forward()
	changed := false
	for i, want := range full.Output().Data {
		changed = changed || math.Abs(float64(want-f.pass.Output().Data[i])) > 1e-3
		if math.Abs(float64(got.Data[i]-want)) > 1e-4 {
			t.Fatalf("%s: value %d is %v, and in a full pass %v", name, i, got.Data[i], want)
		}
	}
	if !changed {
		t.Errorf("%s: the move changes nothing, or the pass has kept it", name)
	}
}

func TestAMovedUnitGivesTheOutputOfAFullPass(t *testing.T) {
	generator := Net{{In: 2, Out: 9, Activation: Tanh}, {In: 9, Out: 9, Activation: Tanh}, {In: 9, Out: 2}}
	for _, net := range []Net{generator, discriminator(9)} {
		f := newFixture(net, 128)
		for layer, l := range net {
			params := slices.Clone(f.params)
			unit := net.Part(params, layer)[(l.Out-1)*(l.In+1):]
			unit[0] += 0.2
			if l.Gain == 0 { // otherwise the norm would change
				unit[1] -= 0.3
			}
			sameOutput(t, "a unit", f.pass.WithUnit(layer, l.Out-1, params), *f, params)
		}
	}
}

func TestARotationGivesTheOutputOfAFullPass(t *testing.T) {
	f := newFixture(discriminator(9), 192)
	r := Rotation{Units: [2]int{7, 2}, Sin: 0.6, Cos: 0.8}
	params := slices.Clone(f.params)
	middle := f.model.Net.Part(params, 1)
	for i := range 10 {
		a, b := middle[70+i], middle[20+i]
		middle[70+i], middle[20+i] = 0.8*a+0.6*b, 0.8*b-0.6*a
	}
	sameOutput(t, "a rotation", f.pass.WithRotation(r), *f, params)
}

func TestOtherRowsGiveTheBitsOfAFullPass(t *testing.T) {
	f := newFixture(discriminator(9), 128)
	f.value()
	got := NewPass(f.model, NewMatrix(2, 128)).WithInput(f.pass.Input)
	if !slices.Equal(got.Data, f.pass.Output().Data) {
		t.Error("the outputs differ")
	}
}
