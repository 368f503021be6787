package process

import (
	"io"
	"os"
	"syscall"
	"time"
	"unsafe"
)

// Await stays awake for a moment until a pipe has something to read. Waking from sleep takes
// longer than a cheap model does.
func Await(pipe io.Reader) {
	const moment = 100 * time.Microsecond
	file, ok := pipe.(*os.File)
	if !ok {
		return
	}
	descriptor := file.Fd()
	var waiting int32
	for began := time.Now(); waiting == 0 && time.Since(began) < moment; {
		_, _, _ = syscall.RawSyscall(syscall.SYS_SCHED_YIELD, 0, 0, 0) // the model may need this very core
		_, _, _ = syscall.RawSyscall(syscall.SYS_IOCTL, descriptor, syscall.TIOCINQ, uintptr(unsafe.Pointer(&waiting)))
	}
}
