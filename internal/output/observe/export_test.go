package observe

import (
	"testing"
	"time"
)

const MaxPolicies = maxPolicies

// SetPeriod changes the length of a stretch until the test ends.
func SetPeriod(t *testing.T, period time.Duration) {
	swap := func() {
		cpu.mutex.Lock()
		defer cpu.mutex.Unlock()
		cpu.period, period = period, cpu.period
	}
	swap()
	t.Cleanup(swap)
}

// LookAtHeap stands in for the capture's next poll, and ends the polling.
func LookAtHeap(c *Capture) {
	c.heap.halt()
	c.heap.look()
	c.heap.quit = make(chan struct{})
}

// Keep hands an observer a CPU profile as if the sampler had just taken it.
func Keep(o *Observer, encoded []byte) {
	cpu.mutex.Lock()
	defer cpu.mutex.Unlock()
	o.uploader.keep(stretch{time.Now(), time.Now(), encoded})
}

// Failing reports whether an observer's last try at an upload failed.
func Failing(o *Observer) bool { return o.uploader.uploadClient.failing.Load() }
