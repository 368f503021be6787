package process

import "syscall"

// dieWithParent makes the kernel end a child even if this program is killed outright.
func dieWithParent(a *syscall.SysProcAttr) { a.Pdeathsig = syscall.SIGKILL }
