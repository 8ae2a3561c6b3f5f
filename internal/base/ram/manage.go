package ram

import (
	"os"
	"runtime/debug"
	"sync"
	"time"
)

// Manage is for commands, which have the process to themselves. Until stop is called, it keeps Go's soft limit
// below the real one, unless GOMEMLIMIT is set. If memory runs out while there is no run to stop, as in reading a file
// or drawing a report, it calls giveUp, which should end the process.
func Manage(giveUp func(*Shortage)) (stop func()) {
	tunes, before := os.Getenv("GOMEMLIMIT") == "", debug.SetMemoryLimit(-1)
	done := make(chan struct{})
	var group sync.WaitGroup
	group.Go(func() {
		for soft := before; ; {
			limit, held := Tightest(), readUsage().held
			// Setting it pauses all goroutines, so the small changes of a machine's free memory are passed over.
			if wanted := share(limit.Bytes, softPercent); tunes && max(wanted-soft, soft-wanted) > wanted/100 {
				soft = wanted
				debug.SetMemoryLimit(soft)
			}
			if held > share(limit.Bytes, lastPercent) && isHopeless(limit) {
				giveUp(&Shortage{Limit: limit})
			}
			select {
			case <-done:
				return
			case <-time.After(timeToFill(limit.Bytes - held)):
			}
		}
	})
	return func() {
		close(done)
		group.Wait()
		debug.SetMemoryLimit(before)
	}
}

func isHopeless(limit Bound) bool {
	judging.Lock()
	defer judging.Unlock()
	if len(openGuards()) > 0 {
		return false
	}
	debug.FreeOSMemory()
	return Used() > share(limit.Bytes, peakPercent)
}

// timeToFill is about the least time in which a program fills some memory.
func timeToFill(bytes int64) time.Duration {
	const bytesPerNanosecond = 2
	return min(max(time.Duration(bytes/bytesPerNanosecond), 2*time.Millisecond), 250*time.Millisecond)
}
