package ram

import "golang.org/x/sys/unix"

// readSystem gives all of the machine's memory, since macOS compresses and swaps out other programs to make room.
func readSystem() Bound {
	bytes, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return Bound{Bytes: Unlimited}
	}
	return Bound{int64(bytes), "this machine has"}
}
