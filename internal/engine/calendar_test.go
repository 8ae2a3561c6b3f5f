package engine

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

func TestCalendarGivesEventsInOrderWhateverItsSize(t *testing.T) {
	for _, least := range []time.Duration{1, 300, 40_000, time.Hour} {
		random := rand.New(rand.NewPCG(1, uint64(least)))
		c := newCalendar(1e9/float64(least), least, least)
		var model []Message
		var now time.Duration
		for round := range uint64(3000) {
			for i := range random.Uint64N([]uint64{3, 3, 3, 200}[random.IntN(4)]) {
				m := Message{at: now + time.Duration(random.Int64N([]int64{1, 5, 3000, 3e5}[random.IntN(4)]))}
				m.order = random.Uint64N([]uint64{3, 1 << entityBits}[random.IntN(2)])<<sequenceBits | round<<8 | i
				m.Packet.Tags[random.IntN(8)] = random.Uint64N(2) * m.order
				c.push(&m)
				at, _ := slices.BinarySearchFunc(model, m, func(a, b Message) int {
					return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.order, b.order))
				})
				model = slices.Insert(model, at, m)
			}
			earliest := forwarding.Never
			if len(model) > 0 {
				earliest = model[0].at
			}
			if got := c.earliest(); got != earliest {
				t.Fatalf("least %v: earliest is %d, want %d", least, got, earliest)
			}
			var got Message
			limit := now + time.Duration(random.Int64N(20_000))
			for ; len(model) > 0 && model[0].at < limit; model = model[1:] {
				if !c.popBefore(limit, &got) || got != model[0] {
					t.Fatalf("least %v: got %+v, want %+v", least, got, model[0])
				}
			}
			if c.popBefore(limit, &got) {
				t.Fatalf("least %v: got an event at %d before %d", least, got.at, limit)
			}
			now = limit
		}
	}
}

func TestABucketMayHoldMoreEventsThanItsKeysCanNumber(t *testing.T) {
	const events = 1<<indexBits + 100
	c := newCalendar(1, time.Second, time.Second)
	for sender := uint64(events); sender > 0; sender-- {
		c.pushTimer(5, sender<<sequenceBits, 0, Timer{})
	}
	var m Message
	for sender := uint64(1); sender <= events; sender++ {
		if !c.popBefore(6, &m) || m.order>>sequenceBits != sender {
			t.Fatalf("got sender %d, want %d", m.order>>sequenceBits, sender)
		}
	}
}
