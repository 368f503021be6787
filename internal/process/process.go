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
	// Stdout, if set, gets the output, and the child's Out stays empty.
	Stdout io.Writer
	// Dir is the folder to run in, if not the current one.
	Dir string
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

	messages Tail
}

// Start starts a program, with no shell in between.
func Start(command []string, o Options) (*Child, error) {
	const keptMessages = 2000 // bytes
	c := &Child{Exited: make(chan struct{}), messages: Tail{Keep: keptMessages}}
	cmd := exec.Command(command[0], command[1:]...)
	// With a pipe of our own, the last output outlives the process.
	out, theirs, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer theirs.Close()
	c.Out, cmd.Stdout, cmd.Stderr = out, theirs, o.Stderr
	if o.Stderr == nil {
		cmd.Stderr = &c.messages
	}
	if o.Stdout != nil {
		cmd.Stdout = o.Stdout
	}
	cmd.Dir = o.Dir
	cmd.Env = append(cmd.Environ(), o.Env...)
	cmd.WaitDelay = time.Second
	c.In, err = cmd.StdinPipe()
	if err == nil {
		c.Kill, err = launch(cmd)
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
	const mostLines = 6
	printable := strings.Map(func(r rune) rune {
		if r == '\n' || unicode.IsPrint(r) {
			return r
		}
		return -1
	}, strings.TrimSpace(c.messages.String()))
	if printable == "" {
		return ""
	}
	lines := strings.Split(printable, "\n")
	return fmt.Sprintf(". Its last words:\n    %s", strings.Join(lines[max(len(lines)-mostLines, 0):], "\n    "))
}

// Tail keeps the end of what is written to it: at least Keep bytes, and at most twice as many.
type Tail struct {
	Keep int

	mu   sync.Mutex
	text []byte
}

func (t *Tail) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.text = append(t.text, p...)
	if len(t.text) > 2*t.Keep {
		t.text = append(t.text[:0], t.text[len(t.text)-t.Keep:]...)
	}
	return len(p), nil
}

func (t *Tail) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return string(t.text)
}
