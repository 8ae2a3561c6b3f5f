package forwarding

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

const upstream Face = 9

type bench struct {
	t       *testing.T
	router  Router
	effects Effects
	nonce   uint32
}

func newBench(t *testing.T) *bench {
	b := &bench{t: t, router: NewRouter(7, NewPrefixes([]string{"/p"}))}
	b.router.AddRoute(0, upstream)
	return b
}

func (b *bench) withCache(capacity int, placement caching.Placement) *bench {
	lru, _ := caching.FindEviction("lru")
	b.router.SetCache(capacity, placement, lru.New(&caching.Router{Capacity: capacity}, caching.Args{}))
	return b
}

func (b *bench) interest(content uint64) *Packet {
	b.nonce++
	return &Packet{Nonce: b.nonce, Lifetime: time.Second, Packet: caching.Packet{Name: caching.ContentName(0, content), Hops: 1}}
}

func (b *bench) retransmission(content uint64) *Packet {
	interest := b.interest(content)
	interest.Retransmitted = true
	return interest
}

func (b *bench) data(content uint64) *Packet {
	data := b.interest(content)
	data.Answer(1, 500, false)
	return data
}

func (b *bench) expect(ms int, from Face, packet *Packet, outcome Outcome, faces ...Face) {
	b.t.Helper()
	b.router.Receive(time.Duration(ms)*time.Millisecond, from, packet, &b.effects)
	if got := slices.Sorted(slices.Values(b.effects.Faces)); b.effects.Outcome != outcome || !slices.Equal(got, faces) {
		b.t.Fatalf("at %d ms: outcome %d to %v, want %d to %v", ms, b.effects.Outcome, got, outcome, faces)
	}
}

type keepAll struct{ onHit caching.HitAction }

func (keepAll) Keep(*caching.Packet) bool                               { return true }
func (k keepAll) OnHit(caching.Slot, *caching.Packet) caching.HitAction { return k.onHit }

func TestInterestsMergeAndDataFansOut(t *testing.T) {
	b := newBench(t)
	b.expect(0, 0, b.interest(1), Forwarded, upstream)
	b.expect(1, 1, b.interest(1), Aggregated)
	b.expect(2, 0, b.interest(1), Aggregated)
	b.expect(3, 2, b.retransmission(1), Aggregated)
	b.expect(4, 1, b.retransmission(1), Forwarded, upstream)
	if got := b.router.PendingFaces(); got != 3 {
		t.Errorf("PendingFaces = %d, want 3", got)
	}
	b.expect(5, upstream, b.data(1), Satisfied, 0, 1, 2)
	b.expect(6, upstream, b.data(1), Unsolicited)
	if b.router.PendingFaces() != 0 || b.router.PendingNames() != 0 {
		t.Error("the PIT is not empty")
	}
}

func TestNonceStopsALoop(t *testing.T) {
	b := newBench(t)
	interest := b.interest(1)
	again := *interest
	b.expect(0, 0, interest, Forwarded, upstream)
	b.expect(1, 1, &again, Looped)
	b.expect(2, upstream, b.data(1), Satisfied, 0)
}

func TestEntryLivesAsLongAsItsLastInterest(t *testing.T) {
	b := newBench(t)
	b.expect(0, 0, b.interest(1), Forwarded, upstream)
	b.expect(0, 0, b.interest(2), Forwarded, upstream)
	b.expect(500, 1, b.interest(2), Aggregated)
	b.expect(1000, upstream, b.data(1), Unsolicited)
	b.expect(1499, upstream, b.data(2), Satisfied, 0, 1)
}

func TestNewcomersCannotKeepALostInterestPending(t *testing.T) {
	b := newBench(t)
	b.expect(0, 0, b.interest(1), Forwarded, upstream)
	b.expect(900, 1, b.interest(1), Aggregated)
	b.expect(1100, 2, b.interest(1), Forwarded, upstream)
}

func TestExpiryAgreesWithAPlainModel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	b := newBench(t)
	expires := map[uint64]time.Duration{}
	var now time.Duration
	for range 20000 {
		now += time.Duration(random.IntN(5))
		for content, at := range expires {
			if at <= now {
				delete(expires, content)
			}
		}
		content := random.Uint64N(40)
		packet := b.interest(content)
		packet.Lifetime = []time.Duration{7, 60, 400}[random.IntN(3)]
		expires[content] = max(expires[content], now+packet.Lifetime)
		if random.IntN(4) == 0 {
			packet = b.data(content)
			delete(expires, content)
		}
		b.router.Receive(now, Face(random.IntN(4)), packet, &b.effects)
		if got := b.router.PendingNames(); got != len(expires) {
			t.Fatalf("at %d: %d entries, want %d", now, got, len(expires))
		}
	}
	if b.router.Advance(now + 400); b.router.PendingFaces() != 0 {
		t.Errorf("%d faces outlive their entries", b.router.PendingFaces())
	}
}

func TestStoreAnswersAndIgnoresUnsolicitedData(t *testing.T) {
	b := newBench(t).withCache(1, keepAll{})
	b.expect(0, upstream, b.data(1), Unsolicited)
	b.expect(1, 0, b.interest(1), Forwarded, upstream)
	b.expect(2, upstream, b.data(1), Satisfied, 0)
	packet := b.interest(1)
	b.expect(3, 4, packet, Hit, 4)
	if !packet.IsData || !packet.FromCache || packet.Size != 500 || packet.Server != 7 || packet.Hops != 0 {
		t.Errorf("a hit gave %+v", packet)
	}
}

func TestRefreshEndsAtTheRouter(t *testing.T) {
	b := newBench(t).withCache(1, keepAll{caching.ServeAndRefresh})
	b.expect(0, 0, b.interest(1), Forwarded, upstream)
	b.expect(1, upstream, b.data(1), Satisfied, 0)
	b.expect(2, 0, b.interest(1), Hit, 0)
	if !b.effects.Refreshing || b.effects.RefreshFace != upstream || b.effects.Refresh.IsData {
		t.Fatalf("no refresh: %+v", b.effects)
	}
	b.expect(3, upstream, b.data(1), Satisfied)
}

func TestLongestPrefixWinsByWholeComponents(t *testing.T) {
	prefixes := NewPrefixes([]string{"/", "/a", "/a/b", "/a/b/c/d", "/a/bc", "/z"})
	id := func(text string) caching.Prefix {
		prefix, _ := prefixes.Find(text)
		return prefix
	}
	b := &bench{t: t, router: NewRouter(0, prefixes)}
	b.router.AddRoute(id("/a"), 1)
	b.router.AddRoute(id("/a/b"), 2)
	ask := func(text string) *Packet {
		interest := b.interest(0)
		interest.Name = caching.ContentName(id(text), uint64(b.nonce))
		return interest
	}
	b.expect(0, 0, ask("/a/b/c/d"), Forwarded, 2)
	b.expect(0, 0, ask("/a/bc"), Forwarded, 1)
	b.expect(0, 0, ask("/z"), NoRoute)
	b.router.AddRoute(id("/"), 3)
	b.expect(0, 0, ask("/z"), Forwarded, 3)
}
