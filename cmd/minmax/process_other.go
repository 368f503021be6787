//go:build !unix

package main

import (
	"os"
	"os/exec"
)

func isolate(*exec.Cmd) {}

func kill(c *exec.Cmd) {
	_ = c.Process.Kill() // it may be gone already
}

func lock(*os.File) bool { return true }
