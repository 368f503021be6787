package external

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/internal/process"
	"github.com/dsminmax/dsminmax/solver"
)

// Game is a program that answers with a game's values. It may be asked at many points at once, by a process for each.
type Game struct {
	X, Y                     methods.Player
	Gradients, Scored, Noisy bool

	command *command
	mu      sync.Mutex
	idle    []*Connection
	// hung is kept, so that the later runs need not wait as long again.
	hung error
}

// OpenGame starts a program, and reads how it describes its game.
func OpenGame(ctx context.Context, line string, patience time.Duration) (*Game, error) {
	c, _, err := newCommand(line, patience)
	if err != nil {
		return nil, err
	}
	g := &Game{command: c}
	connection, err := g.Connect(ctx)
	if err != nil {
		return nil, err
	}
	return g, cmp.Or(g.describe(connection.description), connection.Close(ctx))
}

// Checksum stands for the command and its files.
func (g *Game) Checksum() string {
	return strings.Join(g.command.words, " ") + " " + g.command.checksum
}

// describe reads the first frame, which has the form of the one that a method gets.
func (g *Game) describe(numbers []float64) error {
	const fields, arrays = 8, 3
	if len(numbers) < fields || numbers[0] != Version {
		return fmt.Errorf("it does not describe a game in frames of version %d; update it, or dsminmax", Version)
	}
	nx, ny := int(numbers[1]), int(numbers[2])
	if min(nx, ny) < 1 || max(nx, ny) > len(numbers) || len(numbers) != fields+arrays*(nx+ny) {
		return errors.New("its first frame does not have a start and two bounds for each variable")
	}
	player := func(own []float64, n int) methods.Player {
		return methods.Player{Start: own[:n], Bounds: solver.Bounds{Lower: own[n : 2*n], Upper: own[2*n : 3*n]}}
	}
	g.Gradients, g.Scored, g.Noisy = numbers[5] != 0, numbers[6] != 0, numbers[7] != 0
	g.X, g.Y = player(numbers[fields:], nx), player(numbers[fields+arrays*nx:], ny)
	return nil
}

// Connection is one process of a game. After its first fault it answers NaN, and Close returns that fault.
type Connection struct {
	// Failed, if set, is called at that fault.
	Failed func()

	game        *Game
	child       child
	wire        wire
	began       time.Time
	description []float64
	request     []float64
	watchdog    *time.Timer
	hung        atomic.Bool
	fault       error
}

// Connect returns a process that is idle, or a new one.
func (g *Game) Connect(ctx context.Context) (*Connection, error) {
	if err := g.command.watch(ctx, nil, time.Now()); err != nil {
		return nil, err
	}
	if c, err := g.takeIdle(); c != nil || err != nil {
		return c, err
	}
	c := &Connection{game: g, began: time.Now()}
	var err error
	c.child, err = g.command.start(nil)
	if err != nil {
		return nil, err
	}
	c.wire = wire{in: bufio.NewReaderSize(c.child.Out, 1<<16), out: c.child.In}
	c.watchdog = time.AfterFunc(g.command.patience, func() {
		c.hung.Store(true)
		c.child.Kill()
	})
	c.fault = c.wire.skipToGreeting()
	if c.fault == nil {
		_, c.description, c.fault = c.wire.read(problem, problem)
	}
	c.watchdog.Stop()
	if c.fault != nil {
		return nil, c.Close(ctx)
	}
	c.description = slices.Clone(c.description)
	return c, nil
}

func (g *Game) takeIdle() (c *Connection, _ error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if last := len(g.idle) - 1; last >= 0 && g.hung == nil {
		c, g.idle = g.idle[last], g.idle[:last]
	}
	return c, g.hung
}

// Close ends a run's use of the process, which then waits for the next.
func (c *Connection) Close(ctx context.Context) error {
	if c.fault != nil {
		return c.explain()
	}
	g := c.game
	edited := g.command.watch(ctx, c.child.declared().Files, c.began)
	g.mu.Lock()
	defer g.mu.Unlock()
	c.Failed, g.idle = nil, append(g.idle, c)
	return edited
}

// explain ends a process that has a fault, and names the cause.
func (c *Connection) explain() error {
	fault, exit := c.fault, c.child.Stop(grace)
	c.child.finish()
	switch {
	case c.hung.Load():
		fault = fmt.Errorf("the game hangs: it sent nothing for %v; if it needs longer, raise -external-timeout",
			c.game.command.patience)
		c.game.mu.Lock()
		defer c.game.mu.Unlock()
		c.game.hung = fault
	case exit != nil:
		fault = fmt.Errorf("the game crashed (%w)", exit)
	case errors.Is(fault, io.EOF):
		fault = errors.New("the program ended without an answer; it must call dsminmax.game")
	}
	return fmt.Errorf("%w%s", fault, c.child.LastWords())
}

// ask sends x, y and a seed, and fills in the answer.
func (c *Connection) ask(k kind, answer, x, y []float64, seed uint32) {
	if c.fault == nil {
		c.fault = c.exchange(k, answer, x, y, seed)
	}
	if c.fault == nil {
		return
	}
	for i := range answer {
		answer[i] = math.NaN()
	}
	if c.Failed != nil {
		c.Failed()
	}
}

func (c *Connection) exchange(k kind, answer, x, y []float64, seed uint32) error {
	c.watchdog.Reset(c.game.command.patience)
	defer c.watchdog.Stop()
	c.request = append(append(append(c.request[:0], x...), y...), float64(seed))
	if err := c.wire.write(k, c.request); err != nil {
		return err
	}
	process.Await(c.child.Out)
	_, numbers, err := c.wire.read(reply, reply)
	if err == nil && len(numbers) != len(answer) {
		return fmt.Errorf("the game's answer has the wrong shape: %d numbers in place of %d", len(numbers), len(answer))
	}
	copy(answer, numbers)
	return err
}

// Value is f(x, y).
func (c *Connection) Value(x, y []float64, seed uint32) float64 {
	var answer [1]float64
	c.ask(askValues, answer[:], x, y, seed)
	return answer[0]
}

// GradX sets grad to the gradient of f in x.
func (c *Connection) GradX(grad, x, y []float64, seed uint32) { c.ask(askGradX, grad, x, y, seed) }

// GradY sets it to that in y.
func (c *Connection) GradY(grad, x, y []float64, seed uint32) { c.ask(askGradY, grad, x, y, seed) }

// Score is what a run that ends at a point is judged by.
func (c *Connection) Score(x, y []float64) float64 {
	var answer [1]float64
	c.ask(askScore, answer[:], x, y, 0)
	return answer[0]
}
