package actors

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

func TestCalendarGivesEventsInOrderWhateverItsSize(t *testing.T) {
	for _, span := range []time.Duration{1, 300, 40_000, time.Hour} {
		random := rand.New(rand.NewPCG(1, uint64(span)))
		c := newCalendar(1e9, min(span, 1000)*max(1, span/1000))
		var model []*event
		var now time.Duration
		for range 3000 {
			for range random.IntN([]int{3, 3, 3, 90}[random.IntN(4)]) {
				e := &event{at: now + time.Duration(random.Int64N([]int64{1, 5, 3000, 1e6}[random.IntN(4)])), order: random.Uint64()}
				c.push(e)
				at, _ := slices.BinarySearchFunc(model, e, func(a, b *event) int {
					if a.before(b) {
						return -1
					}
					return 1
				})
				model = slices.Insert(model, at, e)
			}
			earliest := forwarding.Never
			if len(model) > 0 {
				earliest = model[0].at
			}
			if got := c.earliest(); got != earliest {
				t.Fatalf("span %v: earliest is %d, want %d", span, got, earliest)
			}
			limit := now + time.Duration(random.Int64N(20_000))
			for ; len(model) > 0 && model[0].at < limit; model = model[1:] {
				if got := c.popBefore(limit); got != model[0] {
					t.Fatalf("span %v: got %+v, want the event at %d", span, got, model[0].at)
				}
			}
			if got := c.popBefore(limit); got != nil {
				t.Fatalf("span %v: got an event at %d before %d", span, got.at, limit)
			}
			now = limit
		}
	}
}
