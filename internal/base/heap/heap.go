// Package heap tunes the garbage collector, for the whole process.
package heap

import (
	"os"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

var state struct {
	sync.Mutex
	holders, usualPercent int
}

var owned atomic.Bool

// Own says that the process is one of ndnemu's commands, and no program that merely calls it.
func Own() { owned.Store(true) }

// Owned reports whether a run may tune the collector.
func Owned() bool { return owned.Load() }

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
