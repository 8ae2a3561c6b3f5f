package forwarding

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

func TestLinkQueuesAndDropsTheTail(t *testing.T) {
	const ms = time.Millisecond
	link := NewLink(LinkSettings{Bandwidth: 8_000_000, Delay: 10 * ms, Queue: 2}, 1)
	for i, step := range []struct{ now, arrival time.Duration }{
		{0, 11 * ms}, {0, 12 * ms}, {0, 13 * ms}, {0, Never}, {ms - 1, Never}, {ms, 14 * ms}, {ms, Never}, {9 * ms, 20 * ms},
	} {
		if got, _ := link.Send(step.now, 1000); got != step.arrival {
			t.Errorf("packet %d arrives at %v, want %v", i, got, step.arrival)
		}
	}
}

func TestUnlimitedLinkNeverQueues(t *testing.T) {
	link := NewLink(LinkSettings{Delay: 5}, 1)
	for range 10 {
		if got, _ := link.Send(100, 1<<30); got != 105 {
			t.Fatalf("arrival %d, want 105", got)
		}
	}
}

func TestLossRate(t *testing.T) {
	link := NewLink(LinkSettings{Loss: 0.1}, 3)
	lost := 0.0
	for range 100_000 {
		if arrival, _ := link.Send(0, 1); arrival == Never {
			lost++
		}
	}
	if math.Abs(lost-10_000) > 400 {
		t.Errorf("%v of 100000 lost, want about 10000", lost)
	}
}

func TestSlowestLinkDoesNotOverflow(t *testing.T) {
	link := NewLink(LinkSettings{Bandwidth: 1, Queue: 100}, 1)
	for range 20 {
		if arrival, _ := link.Send(0, 1<<31); arrival <= 0 {
			t.Fatalf("arrival %d", arrival)
		}
	}
}

func TestLinkAgreesWithAListOfItsPackets(t *testing.T) {
	for seed := range uint64(60) {
		random, queue := rand.New(rand.NewPCG(seed, 0)), int(seed%6)
		link := NewLink(LinkSettings{Bandwidth: 8e9, Queue: queue}, 0)
		var now, freeAt time.Duration
		var starts []time.Duration
		for step := range 2000 {
			now += time.Duration(random.IntN(20))
			size := []uint32{10, 10, 10, 10, 10, 10, 0, 3, 40}[random.IntN(6+int(seed%4))]
			starts = slices.DeleteFunc(starts, func(start time.Duration) bool { return start <= now })
			want := Never
			if now >= freeAt || len(starts) < queue {
				starts = append(starts, max(now, freeAt))
				freeAt = max(now, freeAt) + time.Duration(size)
				want = freeAt
			}
			if got, _ := link.Send(now, size); got != want {
				t.Fatalf("seed %d, step %d: arrives at %d, want %d", seed, step, got, want)
			}
		}
	}
}

func TestCopiesOfANewLinkAreIndependent(t *testing.T) {
	for _, loss := range []float64{0, 0.3} {
		settings := LinkSettings{Bandwidth: 8e9, Queue: 3, Loss: loss}
		original := NewLink(settings, 7)
		copies, separate := [...]Link{original, original}, [...]Link{NewLink(settings, 7), NewLink(settings, 7)}
		random := rand.New(rand.NewPCG(1, 2))
		for now := range time.Duration(1000) {
			i, size := random.IntN(2), random.Uint32N(6)
			got, _ := copies[i].Send(now, size)
			if want, _ := separate[i].Send(now, size); got != want {
				t.Fatalf("loss %v: the packet of time %d arrives at %d, want %d", loss, now, got, want)
			}
		}
	}
}
