package benchmark

import (
	"context"
	"math"
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/solver"
)

// Sizing is a published problem of least weight under limits. We have made two of its constants uncertain:
// y multiplies the load and the material's strength or stiffness. Its ranges end at the published values,
// on the worst side, so the published optimum stands.
type Sizing struct {
	Name string
	// Budget is the evaluations that a run gets.
	Budget int

	x       solver.Bounds
	limits  int
	f       func(x []float64, load, material float64, limits []float64) (weight float64)
	optimum float64
}

// Sizings lists them.
func Sizings() []Sizing {
	between := func(lower, upper []float64) solver.Bounds { return solver.Bounds{Lower: lower, Upper: upper} }
	return []Sizing{
		{
			"vessel", 600, between([]float64{0.0625, 0.0625, 10, 10}, []float64{6.1875, 6.1875, 200, 200}),
			3, vessel, 5885.3328,
		},
		{"stepped-beam", 2000, between(slices.Repeat([]float64{1, 30}, 5), slices.Repeat([]float64{5, 65}, 5)), 11,
			steppedBeam, 63108.748},
		{"spring", 600, between([]float64{0.05, 0.25, 2}, []float64{2, 1.3, 15}), 4, spring, 0.012665233},
		{"hollow-beam", 600, box(5, 0.01, 100), 1, hollowBeam, 1.3399564},
		{"truss", 600, box(2, 0.001, 1), 3, truss, 263.89584},
	}
}

// vessel is Sandgren's pressure vessel, with thicknesses that may take any value.
func vessel(x []float64, pressure, strength float64, limits []float64) float64 {
	shell, head, radius, length := x[0], x[1], x[2], x[3]
	limits[0] = float64(0.0193*radius*pressure)/strength - shell
	limits[1] = float64(0.00954*radius*pressure)/strength - head
	limits[2] = 1_296_000 - float64(math.Pi*square(radius)*(length+float64(4.0/3*radius)))
	return float64(0.6224*shell*radius*length) + float64(1.7781*head*square(radius)) +
		float64(square(shell)*(float64(3.1661*length)+float64(19.84*radius)))
}

// steppedBeam is Thanedar and Vanderplaats's cantilever, with a width and a height for each of five steps.
func steppedBeam(x []float64, load, stiffness float64, limits []float64) (volume float64) {
	const steps, length, stress, sag, slender = 5, 100, 14_000, 2.7, 20
	force, bending := 50_000*load, 0.0
	for i := range steps {
		width, height, arm := x[2*i], x[2*i+1], float64(steps-i)
		limits[i] = 6*force*length*arm/(width*square(height))/stress - 1
		limits[steps+i] = height/width/slender - 1
		bending += (float64(3*arm*(arm-1)) + 1) * 12 / (width * square(height) * height)
		volume += float64(length * width * height)
	}
	limits[2*steps] = force*length*length*length*bending/(3*2e7*stiffness)/sag - 1
	return volume
}

// spring is Arora's coil, with the diameters of its wire and its turns, and their number.
func spring(x []float64, load, strength float64, limits []float64) float64 {
	wire, coil, turns := x[0], x[1], x[2]
	shear := float64(coil*(float64(4*coil)-wire))/(12566*square(wire)*wire*(coil-wire)) + 1/(5108*square(wire))
	limits[0] = 1 - square(coil)*coil*turns/(71785*square(square(wire)))
	limits[1] = shear*load/strength - 1
	limits[2] = 1 - 140.45*wire/(square(coil)*turns)
	limits[3] = (wire+coil)/1.5 - 1
	return (turns + 2) * coil * square(wire)
}

// hollowBeam is Svanberg's cantilever of five square tubes.
func hollowBeam(x []float64, load, stiffness float64, limits []float64) float64 {
	weights := []float64{61, 37, 19, 7, 1}
	limits[0] = sum(len(x), func(i int) float64 { return weights[i] / (square(x[i]) * x[i]) })*load/stiffness - 1
	return 0.0624 * sum(len(x), func(i int) float64 { return x[i] })
}

// truss is Nowacki's three bars, with one area for the outer two and one for the middle one.
func truss(x []float64, load, strength float64, limits []float64) float64 {
	outer, middle := x[0], x[1]
	stiffness := float64(outer * (float64(math.Sqrt2*outer) + float64(2*middle)))
	limits[0] = (float64(math.Sqrt2*outer)+middle)/stiffness*load/strength - 1
	limits[1] = middle/stiffness*load/strength - 1
	limits[2] = load/strength/(outer+float64(math.Sqrt2*middle)) - 1
	return 100 * (float64(2*math.Sqrt2*outer) + middle)
}

// Sized is the outcome of a run.
type Sized struct {
	// Excess is the weight above the optimum, as a fraction of it.
	Excess float64
	// Feasible is the truth, and Certified is whether the method has called its answer feasible and checked.
	Feasible, Certified bool
}

// Solve runs the global method from a random start.
func (p Sizing) Solve(ctx context.Context, seed uint64) (Sized, error) {
	game := solver.Game{
		XBounds: p.x, YBounds: solver.Bounds{Lower: []float64{0.8, 1}, Upper: []float64{1, 1.2}}, Constraints: p.limits,
		ConstrainedFunc: func(x, y, limits []float64) float64 { return p.f(x, y[0], y[1], limits) },
	}
	random := rng.New(seed)
	r, err := solver.WorstCase(ctx, game, uniform(p.x, random), uniform(game.YBounds, random),
		solver.WorstCaseSettings{Budget: p.Budget, Seed: seed})
	if err != nil {
		return Sized{}, err
	}
	limits := make([]float64, p.limits)
	weight := p.f(r.X, 1, 1, limits)
	return Sized{weight/p.optimum - 1, slices.Max(limits) <= 0, r.Feasible && r.Checked}, nil
}
