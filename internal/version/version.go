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

// Identity says which program made a result.
type Identity struct {
	Version string `json:"version"`
	// Code is equal for programs whose results are, as far as ndnemu's own code goes.
	Code string `json:"code"`
	// Executable is equal only for copies of one file, so it also covers a user's own policies.
	Executable string `json:"executable"`
}

// Own is the identity of this program.
func Own() Identity { return Identity{String(), Code(), Build()} }

// executable is opened at the start, since its path may later lead to a newer build. It is nil if that fails.
var executable = func() *os.File {
	path, _ := os.Executable()
	file, _ := os.Open(path)
	return file
}()

// Build is a checksum of the executable, which also tells apart two edits of a policy. It is empty if
// the executable cannot be read.
var Build = sync.OnceValue(func() string {
	defer executable.Close()
	sum := crc32.NewIEEE()
	if _, err := io.Copy(sum, executable); err != nil {
		return ""
	}
	return fmt.Sprintf("%08x", sum.Sum32())
})
