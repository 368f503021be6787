package solver

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dsminmax/dsminmax/internal/numeric/rng"
)

func dense(set []direction, n int) [][]float64 {
	var all [][]float64
	for _, d := range set {
		v := make([]float64, n)
		floats.AddScaled(v[d.start:][:len(d.v)], d.scale, d.v)
		all = append(all, v)
	}
	return all
}

func TestSpanningSetsHaveTheirCosineMeasure(t *testing.T) {
	random := rng.New(1)
	for _, kind := range []Directions{Coordinates, MinimalBasis, RotatedCoordinates, RotatedMinimalBasis} {
		for _, n := range []int{1, 2, 7} {
			set := dense(newStandardSet(Search{Directions: kind}, n, random).draw(), n)
			count := 2 * n
			measure := 1 / math.Sqrt(float64(n))
			if kind == MinimalBasis || kind == RotatedMinimalBasis {
				count, measure = n+1, 1/float64(n)
				for _, d := range set[1:] {
					if cos := floats.Dot(set[0], d); math.Abs(cos+measure) > 1e-12 {
						t.Errorf("kind %d, n = %d: a cosine is %v, want %v", kind, n, cos, -measure)
					}
				}
			}
			if len(set) != count {
				t.Fatalf("kind %d, n = %d: %d directions, want %d", kind, n, len(set), count)
			}
			for u := range 500 {
				target, best := make([]float64, n), -1.0
				random.Direction(target)
				for _, d := range set {
					best = max(best, floats.Dot(target, d))
					if math.Abs(floats.Norm(d, 2)-1) > 1e-12 {
						t.Fatalf("kind %d: %v has no unit length", kind, d)
					}
				}
				if best < measure-1e-12 {
					t.Fatalf("kind %d, n = %d: vector %d has the cosine %v, below %v", kind, n, u, best, measure)
				}
			}
		}
	}
}

func TestBlocksConfineMirroredDirections(t *testing.T) {
	blocks := []Block{{Start: 0, Len: 6, Parts: 2, Weight: 3}, {Start: 7, Len: 3, Scale: 0.5}}
	for _, kind := range []Directions{RandomSphere, RandomSigns} {
		p := newStandardSet(Search{Directions: kind, Pairs: 1, Blocks: blocks}, 10, rng.New(2))
		second := 0
		for range 2000 {
			set := dense(p.draw(), 10)
			norms := []float64{floats.Norm(set[0][:3], 2), floats.Norm(set[0][3:6], 2), 2 * floats.Norm(set[0][7:], 2)}
			if math.Abs(floats.Max(norms)-1) > 1e-12 || math.Abs(floats.Sum(norms)-1) > 1e-12 || set[0][6] != 0 {
				t.Fatalf("%v does not move exactly one part by its scale", set[0])
			}
			floats.Add(set[1], set[0])
			if floats.Norm(set[1], 2) != 0 {
				t.Fatal("the pair is not mirrored")
			}
			if norms[2] > 0 {
				second++
			}
		}
		if second < 430 || second > 570 {
			t.Errorf("the second block had %d of 2000 polls, want about 500", second)
		}
	}
}

func TestRowsGiveDirectionsOfRankOne(t *testing.T) {
	blocks := []Block{{Start: 1, Len: 24, Parts: 2, Rows: 3}}
	p := newStandardSet(Search{Directions: RandomSphere, Pairs: 4, Blocks: blocks}, 25, rng.New(3))
	for _, d := range p.draw() {
		var svd mat.SVD
		svd.Factorize(mat.NewDense(3, 4, d.v), mat.SVDNone)
		if !floats.EqualApprox(svd.Values(nil), []float64{1, 0, 0}, 1e-12) || d.start != 1 && d.start != 13 {
			t.Errorf("a direction from %d has the singular values %v", d.start, svd.Values(nil))
		}
	}
	blocks[0].Rows = 5
	if (Search{Directions: RandomSphere, Blocks: blocks}).checkDirections(25) == nil {
		t.Error("5 rows of 12 variables are accepted")
	}
}
