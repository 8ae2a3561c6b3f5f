// Package ram knows how much memory this process may take and has taken, and stops work before the kernel would.
package ram

import (
	"fmt"
	"math"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"
)

// Unlimited is the limit on a system that tells nothing of its memory.
const Unlimited = math.MaxInt64 / 4

// Bound is a limit on memory, with where it comes from.
type Bound struct {
	Bytes int64
	// Source completes a phrase such as "the 512 MiB that ...".
	Source string
}

func (b Bound) String() string { return fmt.Sprintf("the %s that %s", Format(b.Bytes), b.Source) }

func least(a, b Bound) Bound {
	if b.Bytes < a.Bytes {
		return b
	}
	return a
}

var asked atomic.Int64

// SetLimit lowers the limit, as --memory does. 0 takes that back.
func SetLimit(bytes int64) { asked.Store(bytes) }

// Limit is the most that this process may take in all, in bytes: the least of what SetLimit was given, what its
// control groups allow, and what the machine has free. It changes as other processes take and free memory.
func Limit() int64 { return Tightest().Bytes }

// Tightest is Limit with its source.
func Tightest() Bound { return limitFor(Unlimited) }

var system struct {
	sync.Mutex
	bound Bound
	read  time.Time
}

// limitFor gives a limit to compare some bytes with. Asking the system takes several files, so that is done seldom,
// and not at all while the last answer leaves plenty of room.
func limitFor(bytes int64) Bound {
	const keptFor = 250 * time.Millisecond
	system.Lock()
	defer system.Unlock()
	if bytes >= system.bound.Bytes/2 && time.Since(system.read) > keptFor {
		system.bound, system.read = readSystem(), time.Now()
	}
	if most := asked.Load(); most > 0 {
		return least(Bound{most, "--memory allows"}, system.bound)
	}
	return system.bound
}

// Used is what this process has taken, in bytes. That includes garbage which is not collected yet, and leaves out
// pages that are free again, and files in the page cache.
func Used() int64 { return readUsage().used }

// usage is the memory of the process, by three measures that each lie within the one before.
type usage struct {
	held int64 // from the system
	used int64 // without the pages that are free again
	kept int64 // without what was allocated since the last collection, which may be garbage
}

// samples are shared, since runs must allocate nothing as they go.
var (
	sampling sync.Mutex
	samples  = []metrics.Sample{
		{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}, {Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/live:bytes"},
	}
)

func readUsage() usage {
	sampling.Lock()
	defer sampling.Unlock()
	metrics.Read(samples)
	bytes := func(sample int) int64 { return int64(samples[sample].Value.Uint64()) }
	held := bytes(0) - bytes(1)
	return usage{held, held - bytes(2), held - bytes(2) - max(0, bytes(3)-bytes(4))}
}

// Room is how much of the limit work may be planned to take, on top of what the process keeps already.
func Room() int64 { return share(Limit(), plannedPercent) - readUsage().kept }

// Usable is how much of a limit the process may keep before its runs are stopped.
func (b Bound) Usable() int64 { return share(b.Bytes, stopPercent) }

func share(bytes, percent int64) int64 { return bytes / 100 * percent }

// Format rounds a size for people.
func Format(bytes int64) string {
	switch mebibytes := float64(bytes) / (1 << 20); {
	case mebibytes >= 1<<20:
		return fmt.Sprintf("%.1f TiB", mebibytes/(1<<20))
	case mebibytes >= 1000:
		return fmt.Sprintf("%.1f GiB", mebibytes/(1<<10))
	default:
		return fmt.Sprintf("%.0f MiB", math.Ceil(mebibytes))
	}
}
