package actors

import (
	"os"
	"runtime/debug"
)

const (
	largeRun     = 10_000 // actors
	largeRunGOGC = 20
)

// tuneHeap makes the process collect garbage sooner from its first large run on. Tables hold no pointers
// and stop growing, so that costs little, while Go's default would double the memory for outgrown ones.
func tuneHeap(actors int) {
	if actors >= largeRun && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(largeRunGOGC)
	}
}
