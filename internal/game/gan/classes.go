package gan

import (
	"slices"

	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/metric"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/numeric/stripes"
)

// This file is the class start, which is not in the paper. It sees no target.
//
// The generator's hidden layers cut the latent plane into classes, and are never trained. Their first two units give
// each variable a noise that is nearly uniform within a class. Each other unit of the second layer is 1 in its
// class and 0 elsewhere, so its weights in the projection are that class's own logits. The generator is then a
// mixture of products.

const (
	// flattening makes tanh(flattening·z) nearly uniform.
	flattening = 0.85
	// noiseGain keeps the noises in the straight part of the second layer's tanh.
	noiseGain = 0.25
	// steepness makes a unit of the first layer a step, and saturation makes one of the second an indicator.
	steepness, saturation = 1e5, 8
)

// firstClassWeight is the place of the first class among a logit's parameters, after the bias and the noises.
const firstClassWeight = 1 + variables

// keepClassLogits clears all of a gradient in the projection but the classes' own logits.
// A bias would move all classes at once, and they would then chase the same mode.
func (s Setup) keepClassLogits(grad []float64) {
	for weights := range slices.Chunk(s.generator().Part(grad, projection), s.Width+1) {
		clear(weights[:firstClassWeight])
	}
}

// classes is the number of classes.
func (s Setup) classes() int { return s.Width - variables }

// classCuts returns the values of the first latent between the classes.
func (s Setup) classCuts() (cuts []float64) {
	for class := 1; class < s.classes(); class++ {
		odds := float64(class) / float64(s.classes()-class)
		cuts = append(cuts, portable.Log(odds)/(2*flattening))
	}
	return cuts
}

// startClasses returns the generator's parameters. Under an argmax, every category wins an equal stripe of each class.
func (s Setup) startClasses(random *rng.Source) []float64 {
	net := s.generator()
	x := make([]float64, net.Size())
	unit := func(layer, i int) (bias *float64, weights []float64) {
		own := net.Part(x, layer)[i*(net[layer].In+1):][:net[layer].In+1]
		return &own[0], own[1:]
	}
	for v := range variables {
		_, first := unit(0, v)
		_, second := unit(1, v)
		first[v], second[v] = flattening, noiseGain
	}
	// The first noise is a sawtooth that runs once through each class.
	_, sawtooth := unit(1, 0)
	sawtooth[0] *= float64(s.classes())
	for i, cut := range s.classCuts() {
		step := variables + i
		bias, weights := unit(0, step)
		*bias, weights[0] = -steepness*cut, steepness
		sawtooth[step] = -noiseGain
		_, below := unit(1, step)
		_, above := unit(1, step+1)
		below[step], above[step] = -saturation, saturation
	}
	for _, outermost := range []int{variables, s.Width - 1} {
		bias, _ := unit(1, outermost)
		*bias += saturation
	}
	if s.Head == Sampled { // the noise then comes from the sampling
		for weights := range slices.Chunk(net.Part(x, projection), s.Width+1) {
			for class := range s.classes() {
				weights[firstClassWeight+class] = s.Spread[projection] * random.Normal()
			}
		}
		return x
	}
	growth := portable.Exp(2 * noiseGain)
	noiseRange := 2 * (growth - 1) / (growth + 1)
	for v := range variables {
		order := stripes.NewOrder(metric.Levels, random)
		slopes, offsets := order.Slopes(), order.Even()
		for k := range metric.Levels {
			bias, weights := unit(projection, v*metric.Levels+k)
			*bias, weights[v] = s.Spread[projection]*offsets[k], s.Spread[projection]*slopes[k]/noiseRange
		}
	}
	return x
}

// sortByClass puts the rows of a batch in the order of their classes, which changes no sum over them. It returns
// the first row of each class, and then the number of rows. The second latent is independent, and can stay.
func sortByClass(latent nn.Matrix, classes int) (starts []int) {
	firsts, places := make([]float32, 0, latent.Rows), make([]float32, latent.Rows)
	for t := range latent.Tiles() {
		firsts = append(firsts, part(latent.Tile(t), 0)...)
	}
	kernel.Tanh(places, firsts, flattening) // which the cuts divide evenly
	class := func(row int) int { return min(int((places[row]+1)*float32(classes)/2), classes-1) }
	starts = make([]int, classes+2)
	for row := range firsts {
		starts[class(row)+2]++
	}
	for i := range starts[1:] {
		starts[i+1] += starts[i]
	}
	for row, z := range firsts {
		next := &starts[class(row)+1]
		latent.Set(*next, 0, z)
		*next++
	}
	return starts[:classes+1]
}
