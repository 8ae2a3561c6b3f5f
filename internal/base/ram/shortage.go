package ram

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"github.com/ndnemu/ndnemu/internal/base/heap"
)

// The shares of the limit, in percent, at which things happen.
const (
	plannedPercent = 75 // no more work is begun
	// A process that keeps more is short of memory. Nearer to the soft limit, it would do little but collect garbage.
	stopPercent = 85
	softPercent = 90 // Go's collector tries to stay below
	peakPercent = 93 // the most for a moment, as while a table is copied into a larger one
	lastPercent = 96 // the process gives up
)

// Shortage is the error of work that was stopped because memory was about to run out.
type Shortage struct {
	Limit Bound
	// Cause says what took the memory and how to take less. It may be empty.
	Cause string
	// Crowded says that other runs were going on in this process during the work.
	Crowded bool
}

func (s *Shortage) Error() string {
	text := fmt.Sprintf("out of memory: it needs more than %v", s.Limit)
	if s.Cause == "" {
		return text + "; give it more memory, or use fewer routers, clients or names"
	}
	return text + ". " + s.Cause
}

var (
	// judging is held while garbage is collected to see what is left. Work that asks meanwhile waits, and so cannot
	// outrun the verdict.
	judging sync.Mutex
	// unchecked adds up the allocations that Expect has not looked into.
	unchecked atomic.Int64
)

// Expect comes before an allocation that can be large, such as that of a table that grows in one step. If there is
// no room for it, Expect panics with a *Shortage, which the run, the planning or the command turns into an error.
// It does nothing in a program that merely calls ndnemu, whose own goroutines may use the same tables.
func Expect(bytes int) {
	const negligible, checkEvery = 16 << 10, 1 << 20
	if bytes < negligible || !heap.Owned() || unchecked.Add(int64(bytes)) < checkEvery {
		return
	}
	unchecked.Store(0)
	limit := limitFor(Used() + int64(bytes))
	fits := func() bool { return Used()+int64(bytes) <= share(limit.Bytes, peakPercent) }
	if fits() {
		return
	}
	judging.Lock()
	defer judging.Unlock()
	if debug.FreeOSMemory(); !fits() {
		panic(&Shortage{Limit: limit, Crowded: len(openGuards()) > 0})
	}
}

// ExpectEach is Expect for a loop that makes many small things. The count is of those made so far.
func ExpectEach(count, bytesEach int) {
	const batch = 1024
	if count%batch == batch-1 {
		Expect(batch * bytesEach)
	}
}

// Catch does some work, and gives the panic of an Expect within it as an error.
func Catch(work func() error) (err error) {
	defer func() {
		reason := recover()
		if shortage, is := reason.(*Shortage); is {
			err = shortage
		} else if reason != nil {
			panic(reason)
		}
	}()
	return work()
}
