package simulator

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/dsminmax/dsminmax/internal/process"
)

// child is one running copy of the user's command.
type child struct {
	process *process.Child
	lines   chan string   // closed at the end of the output
	slowest time.Duration // of its replies so far

	timeout     time.Duration
	constraints int
}

func startChild(p Program, stderr io.Writer) (*child, error) {
	running, err := process.Start(p.Command, process.Options{Stderr: stderr})
	if err != nil {
		return nil, err
	}
	c := &child{process: running, lines: make(chan string, 16), timeout: p.Timeout, constraints: p.Constraints}
	go func() {
		defer close(c.lines)
		scanner := bufio.NewScanner(running.Out)
		for scanner.Scan() {
			c.lines <- scanner.Text()
		}
		if errors.Is(scanner.Err(), bufio.ErrTooLong) {
			c.lines <- "a line of more than 64 KiB"
		}
	}()
	return c, nil
}

// ask sends a request and waits for its reply. If that takes suspiciously long, it calls slow.
func (c *child) ask(ctx context.Context, r Request, slow func(time.Duration)) (Reply, error) {
	if len(c.lines) > 0 {
		return nil, fmt.Errorf("the command printed %.80q before it was asked; %s", <-c.lines, oneLine)
	}
	// A write that fails shows as the end of the child, and one that blocks as its silence.
	go io.WriteString(c.process.In, r.Line()+"\n") //nolint:errcheck // see above
	began := time.Now()
	patience := max(10*time.Second, 20*c.slowest).Round(time.Second)
	var deadline <-chan time.Time
	if c.timeout > 0 {
		deadline = time.After(c.timeout)
	}
	for warning, exited := time.After(patience), c.process.Exited; ; {
		select {
		case line, open := <-c.lines:
			if !open {
				return nil, c.explainEnd()
			}
			c.slowest = max(c.slowest, time.Since(began))
			return parseReply(line, c.constraints)
		case <-exited: // a process that has left its group may still hold the pipe open
			exited, deadline = nil, time.After(time.Second)
		case <-warning:
			slow(patience)
		case <-deadline:
			if exited == nil {
				return nil, c.explainEnd()
			}
			return nil, c.explainSilence(c.timeout)
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func (c *child) explainEnd() error {
	select {
	case <-c.process.Exited:
		return fmt.Errorf("the command exited (%v) without a reply; it must answer every line until its input ends, "+
			"with nan for a point that fails", cmp.Or(c.process.Err, errors.New("exit status 0")))
	case <-time.After(time.Second):
		return errors.New("the command closed its output without a reply; it must answer every line until its " +
			"input ends")
	}
}

// explainSilence closes the child's input. A reply that comes only then was in its buffer.
func (c *child) explainSilence(timeout time.Duration) error {
	_ = c.process.In.Close() // the child is given up either way
	select {
	case _, open := <-c.lines:
		if open {
			return fmt.Errorf("timeout: the reply came only after %v, once the command's input was closed; "+
				"flush the output after each line (in Python, print(value, flush=True)), or raise -timeout", timeout)
		}
	case <-time.After(time.Second):
	}
	return fmt.Errorf("timeout: no reply within %v; the command hangs or is slow (raise -timeout), "+
		"or does not flush its output after each line", timeout)
}

// stop ends the child and all that it started. It reports replies that nobody asked for.
func (c *child) stop(grace time.Duration) (err error) {
	c.process.End(grace)
	giveUp := time.AfterFunc(200*time.Millisecond, func() { _ = c.process.Out.Close() })
	defer giveUp.Reset(0)
	for line := range c.lines {
		if _, other := parseReply(line, c.constraints); other == nil && err == nil {
			err = fmt.Errorf("the command printed more numbers than it was asked for, such as %.80q, "+
				"so its replies may be out of step; %s", line, oneLine)
		}
	}
	return err
}
