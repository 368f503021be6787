package nn

import "github.com/dsminmax/dsminmax/internal/numeric/kernel"

// Lanes is the number of rows in a tile.
const Lanes = kernel.Lanes

// Matrix holds the values of some units for a batch of rows, in the kernels'
// tiles. The last tile is padded. With one unit, Data is a plain vector.
type Matrix struct {
	Units, Rows int
	Data        []float32
}

// NewMatrix returns a matrix of zeros.
func NewMatrix(units, rows int) Matrix {
	m := Matrix{Units: units, Rows: rows}
	m.Data = kernel.Make(m.Tiles() * units * Lanes)
	return m
}

// Tiles is the number of tiles.
func (m Matrix) Tiles() int { return (m.Rows + Lanes - 1) / Lanes }

// Tile returns tile t: Lanes values of the first unit, then of the second, and so on.
func (m Matrix) Tile(t int) []float32 { return m.span(t, t+1) }

func (m Matrix) span(from, end int) []float32 {
	return m.Data[from*m.Units*Lanes : end*m.Units*Lanes]
}

func (m Matrix) index(row, unit int) int { return (row/Lanes*m.Units+unit)*Lanes + row%Lanes }

// At returns one value.
func (m Matrix) At(row, unit int) float32 { return m.Data[m.index(row, unit)] }

// Set changes one value.
func (m Matrix) Set(row, unit int, value float32) { m.Data[m.index(row, unit)] = value }

// Column returns one unit's values, from a tile on.
func (m Matrix) Column(unit, tile int) kernel.Column {
	return kernel.Column{Data: m.Data[m.index(tile*Lanes, unit):], Stride: m.Units * Lanes}
}
