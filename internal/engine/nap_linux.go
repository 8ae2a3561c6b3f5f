package engine

import (
	"syscall"
	"time"
)

// nap sleeps in the kernel, whose timers are finer than Go's. A signal may cut it short, which does no harm.
func nap(length time.Duration) {
	span := syscall.NsecToTimespec(int64(length))
	_ = syscall.Nanosleep(&span, nil)
}
