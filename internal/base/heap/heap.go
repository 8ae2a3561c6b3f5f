// Package heap tunes the garbage collector, for the whole process.
package heap

import (
	"os"
	"runtime/debug"
)

// CollectAt has garbage collected whenever the heap has grown by some percent. A GOGC in the environment wins.
func CollectAt(percent int) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}
