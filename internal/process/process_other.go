//go:build !unix && !windows

package process

import (
	"os"
	"os/exec"
)

// launch starts a command. Here kill cannot reach what that starts in turn.
func launch(c *exec.Cmd) (kill func(), err error) {
	return func() { _ = c.Process.Kill() }, c.Start() // it may be gone already
}

// Lock passes, since this system has no locks.
func Lock(*os.File) bool { return true }
