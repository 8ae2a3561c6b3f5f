//go:build !linux

package faces

import "syscall"

// restrictBeforeBind can do nothing here, so the umask holds until the file exists.
func restrictBeforeBind(string, string, syscall.RawConn) error { return nil }
