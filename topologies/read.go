package topologies

import "github.com/ndnemu/ndnemu/internal/badinput"

// ReadFiles reads a topology, whose format it detects from the content.
func ReadFiles(paths ...string) (*Graph, error) {
	return nil, badinput.At("", 0, "use a generator", "no reader knows the format of %q", paths)
}
