package external

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

// Version is that of the frames, which docs/your-method.md describes.
const Version = 1

// kind says what a frame holds.
type kind uint32

// The frames that a method sends, or a game receives, each with x and then y.
const (
	askValues kind = 1 + iota // any number of points
	askGradX
	askGradY
	endEpoch // has no reply
	askMinLosses
	askScore // only of a game
)

// The frames that go the other way.
const (
	problem kind = 16 + iota
	reply
	stop
)

// A frame is its kind and its count of numbers, as two little-endian uint32, and then so many float64.
const headerSize, numberSize = 8, 8

// mostNumbers keeps a garbled header from exhausting memory. It allows frames of 1 GiB.
const mostNumbers = 1 << 27

// greeting comes before a program's first frame. Whatever it prints before that is skipped.
const greeting = "\x00dsminmax\x00"

var errGarbled = errors.New("it sent something that is no frame; after its greeting, a program " +
	"must keep its standard output for frames, and print to standard error")

// wire reads and writes frames. Its slices last until the next call.
type wire struct {
	in      *bufio.Reader
	out     io.Writer
	bytes   []byte
	numbers []float64
}

// skipToGreeting reads up to the end of the greeting.
func (w *wire) skipToGreeting() error {
	for matched := 0; matched < len(greeting); {
		b, err := w.in.ReadByte()
		switch {
		case err != nil:
			return err
		case b == greeting[matched]:
			matched++
		case b == greeting[0]:
			matched = 1
		default:
			matched = 0
		}
	}
	return nil
}

// read returns a frame of a kind from first to last.
func (w *wire) read(first, last kind) (kind, []float64, error) {
	var header [headerSize]byte
	if _, err := io.ReadFull(w.in, header[:]); err != nil {
		return 0, nil, err
	}
	k := kind(binary.LittleEndian.Uint32(header[:]))
	count := binary.LittleEndian.Uint32(header[4:])
	if k < first || k > last || count > mostNumbers {
		return 0, nil, errGarbled
	}
	n := int(count)
	w.bytes = slices.Grow(w.bytes[:0], n*numberSize)[:n*numberSize]
	if _, err := io.ReadFull(w.in, w.bytes); err != nil {
		return 0, nil, fmt.Errorf("a frame is cut short: %w", err)
	}
	w.numbers = slices.Grow(w.numbers[:0], n)[:n]
	for i := range w.numbers {
		w.numbers[i] = math.Float64frombits(binary.LittleEndian.Uint64(w.bytes[i*numberSize:]))
	}
	return k, w.numbers, nil
}

func (w *wire) write(k kind, numbers []float64) error {
	w.bytes = binary.LittleEndian.AppendUint32(w.bytes[:0], uint32(k))
	w.bytes = binary.LittleEndian.AppendUint32(w.bytes, uint32(len(numbers)))
	for _, v := range numbers {
		w.bytes = binary.LittleEndian.AppendUint64(w.bytes, math.Float64bits(v))
	}
	_, err := w.out.Write(w.bytes)
	return err
}
