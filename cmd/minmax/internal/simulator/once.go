package simulator

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/dsminmax/dsminmax/internal/process"
)

// oneShot is -once: it starts the command anew for each evaluation. All workers share one.
type oneShot struct {
	program Program
	command []string
	stderr  io.Writer
	say     func(string)
	shapes  shapes
	kept    atomic.Int64 // folders of failed evaluations
	// tookNegative is set once the command has succeeded with a negative number as an argument.
	tookNegative atomic.Bool
}

func newOneShot(p Program, stderr io.Writer, say func(string)) *oneShot {
	c := &oneShot{program: p, command: p.Command, stderr: stderr, say: say}
	if len(p.Templates) > 0 {
		c.command = relocate(p.Command, p.Templates)
	}
	return c
}

func (c *oneShot) ask(ctx context.Context, r Request, slow func(time.Duration)) (Reply, error) {
	if len(c.program.Templates) == 0 {
		return c.askIn(ctx, "", r, slow)
	}
	folder, err := makeFolder(c.program.Templates, c.program.Names, r)
	if err != nil {
		return nil, fatalError{fmt.Errorf("cannot write the templates: %w; make room there, or set TMPDIR", err)}
	}
	numbers, err := c.askIn(ctx, folder, r, slow)
	if err != nil && ctx.Err() == nil && c.kept.Add(1) <= MostKeptFolders {
		return nil, fmt.Errorf("%w; its folder is kept as %s", err, folder)
	}
	_ = os.RemoveAll(folder) // the value is good even if a file stays behind
	return numbers, err
}

func (c *oneShot) askIn(ctx context.Context, folder string, r Request, slow func(time.Duration)) (Reply, error) {
	output, err := c.run(ctx, folder, r, slow)
	if err != nil {
		return nil, err
	}
	count := 1 + c.program.Constraints
	if c.program.Pattern != nil {
		return matchedNumbers(output, c.program.Pattern, count)
	}
	numbers, line, err := lastNumbers(output, count)
	if err != nil {
		return nil, err
	}
	return numbers, c.shapes.note(numbers, line, c.say)
}

// run runs the command, and returns the end of what it prints.
func (c *oneShot) run(ctx context.Context, folder string, r Request, slow func(time.Duration)) (string, error) {
	args := make([]string, len(c.command))
	for i, word := range c.command {
		args[i] = c.program.Names.fill(word, r)
		// Python's argparse, for one, takes -4e-16 for a flag, but not the same number written out.
		if v, err := strconv.ParseFloat(args[i], 64); err == nil && v < 0 && args[i] != word {
			args[i] = strconv.FormatFloat(v, 'f', -1, 64)
		}
	}
	printed := &process.Tail{Keep: keptOutput}
	forkGuard.RLock()
	running, err := process.Start(args, process.Options{Dir: folder, Stdout: printed, Stderr: c.stderr})
	forkGuard.RUnlock()
	if err != nil {
		return "", startError(err)
	}
	defer running.Stop(0)  //nolint:errcheck // how it has ended is reported below
	_ = running.In.Close() // it gets no input
	var deadline <-chan time.Time
	if c.program.Timeout > 0 {
		deadline = time.After(c.program.Timeout)
	}
	const patience = 10 * time.Minute
	warning := time.After(patience)
	for {
		select {
		case <-running.Exited:
			if running.Err != nil {
				return "", c.explain(running.Err, args)
			}
			c.tookNegative.Store(c.tookNegative.Load() || c.negativeAt(args) >= 0)
			return printed.String(), nil
		case <-warning:
			slow(patience)
		case <-deadline:
			return "", fmt.Errorf("timeout: the command did not end within %v; it hangs or is slow (raise -timeout)",
				c.program.Timeout)
		case <-ctx.Done():
			return "", ctx.Err()
		}
	}
}

// ErrTakenForFlag marks the failure of a command that has never yet accepted a negative number as an argument.
var ErrTakenForFlag = errors.New("it may have taken a negative number for a flag")

// negativeAt returns the place of an argument that has been filled in with a negative number, or -1.
func (c *oneShot) negativeAt(args []string) int {
	for i, arg := range args {
		if strings.HasPrefix(arg, "-") && !strings.HasPrefix(c.command[i], "-") {
			return i
		}
	}
	return -1
}

func (c *oneShot) explain(exit error, args []string) error {
	i := c.negativeAt(args)
	if i < 1 || c.tookNegative.Load() {
		return fmt.Errorf("the command failed (%w)", exit)
	}
	advice := "put -- before " + c.command[i]
	if strings.HasPrefix(c.command[i-1], "-") {
		advice = "write " + c.command[i-1] + "=" + c.command[i]
	}
	return fmt.Errorf("the command failed (%w), and %w; if so, %s", exit, ErrTakenForFlag, advice)
}

func (*oneShot) stop(time.Duration) error { return nil }

// keptOutput is the bytes at the end of the output in which the value is looked for, at least.
const keptOutput = 16 << 20
