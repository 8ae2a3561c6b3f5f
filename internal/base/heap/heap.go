// Package heap tunes the garbage collector, for the whole process.
package heap

import (
	"os"
	"runtime/debug"
	"sync"
)

var state struct {
	sync.Mutex
	holders, usualPercent int
}

// CollectAt has garbage collected whenever the heap has grown by some percent. The latest call holds until
// all callers have released theirs. A GOGC in the environment wins.
func CollectAt(percent int) (release func()) {
	if os.Getenv("GOGC") != "" {
		return func() {}
	}
	state.Lock()
	defer state.Unlock()
	before := debug.SetGCPercent(percent)
	if state.holders++; state.holders == 1 {
		state.usualPercent = before
	}
	return func() {
		state.Lock()
		defer state.Unlock()
		if state.holders--; state.holders == 0 {
			debug.SetGCPercent(state.usualPercent)
		}
	}
}
