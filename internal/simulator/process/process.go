// Package process starts a user's program so that nothing of it outlives its run.
package process

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"
	"unicode"
)

// Options says how a program is started.
type Options struct {
	// Stderr, if set, gets the messages as they come. Otherwise only the last are kept.
	Stderr io.Writer
	// Env holds further variables of its environment, as NAME=VALUE.
	Env []string
}

// Child is a running program, with pipes to its standard input and from its standard output.
type Child struct {
	In  io.WriteCloser
	Out *os.File
	// Kill ends it and all that it has started.
	Kill func()
	// Exited is closed when it has ended. Err then says how.
	Exited chan struct{}
	Err    error

	tail tail
}

// Start starts a program, with no shell in between.
func Start(command []string, o Options) (*Child, error) {
	c := &Child{Exited: make(chan struct{})}
	cmd := exec.Command(command[0], command[1:]...)
	// With a pipe of our own, the last output outlives the process.
	out, theirs, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer theirs.Close()
	c.Out, cmd.Stdout, cmd.Stderr = out, theirs, o.Stderr
	if o.Stderr == nil {
		cmd.Stderr = &c.tail
	}
	cmd.Env = append(os.Environ(), o.Env...)
	cmd.WaitDelay = time.Second
	c.In, err = cmd.StdinPipe()
	if err == nil {
		c.Kill, err = Launch(cmd)
	}
	if err != nil {
		return nil, errors.Join(err, out.Close())
	}
	go func() {
		_ = cmd.Wait() // ProcessState says how it ended
		if !cmd.ProcessState.Success() {
			c.Err = errors.New(cmd.ProcessState.String())
		}
		close(c.Exited)
		c.Kill() // a process of its own may still hold the pipe open
	}()
	return c, nil
}

// End closes the program's input, gives it some time to end by itself, and kills what is left.
func (c *Child) End(grace time.Duration) {
	_ = c.In.Close() // it may be closed already
	select {
	case <-c.Exited:
	case <-time.After(grace):
	}
	c.Kill()
	<-c.Exited
}

// Stop is End for a program whose output no longer matters. It returns how the program ended.
func (c *Child) Stop(grace time.Duration) error {
	c.End(grace)
	_ = c.Out.Close() // it was only read
	return c.Err
}

// LastWords returns the end of the program's messages, to follow an error, or "" if it had none.
func (c *Child) LastWords() string {
	c.tail.mu.Lock()
	defer c.tail.mu.Unlock()
	const mostLines = 6
	printable := strings.Map(func(r rune) rune {
		if r == '\n' || unicode.IsPrint(r) {
			return r
		}
		return -1
	}, strings.TrimSpace(string(c.tail.text)))
	if printable == "" {
		return ""
	}
	lines := strings.Split(printable, "\n")
	return fmt.Sprintf(". Its last words:\n    %s", strings.Join(lines[max(len(lines)-mostLines, 0):], "\n    "))
}

// tail keeps the end of what is written to it.
type tail struct {
	mu   sync.Mutex
	text []byte
}

func (t *tail) Write(p []byte) (int, error) {
	const mostBytes = 2000
	t.mu.Lock()
	defer t.mu.Unlock()
	t.text = append(t.text, p...)
	t.text = t.text[max(len(t.text)-mostBytes, 0):]
	return len(p), nil
}
