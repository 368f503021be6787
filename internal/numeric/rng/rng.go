// Package rng is a small, fast random source whose streams are the same on
// every processor and in every Go release.
package rng

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"math/bits"
)

// Source is a SplitMix64 generator. Any seed is as good as any other, and
// seeding is free.
type Source struct{ state uint64 }

// New returns the stream of seed.
func New(seed uint64) *Source { return &Source{seed} }

// Seed restarts r at the stream of seed.
func (r *Source) Seed(seed uint64) { r.state = seed }

const gamma = 0x9e3779b97f4a7c15

// At returns number i, from 0, of the stream of seed.
func At(seed uint64, i int) uint64 { return mix(seed + gamma*uint64(i+1)) }

func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Derive hashes a base seed and some names into a new seed.
func Derive(base uint64, names ...string) uint64 {
	text := binary.LittleEndian.AppendUint64(nil, base)
	for _, name := range names {
		text = append(binary.AppendUvarint(text, uint64(len(name))), name...)
	}
	sum := sha256.Sum256(text)
	return binary.LittleEndian.Uint64(sum[:])
}

// Uint64 returns 64 random bits.
func (r *Source) Uint64() uint64 {
	r.state += gamma
	return mix(r.state)
}

// Float64 is uniform on [0, 1).
func (r *Source) Float64() float64 { return float64(float64(int64(r.Uint64()>>11)) * 0x1p-53) }

// Between is uniform on [low, high).
func (r *Source) Between(low, high float64) float64 { return low + float64((high-low)*r.Float64()) }

// IntN is uniform on 0, ..., n-1.
func (r *Source) IntN(n int) int {
	high, _ := bits.Mul64(r.Uint64(), uint64(n))
	return int(high)
}

// Shuffle puts s in a random order.
func (r *Source) Shuffle(s []int) {
	for i := len(s) - 1; i > 0; i-- {
		j := r.IntN(i + 1)
		s[i], s[j] = s[j], s[i]
	}
}

// Open fills v with values that are uniform on (0, 1) and never reach either end.
func (r *Source) Open(v []float32) {
	// Each number gives two odd multiples of 2⁻²⁴.
	open := func(bits uint32) float32 { return math.Float32frombits(0x3f800000|bits>>9) - (1 - 0x1p-24) }
	local := *r // stays in a register
	for ; len(v) >= 2; v = v[2:] {
		u := local.Uint64()
		v[0] = open(uint32(u))
		v[1] = open(uint32(u >> 32))
	}
	if len(v) == 1 {
		v[0] = open(uint32(local.Uint64()))
	}
	*r = local
}
