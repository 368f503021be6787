package categorical

import (
	"math"
	"slices"
	"strings"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
	"github.com/dsminmax/dsminmax/internal/numeric/rng"
	"github.com/dsminmax/dsminmax/internal/numeric/stats"
	"github.com/dsminmax/dsminmax/internal/numeric/stripes"
)

// The limits of a table.
const (
	MostColumns    = 64
	MostCategories = 64
)

// Table is rows of categories, each numbered from 0.
type Table struct {
	// Sizes is the number of categories in each column.
	Sizes []int
	// Cells holds the rows, one after the other.
	Cells []uint8
}

// Len is the number of rows.
func (t Table) Len() int { return len(t.Cells) / len(t.Sizes) }

// Row returns row i.
func (t Table) Row(i int) []uint8 { return t.Cells[i*len(t.Sizes):][:len(t.Sizes)] }

func (t Table) first(rows int) Table {
	return Table{t.Sizes, t.Cells[:min(rows, t.Len())*len(t.Sizes)]}
}

func (t Table) shuffled(random *rng.Source) Table {
	shuffled := Table{Sizes: t.Sizes}
	for _, i := range stripes.NewOrder(t.Len(), random) {
		shuffled.Cells = append(shuffled.Cells, t.Row(i)...)
	}
	return shuffled
}

// FewestRows leave one to hold out.
const FewestRows = 4

// split holds out a random quarter of the rows.
func (t Table) split(random *rng.Source) (train, heldOut Table) {
	shuffled := t.shuffled(random)
	train = shuffled.first(t.Len() - t.Len()/FewestRows)
	return train, Table{t.Sizes, shuffled.Cells[len(train.Cells):]}
}

// letters stand for the categories. No spreadsheet takes a word of them for a formula.
const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789._"

// Encode returns the cells as one word, with a letter for each.
func (t Table) Encode() string {
	word := make([]byte, len(t.Cells))
	for i, k := range t.Cells {
		word[i] = letters[k]
	}
	return string(word)
}

// Decode is the reverse of Encode.
func Decode(word string, sizes []int) Table {
	t := Table{sizes, make([]uint8, len(word))}
	for i := range t.Cells {
		t.Cells[i] = uint8(strings.IndexByte(letters, word[i]))
	}
	return t
}

// Joint returns the fraction of the rows that have each pair of categories in two columns.
func (t Table) Joint(first, second int) [][]float64 {
	joint := make([][]float64, t.Sizes[first])
	for i := range joint {
		joint[i] = make([]float64, t.Sizes[second])
	}
	for at := 0; at < len(t.Cells); at += len(t.Sizes) {
		joint[t.Cells[at+first]][t.Cells[at+second]]++
	}
	for _, row := range joint {
		portable.Scale(row, 1/float64(t.Len()))
	}
	return joint
}

// Hellinger is the distance between two joint distributions.
func Hellinger(p, q [][]float64) float64 {
	sum := 0.0
	for i := range p {
		for j := range p[i] {
			sum += portable.Square(math.Sqrt(p[i][j]) - math.Sqrt(q[i][j]))
		}
	}
	return math.Sqrt(sum / 2)
}

// MeanHellinger is the mean of that distance over all pairs of columns.
func MeanHellinger(a, b Table) float64 {
	var distances []float64
	for second := range a.Sizes {
		for first := range second {
			distances = append(distances, Hellinger(a.Joint(first, second), b.Joint(first, second)))
		}
	}
	return stats.Mean(distances)
}

// Dependence is the distance of two columns' joint distribution from the product of their own.
func (t Table) Dependence(first, second int) float64 {
	joint, down := t.Joint(first, second), make([]float64, t.Sizes[second])
	for _, row := range joint {
		portable.AddScaled(down, 1, row)
	}
	var product [][]float64
	for _, row := range joint {
		own := slices.Clone(down)
		portable.Scale(own, stats.Mean(row)*float64(len(row)))
		product = append(product, own)
	}
	return Hellinger(joint, product)
}
