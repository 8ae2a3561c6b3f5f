// Package heap tunes the garbage collector, for the whole process.
package heap

import (
	"os"
	"runtime/debug"
	"sync"
)

// CollectSooner is for a process whose heap is mostly routers' tables. They hold no pointers and stop
// growing, so collecting costs little, while Go's default would double the memory for outgrown ones.
// A GOGC in the environment wins.
var CollectSooner = sync.OnceFunc(func() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(8)
	}
})
