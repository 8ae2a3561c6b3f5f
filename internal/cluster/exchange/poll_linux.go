package exchange

import (
	"syscall"
	"unsafe"
)

// yieldIfEmpty reports whether a socket has nothing to read, and then offers the core to other processes.
func yieldIfEmpty(socket uintptr) bool {
	var waiting int32
	_, _, failure := syscall.RawSyscall(syscall.SYS_IOCTL, socket, syscall.TIOCINQ, uintptr(unsafe.Pointer(&waiting)))
	if failure != 0 || waiting > 0 {
		return false
	}
	_, _, failure = syscall.RawSyscall(syscall.SYS_SCHED_YIELD, 0, 0, 0)
	return failure == 0
}
