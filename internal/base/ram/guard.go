package ram

import (
	"cmp"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/heap"
)

// Guard watches over one run. When the process is short of memory, the largest run is told to stop.
type Guard struct {
	size    atomic.Int64
	verdict atomic.Pointer[Shortage]
	crowded atomic.Bool
	closed  chan struct{}
}

var guards struct {
	sync.Mutex
	open []*Guard
}

var (
	started   = time.Now()
	nextCheck atomic.Int64 // nanoseconds since started
	// short is set from when memory looks short until that is settled.
	short atomic.Bool
)

// NewGuard begins to watch. The caller closes it once the run's memory is garbage.
func NewGuard() *Guard {
	g := &Guard{closed: make(chan struct{})}
	guards.Lock()
	defer guards.Unlock()
	for _, other := range guards.open {
		other.crowded.Store(true)
		g.crowded.Store(true)
	}
	guards.open = append(guards.open, g)
	return g
}

// Close ends the watch.
func (g *Guard) Close() {
	guards.Lock()
	defer guards.Unlock()
	if at := slices.Index(guards.open, g); at >= 0 {
		guards.open = slices.Delete(guards.open, at, at+1)
		close(g.closed)
	}
}

// Grow adds to the run's own rough idea of its size, by which the largest run is found.
func (g *Guard) Grow(bytes int64) { g.size.Add(bytes) }

// Crowded reports whether another run has been going on at any time during this one.
func (g *Guard) Crowded() bool { return g.crowded.Load() }

// Check is for each of a run's goroutines to call about every millisecond. It gives nil unless the run must stop.
// While another run is being stopped, it waits.
func (g *Guard) Check() *Shortage {
	if now := int64(time.Since(started)); now >= nextCheck.Load() {
		nextCheck.Store(now + int64(time.Millisecond))
		if looksShort() {
			short.Store(true)
		}
	}
	for short.Load() && g.verdict.Load() == nil {
		largest := judge()
		if largest == nil || largest == g {
			break
		}
		// A run that is busy with something else than events may take long to notice.
		const patience = 100 * time.Millisecond
		select {
		case <-largest.closed:
		case <-time.After(patience):
		}
	}
	return g.verdict.Load()
}

// A program that merely calls ndnemu has no soft limit to stay clear of, so its runs go on for longer. They are left
// alone while they are too small to be the reason for a shortage.
const guestLookPercent, guestStopPercent, guestLeastPercent = 95, 92, 5

func looksShort() bool {
	now := readUsage()
	limit := limitFor(now.held).Bytes
	if heap.Owned() {
		return now.kept > share(limit, stopPercent) || now.held > share(limit, peakPercent)
	}
	if now.held <= share(limit, guestLookPercent) {
		return false
	}
	var own int64
	for _, g := range openGuards() {
		own += g.size.Load()
	}
	return own > share(limit, guestLeastPercent)
}

// judge gives the run that is to stop, or nil if collecting the garbage has made room.
func judge() *Guard {
	judging.Lock()
	defer judging.Unlock()
	open := openGuards()
	if stopping := slices.IndexFunc(open, func(g *Guard) bool { return g.verdict.Load() != nil }); stopping >= 0 {
		return open[stopping]
	}
	if len(open) == 0 || !looksShort() {
		short.Store(false)
		return nil
	}
	debug.FreeOSMemory()
	limit, percent := Tightest(), int64(guestStopPercent)
	if heap.Owned() {
		percent = stopPercent
	}
	if Used() <= share(limit.Bytes, percent) {
		short.Store(false)
		return nil
	}
	largest := slices.MaxFunc(open, func(a, b *Guard) int { return cmp.Compare(a.size.Load(), b.size.Load()) })
	largest.verdict.Store(&Shortage{Limit: limit})
	return largest
}

func openGuards() []*Guard {
	guards.Lock()
	defer guards.Unlock()
	return slices.Clone(guards.open)
}
