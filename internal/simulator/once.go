package simulator

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync/atomic"
	"time"

	"github.com/dsminmax/dsminmax/internal/simulator/process"
)

// oneShot is -once: it starts the command anew for each evaluation. All workers share one.
type oneShot struct {
	program Program
	command []string
	stderr  io.Writer
	say     func(string)
	shapes  shapes
	kept    atomic.Int64 // folders of failed evaluations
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
	}
	printed := &tail{}
	running := exec.Command(args[0], args[1:]...)
	running.Dir = folder
	running.Stdout = printed
	running.Stderr = c.stderr
	running.WaitDelay = time.Second
	forkGuard.RLock()
	release, err := process.Launch(running)
	forkGuard.RUnlock()
	if err != nil {
		return "", startError(err)
	}
	exited := make(chan struct{})
	go func() {
		_ = running.Wait() // ProcessState says how it ended
		close(exited)
	}()
	defer func() {
		release()
		<-exited
	}()
	var deadline <-chan time.Time
	if c.program.Timeout > 0 {
		deadline = time.After(c.program.Timeout)
	}
	const patience = 10 * time.Minute
	warning := time.After(patience)
	for {
		select {
		case <-exited:
			if !running.ProcessState.Success() {
				return "", fmt.Errorf("the command failed (%v)", running.ProcessState)
			}
			return string(printed.text), nil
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

func (*oneShot) stop(time.Duration) error { return nil }

// tail keeps the end of what is written to it.
type tail struct{ text []byte }

// keptOutput is the bytes at the end of the output in which the value is looked for, at least.
const keptOutput = 16 << 20

func (t *tail) Write(p []byte) (int, error) {
	t.text = append(t.text, p...)
	if len(t.text) > 2*keptOutput {
		t.text = append(t.text[:0], t.text[len(t.text)-keptOutput:]...)
	}
	return len(p), nil
}
