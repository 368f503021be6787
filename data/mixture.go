package data

import (
	"math"

	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// Mixture is an equal-weight mixture of round Gaussians in the plane.
type Mixture struct {
	Centres [][2]float64
	StdDev  float64
}

// Ring has 7 modes, evenly spaced on a circle of radius 0.75.
func Ring() Mixture {
	m := Mixture{StdDev: 0.05}
	for k := range 7 {
		m.Centres = append(m.Centres, polar(0.75, 2*math.Pi*float64(k)/7))
	}
	return m
}

// Spiral has 40 modes along one and a half turns, from radius 0.15 to 0.85.
func Spiral() Mixture {
	m := Mixture{StdDev: 0.04}
	for k := range 40 {
		t := float64(k) / 39
		m.Centres = append(m.Centres, polar(0.15+float64(0.7*t), 3*math.Pi*t))
	}
	return m
}

// Grid has 25 modes, 0.4 apart, on a square around the origin.
func Grid() Mixture {
	m := Mixture{StdDev: 0.03}
	steps := []float64{-0.8, -0.4, 0, 0.4, 0.8}
	for _, a := range steps {
		for _, b := range steps {
			m.Centres = append(m.Centres, [2]float64{a, b})
		}
	}
	return m
}

func polar(radius, angle float64) [2]float64 {
	sin, cos := portable.SinCos(angle)
	return [2]float64{radius * cos, radius * sin}
}
