//go:build unix

package scratch

import (
	"io/fs"
	"os"
	"syscall"
)

// ownedByThisUser matters for root, who could delete anyone's folder.
func ownedByThisUser(info fs.FileInfo) bool {
	stat, known := info.Sys().(*syscall.Stat_t)
	return known && int(stat.Uid) == os.Geteuid()
}
