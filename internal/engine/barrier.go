package engine

import (
	"sync"
	"sync/atomic"
	"time"
)

// A window lasts microseconds and a sleeping goroutine takes longer than that to wake, so a worker first
// spins. Where spinning keeps failing, others need the core, and it sleeps at once for a while.
const (
	longestSpin    = 200 * time.Microsecond
	spinsPerClock  = 256
	fullCredit     = 64
	failurePenalty = 8
	firstRest      = 16
	longestRest    = 1024
)

// barrier makes the workers of a node wait for one another.
type barrier struct {
	parties int64
	_       CacheLinePad
	// arrivals only grows; a round is over when it reaches a multiple of parties.
	arrivals atomic.Int64
	sleepers atomic.Int32
	broken   atomic.Bool
	_        CacheLinePad
	mutex    sync.Mutex
	wake     sync.Cond
}

// spinBudget decides whether one worker spins or sleeps. Spins that pay off earn credit, and those that
// time out lose it.
type spinBudget struct {
	credit   int
	resting  int // rounds left without spinning
	nextRest int
}

func newBarrier(parties int) *barrier {
	b := &barrier{parties: int64(parties)}
	b.wake.L = &b.mutex
	return b
}

// wait returns when all have arrived, with the time that took, or with false once the barrier is broken.
func (b *barrier) wait(budget *spinBudget) (time.Duration, bool) {
	arrived := b.arrivals.Add(1)
	target := (arrived + b.parties - 1) / b.parties * b.parties
	if arrived == target {
		if b.sleepers.Load() > 0 {
			b.wakeAll()
		}
		return 0, !b.broken.Load()
	}
	began := time.Now()
	if !budget.spin(b, target, began) {
		b.sleep(target)
	}
	return time.Since(began), !b.broken.Load()
}

func (budget *spinBudget) spin(b *barrier, target int64, began time.Time) bool {
	if budget.resting > 0 {
		budget.resting--
		return false
	}
	for spins := 1; b.arrivals.Load() < target; spins++ {
		if spins%spinsPerClock == 0 && time.Since(began) > longestSpin {
			if budget.credit -= failurePenalty; budget.credit < 0 {
				budget.nextRest = min(max(firstRest, 2*budget.nextRest), longestRest)
				budget.credit, budget.resting = failurePenalty, budget.nextRest
			}
			return false
		}
	}
	if budget.credit = min(budget.credit+1, fullCredit); budget.credit == fullCredit {
		budget.nextRest = 0
	}
	return true
}

func (b *barrier) sleep(target int64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.sleepers.Add(1)
	for b.arrivals.Load() < target && !b.broken.Load() {
		b.wake.Wait()
	}
	b.sleepers.Add(-1)
}

func (b *barrier) wakeAll() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.wake.Broadcast()
}

// abort releases those who wait now and all who would wait later.
func (b *barrier) abort() {
	b.broken.Store(true)
	b.wakeAll()
}
