package main

import "syscall"

// dieWithParent makes the kernel end a child even if minmax is killed outright.
func dieWithParent(a *syscall.SysProcAttr) { a.Pdeathsig = syscall.SIGKILL }
