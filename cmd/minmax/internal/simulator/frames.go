package simulator

import (
	"context"
	"encoding/binary"
	"io"
	"math"
	"time"

	"github.com/dsminmax/dsminmax/internal/process"
)

// Caller is the pipes to a program that has started minmax and is its model, as the Python package is.
//
// A request is four little-endian uint32: the version 1, the sizes of x and y, and the seed. Then come x and y as
// float64. The reply is the value and each constraint, as float64. A caller that closes its pipe stops the search.
type Caller struct {
	Requests io.Writer
	Replies  io.Reader
}

const callerVersion, numberSize = 1, 8

// Binary returns the request as a Caller gets it. It is also a cheap key.
func (r Request) Binary() []byte {
	frame := make([]byte, 0, numberSize*(2+len(r.X)+len(r.Y)))
	for _, n := range []int{callerVersion, len(r.X), len(r.Y), int(r.Seed)} {
		frame = binary.LittleEndian.AppendUint32(frame, uint32(n))
	}
	for _, side := range [][]float64{r.X, r.Y} {
		for _, v := range side {
			frame = binary.LittleEndian.AppendUint64(frame, math.Float64bits(v))
		}
	}
	return frame
}

// reportMark opens a frame that has a design and needs no reply.
const reportMark = 2

// Report sends such a frame.
func (c Caller) Report(x, y []float64) {
	frame := Request{X: x, Y: y}.Binary()
	frame[0] = reportMark
	_, _ = c.Requests.Write(frame) // the next request finds that the caller has ended
}

type caller struct {
	Caller
	constraints int
}

func (c caller) ask(_ context.Context, r Request, _ func(time.Duration)) (reply Reply, err error) {
	frame := make([]byte, numberSize*(1+c.constraints))
	_, err = c.Requests.Write(r.Binary())
	if err == nil {
		process.Await(c.Replies)
		_, err = io.ReadFull(c.Replies, frame)
	}
	if err != nil {
		return nil, fatalError{context.Canceled}
	}
	for ; len(frame) > 0; frame = frame[numberSize:] {
		reply = append(reply, math.Float64frombits(binary.LittleEndian.Uint64(frame)))
	}
	return reply, nil
}

func (caller) stop(time.Duration) error { return nil }
