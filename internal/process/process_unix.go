//go:build unix

package process

import (
	"errors"
	"os"
	"os/exec"
	"sync"
	"syscall"
)

// launch starts a command in a process group of its own. Ctrl-C then reaches only
// this program, and kill reaches all that the command has started.
func launch(c *exec.Cmd) (kill func(), err error) {
	c.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(c.SysProcAttr)
	if err := c.Start(); err != nil {
		return nil, err
	}
	dismiss := guard(c.Process.Pid)
	return sync.OnceFunc(func() {
		_ = syscall.Kill(-c.Process.Pid, syscall.SIGKILL) // the group may be gone already
		_ = c.Process.Kill()                              // or the command may have left it
		dismiss()
	}), nil
}

// guard adds a shell to a process group, which kills the group once its input ends. Only
// this program holds that input open, so it ends even after kill -9. The shell gets no text of the user's.
func guard(group int) (dismiss func()) {
	shell := exec.Command("/bin/sh", "-c", "read line; kill -KILL 0")
	shell.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: group}
	input, err := shell.StdinPipe()
	if err != nil || shell.Start() != nil { // the command runs all the same
		return func() {}
	}
	return func() {
		_ = input.Close() // the shell has been killed with its group
		_ = shell.Wait()
	}
}

// Lock reports whether no other process holds a file. A file system without locks passes.
func Lock(f *os.File) bool {
	return !errors.Is(syscall.Flock(int(f.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}
