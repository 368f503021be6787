package external

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/dsminmax/dsminmax/internal/process"
	"github.com/dsminmax/dsminmax/internal/sources"
)

// command is a program, with the files that it is known to read.
type command struct {
	words    []string
	patience time.Duration
	// checksum covers the files that were known before the first run.
	checksum string

	mu    sync.Mutex
	files sources.Files
}

// declaration is what a program may write to the file that DSMINMAX_DECLARATION names: before its
// greeting, and again when it ends.
type declaration struct {
	Version    int
	Candidates []json.RawMessage
	Files      []string
}

// newCommand starts a program once without a problem, and returns the candidates that it declares.
func newCommand(line string, patience time.Duration) (*command, []json.RawMessage, error) {
	words, err := process.Split(line)
	if err != nil {
		return nil, nil, err
	}
	named, err := namedFiles(words)
	if err != nil {
		return nil, nil, err
	}
	c := &command{words: words, patience: patience, files: sources.Files{}}
	child, err := c.start(nil)
	if err != nil {
		return nil, nil, err
	}
	watchdog := time.AfterFunc(patience, child.Kill)
	_ = (&wire{in: bufio.NewReader(child.Out)}).skipToGreeting() // its first run says what is wrong with it
	watchdog.Stop()
	_ = child.Stop(0)
	declared := child.finish()
	if declared.Version > Version {
		return nil, nil, errors.New("it declares its settings in a newer format; update dsminmax")
	}
	sum := sha256.New()
	for _, path := range slices.Concat(named, declared.Files) {
		c.files[path] = sources.Checksum(path)
		fmt.Fprintln(sum, c.files[path])
	}
	c.checksum = fmt.Sprintf("%.12x", sum.Sum(nil))
	return c, declared.Candidates, nil
}

// namedFiles returns the program, and every file that its command names.
func namedFiles(words []string) (paths []string, _ error) {
	program, err := exec.LookPath(words[0])
	if err != nil {
		return nil, fmt.Errorf("the program %q cannot be run (%w); install it, or give its whole path",
			words[0], errors.Unwrap(err))
	}
	for _, word := range append([]string{program}, words[1:]...) {
		if _, value, isOption := strings.Cut(word, "="); isOption && strings.HasPrefix(word, "-") {
			word = value
		}
		info, err := os.Stat(word)
		if err != nil && filepath.Ext(word) == ".py" && !strings.Contains(word, " ") {
			return nil, fmt.Errorf("there is no script %q; give its path from this folder", word)
		}
		if err == nil && info.Mode().IsRegular() {
			paths = append(paths, word)
		}
	}
	return paths, nil
}

// child is a running program.
type child struct {
	*process.Child
	declarationFile string
}

func (c *command) start(settings json.RawMessage) (child, error) {
	file, err := os.CreateTemp("", "dsminmax-declaration-")
	if err != nil {
		return child{}, err
	}
	_ = file.Close() // nothing was written
	running, err := process.Start(c.words, process.Options{Env: []string{
		fmt.Sprint("DSMINMAX_FRAMES=", Version), "DSMINMAX_DECLARATION=" + file.Name(),
		"DSMINMAX_SETTINGS=" + string(settings),
	}})
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return child{running, file.Name()}, err
}

// declared returns what the program has declared so far, which may be nothing.
func (c child) declared() (d declaration) {
	text, _ := os.ReadFile(c.declarationFile)
	_ = json.Unmarshal(text, &d)
	return d
}

// finish is declared for a program that has ended.
func (c child) finish() declaration {
	d := c.declared()
	_ = os.Remove(c.declarationFile) // the program may not have written it
	return d
}

// watch adds the files that a run has loaded since it began, and fails if any file has been edited.
func (c *command) watch(ctx context.Context, loaded []string, began time.Time) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, path := range loaded {
		if _, known := c.files[path]; known {
			continue
		}
		c.files[path] = sources.Checksum(path)
		if info, err := os.Stat(path); err == nil && info.ModTime().After(began) && info.ModTime().Before(time.Now()) {
			c.files[path] = "unknown" // the run may have read either version
		}
	}
	if path := c.files.Changed(); path != "" {
		return fmt.Errorf("%s was edited while the experiment ran; run it again, and all its runs are of the new "+
			"version",
			path)
	}
	for path, sum := range c.files {
		sources.Note(ctx, path, sum)
	}
	return nil
}
