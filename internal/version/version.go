// Package version identifies the running program.
package version

import (
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"runtime/debug"
	"sync"
)

const module = "github.com/ndnemu/ndnemu"

// release is set by the linker in release builds.
var release string

// String is the release, or the module version that Go recorded, or "devel".
func String() string {
	if release != "" {
		return release
	}
	if info, known := debug.ReadBuildInfo(); known {
		for _, m := range append([]*debug.Module{&info.Main}, info.Deps...) {
			if m.Path == module && m.Version != "" && m.Version != "(devel)" {
				return m.Version
			}
		}
	}
	return "devel"
}

// Build is a checksum of the executable, which also tells apart two edits of a policy. It is empty if
// the executable cannot be read.
var Build = sync.OnceValue(func() string {
	path, err := os.Executable()
	if err != nil {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	sum := crc32.NewIEEE()
	if _, err := io.Copy(sum, file); err != nil {
		return ""
	}
	return fmt.Sprintf("%08x", sum.Sum32())
})
