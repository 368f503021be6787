//go:build unix && !linux

package process

import "syscall"

// dieWithParent does nothing here. The guard of the process group does its work.
func dieWithParent(*syscall.SysProcAttr) {}
