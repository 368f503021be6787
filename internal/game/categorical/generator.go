package categorical

import (
	"github.com/dsminmax/dsminmax/baselines/reinforce"
	"github.com/dsminmax/dsminmax/internal/numeric/kernel"
	"github.com/dsminmax/dsminmax/internal/numeric/nn"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/numeric/stripes"
)

// generator makes rows. Its parameters are an offset for each column, class and category, in that order.
// Tile g of a batch holds the rows of class g.
type generator struct {
	Setup
	sizes []int
	// first is where each column's categories begin in a one-hot row, and then that row's length.
	first  []int
	orders []stripes.Order
	slopes [][]float64

	// The rest is scratch space for one column of one tile.
	layer, logits, chosen, probabilities []float32
	choices                              []int
	sampler                              *reinforce.Sampler
}

// numbers labels the categories for kernel.Argmax.
var numbers = func() (labels [MostCategories]float32) {
	for k := range labels {
		labels[k] = float32(k)
	}
	return labels
}()

func newGenerator(s Setup, sizes []int, random *rng.Source) *generator {
	g := &generator{
		Setup: s, sizes: sizes, first: []int{0}, layer: make([]float32, 2*MostCategories),
		logits: kernel.Make(MostCategories * nn.Lanes), probabilities: kernel.Make(MostCategories * nn.Lanes),
		chosen: kernel.Make(nn.Lanes), choices: make([]int, nn.Lanes),
		sampler: reinforce.NewSampler(nn.Lanes, random.Uint64()),
	}
	for c, size := range sizes {
		g.first = append(g.first, g.first[c]+size)
		g.orders = append(g.orders, stripes.NewOrder(size, random))
		g.slopes = append(g.slopes, g.orders[c].Slopes())
		if s.Sampled { // the noise then comes from the sampling
			clear(g.slopes[c])
		}
	}
	return g
}

func (g *generator) rows() int { return g.Classes * nn.Lanes }

func (g *generator) inputs() int { return g.first[len(g.sizes)] }

// column returns the part of x, or of a direction, that belongs to a column.
func (g *generator) column(x []float64, c int) []float64 {
	return x[g.Classes*g.first[c] : g.Classes*g.first[c+1]]
}

// offsets returns the part of that for one class.
func (g *generator) offsets(x []float64, c, class int) []float64 {
	return g.column(x, c)[class*g.sizes[c]:][:g.sizes[c]]
}

// start sees no table. Every class makes every category about equally often.
func (g *generator) start(random *rng.Source) []float64 {
	x := make([]float64, g.Classes*g.inputs())
	for c, order := range g.orders {
		for class := range g.Classes {
			offsets := g.offsets(x, c, class)
			copy(offsets, order.Even())
			for k := 0; k < len(offsets) && g.Sampled; k++ {
				offsets[k] = g.Spread * random.Normal()
			}
		}
	}
	return x
}

// drawNoise fills a matrix that has a unit for each column with uniform noise in (-½, ½).
func drawNoise(noise nn.Matrix, random *rng.Source) {
	random.Open(noise.Data)
	for i := range noise.Data {
		noise.Data[i] -= 0.5
	}
}

// logitsOf returns those of a column in a class's tile. They last until the next call.
func (g *generator) logitsOf(x []float64, noise nn.Matrix, c, class int) []float32 {
	for k, offset := range g.offsets(x, c, class) {
		g.layer[2*k], g.layer[2*k+1] = float32(offset), float32(g.slopes[c][k])
	}
	logits := g.logits[:g.sizes[c]*nn.Lanes]
	kernel.Dense(logits, noise.Tile(class)[c*nn.Lanes:][:nn.Lanes], g.layer)
	return logits
}

// choose returns the categories of a column in a class's tile. They last until the next call.
func (g *generator) choose(x []float64, noise nn.Matrix, c, class int) []int {
	logits := g.logitsOf(x, noise, c, class)
	if g.Sampled {
		g.sampler.Sample(g.choices, g.probabilities[:len(logits)], logits)
		return g.choices
	}
	kernel.Argmax(g.chosen, logits, numbers[:g.sizes[c]])
	for lane, k := range g.chosen {
		g.choices[lane] = int(k)
	}
	return g.choices
}

// emit sets the cells of a batch.
func (g *generator) emit(cells []uint8, x []float64, noise nn.Matrix) {
	columns := len(g.sizes)
	for class := range g.Classes {
		tile := cells[class*nn.Lanes*columns:][:nn.Lanes*columns]
		for c := range columns {
			for lane, k := range g.choose(x, noise, c, class) {
				tile[lane*columns+c] = uint8(k)
			}
		}
	}
}

// sample returns some fresh rows, in a random order.
func (g *generator) sample(x []float64, rows int, random *rng.Source) Table {
	noise, batch := nn.NewMatrix(len(g.sizes), g.rows()), make([]uint8, g.rows()*len(g.sizes))
	t := Table{Sizes: g.sizes}
	for t.Len() < rows {
		drawNoise(noise, random)
		g.emit(batch, x, noise)
		t.Cells = append(t.Cells, batch...)
	}
	return t.shuffled(random).first(rows)
}
