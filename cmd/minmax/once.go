package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"sync/atomic"
	"time"

	"github.com/dsminmax/dsminmax/internal/simulator/process"
)

// oneShot is -once: it starts the command anew for each evaluation. All workers share one.
type oneShot struct {
	options options
	command []string
	stderr  io.Writer
	say     func(string)
	shown   sync.Once
	kept    atomic.Int64 // folders of failed evaluations
}

func newOneShot(o options, stderr io.Writer, say func(string)) *oneShot {
	c := &oneShot{options: o, command: o.Command, stderr: stderr, say: say}
	if len(o.templates) > 0 {
		c.command = relocate(o.Command, o.templates)
	}
	return c
}

func (c *oneShot) ask(ctx context.Context, r request, slow func(time.Duration)) (reply, error) {
	if len(c.options.templates) == 0 {
		return c.askIn(ctx, "", r, slow)
	}
	folder, err := makeFolder(c.options.templates, c.options.names, r)
	if err != nil {
		return nil, fatalError{fmt.Errorf("cannot write the templates: %w; make room there, or set TMPDIR", err)}
	}
	numbers, err := c.askIn(ctx, folder, r, slow)
	if err != nil && ctx.Err() == nil && c.kept.Add(1) <= mostKeptFolders {
		return nil, fmt.Errorf("%w; its folder is kept as %s", err, folder)
	}
	_ = os.RemoveAll(folder) // the value is good even if a file stays behind
	return numbers, err
}

func (c *oneShot) askIn(ctx context.Context, folder string, r request, slow func(time.Duration)) (reply, error) {
	output, err := c.run(ctx, folder, r, slow)
	if err != nil {
		return nil, err
	}
	count := 1 + c.options.Constraints
	if c.options.pattern != nil {
		return matchedNumbers(output, c.options.pattern, count)
	}
	numbers, line, err := lastNumbers(output, count)
	if err == nil {
		c.shown.Do(func() {
			c.say(fmt.Sprintf("taking the value %v from the line %.120q; if that is the wrong number, give -value",
				numbers[0], line))
		})
	}
	return numbers, err
}

// run runs the command, and returns the end of what it prints.
func (c *oneShot) run(ctx context.Context, folder string, r request, slow func(time.Duration)) (string, error) {
	args := make([]string, len(c.command))
	for i, word := range c.command {
		args[i] = c.options.names.fill(word, r)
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
	if c.options.timeout > 0 {
		deadline = time.After(c.options.timeout)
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
				c.options.timeout)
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
