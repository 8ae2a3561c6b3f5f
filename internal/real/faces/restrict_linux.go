package faces

import (
	"cmp"
	"syscall"
)

// restrictBeforeBind leaves no moment at which others could connect: Linux gives the file the mode of its socket.
func restrictBeforeBind(_, _ string, socket syscall.RawConn) error {
	var modeErr error
	err := socket.Control(func(fd uintptr) { modeErr = syscall.Fchmod(int(fd), ownerOnly) })
	return cmp.Or(err, modeErr)
}
