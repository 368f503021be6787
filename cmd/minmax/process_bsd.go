//go:build unix && !linux

package main

import "syscall"

// dieWithParent does nothing here. If minmax is killed outright, a child sees its input end.
func dieWithParent(*syscall.SysProcAttr) {}
