package engine

import (
	"sync"
	"sync/atomic"
	"testing"
)

func TestBarrierKeepsManyWorkersInStep(t *testing.T) {
	const workers, rounds = 7, 2000
	b := newBarrier(workers)
	var arrived atomic.Int64
	var group sync.WaitGroup
	for range workers {
		group.Go(func() {
			var budget spinBudget
			for round := int64(1); round <= rounds; round++ {
				arrived.Add(1)
				b.wait(&budget)
				if got := arrived.Load(); got < round*workers || got >= (round+1)*workers {
					t.Errorf("%d arrivals after round %d", got, round)
				}
			}
		})
	}
	group.Wait()
}
