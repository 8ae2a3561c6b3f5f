package forwarding

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/minheap"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
)

const ms = time.Millisecond

func (b *bench) under(rules Rules, strategy string, nextHops ...Face) *bench {
	registered, _ := FindStrategy(strategy)
	args, _ := registered.Bind(nil, 0)
	b.router.SetStrategy(registered.New(&caching.Router{State: &b.router, Rand: seeded.Stream(1)}, args))
	b.router.AddRoute(0, nextHops...)
	b.router.Join(&Commons{Rules: rules})
	return b
}

var nfdRules = Rules{NFD: true, NackSize: 45, MostHops: 100}

// nacks are those of the last packet, as face:reason.
func (b *bench) expectNacks(want string) {
	b.t.Helper()
	var got []string
	for _, other := range b.effects.Others {
		got = append(got, fmt.Sprintf("%d:%d", other.Face, other.Packet.Nack))
	}
	if strings.Join(got, " ") != want {
		b.t.Fatalf("the Nacks are %q, want %q", got, want)
	}
}

func nackOf(interest *Packet, reason NackReason) *Packet {
	nack := *interest
	nack.Nack = reason
	return &nack
}

// The figures are ndnSIM 2.8's, on a line of 10 Mbps and 10 ms a link whose third router has no route.
func TestNacksForNoRouteComeWhenNdnSIMsDo(t *testing.T) {
	type arrival struct {
		router int
		face   Face
		packet Packet
	}
	const down, up = 0, 1 // faces; the consumers have 2 and 3
	for _, c := range []struct {
		asks []time.Duration
		want string
	}{
		{[]time.Duration{0}, "[40.1296ms] after 2 Interests and 2 Nacks"},
		{[]time.Duration{0, 5 * ms}, "[40.1296ms 40.1296ms] after 2 Interests and 2 Nacks"},
		{[]time.Duration{0, 15 * ms}, "[55.1296ms 55.1296ms] after 4 Interests and 3 Nacks"},
	} {
		line := []*bench{newBench(t).under(nfdRules, "best-route", up), newBench(t).under(nfdRules, "best-route", up), newBench(t).under(nfdRules, "best-route")}
		var due minheap.Heap[time.Duration, arrival]
		for i, at := range c.asks {
			due.Push(at, arrival{0, Face(2 + i), Packet{Nonce: uint32(i), Lifetime: time.Second, Size: 36}})
		}
		var nacked []time.Duration
		var crossed [2]int
		for len(due) > 0 {
			next := due.Pop()
			b := line[next.Value.router]
			b.router.Receive(next.Key, next.Value.face, &next.Value.packet, &b.effects)
			for _, face := range b.effects.Faces {
				b.effects.also(face, &next.Value.packet)
			}
			for _, sent := range b.effects.Others {
				if sent.Face > up {
					nacked = append(nacked, next.Key)
					continue
				}
				link := NewLink(LinkSettings{Bandwidth: 10e6, Delay: 10 * ms}, 0)
				at, _ := link.Send(next.Key, sent.Packet.Size)
				due.Push(at, arrival{next.Value.router + 2*int(sent.Face) - 1, 1 - sent.Face, sent.Packet})
				crossed[sent.Face]++
			}
		}
		if got := fmt.Sprintf("%v after %d Interests and %d Nacks", nacked, crossed[up], crossed[down]); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestANackDoesNotMakeBestRouteTryAnotherNextHop(t *testing.T) {
	b := newBench(t).under(nfdRules, "best-route", 8, 9)
	first := b.interest(1)
	b.expect(0, 0, first, Forwarded, 8)
	b.expect(1, 8, nackOf(first, NackNoRoute), Nacked)
	b.expectNacks("0:150")
	b.expect(2, 0, b.interest(1), Forwarded, 8)
	b.expect(3, 0, first, Looped)
	b.expectNacks("0:100")
}

func TestRepeatedInterestsDoubleTheirIntervalAndTryTheNextHopsInTurn(t *testing.T) {
	b := newBench(t).under(nfdRules, "best-route", 8, 0, 9)
	b.expect(0, 0, b.interest(1), Forwarded, 8)
	at := 0
	for i, interval := range []int{10, 20, 40, 80, 160, 250, 250} {
		at += interval
		b.expect(at-1, 1, b.interest(1), Aggregated)
		b.expect(at, 0, b.interest(1), Forwarded, Face(9-i%2))
	}
	b.expect(at+1000, 0, b.interest(1), Forwarded, 8)
}

func TestNFDSearchesNoStoreForAPendingNameAndAnswersNoExpiredFace(t *testing.T) {
	b := newBench(t).withCache(2, keepAll{}).under(nfdRules, "best-route", upstream)
	b.expect(0, 0, b.interest(1), Forwarded, upstream)
	if b.expect(900, 1, b.interest(1), Forwarded, upstream); b.effects.Searched {
		t.Error("the store was searched")
	}
	b.expect(1000, upstream, b.data(1), Satisfied, 1)
	b.expect(1001, upstream, b.data(1), Unsolicited)
	b.expect(1002, 0, b.interest(1), Hit, 0)
}

func TestARefreshUnderNFDLeavesTheStoreAnswering(t *testing.T) {
	b := newBench(t).withCache(2, keepAll{caching.ServeAndRefresh}).under(nfdRules, "best-route", upstream)
	b.expect(0, 0, b.interest(1), Forwarded, upstream)
	b.expect(1, upstream, b.data(1), Satisfied, 0)
	for i, refreshes := range []bool{true, false} {
		if b.expect(2+i, 0, b.interest(1), Hit, 0); b.effects.Refreshing != refreshes {
			t.Errorf("hit %d refreshes: %v", i, b.effects.Refreshing)
		}
	}
	b.expect(5, upstream, b.data(1), Satisfied)
}

func TestMulticastSuppressesByFaceAndPassesOnTheLeastSevereNack(t *testing.T) {
	b := newBench(t).under(nfdRules, "multicast", 7, 8, 9)
	b.expect(0, 7, b.interest(1), Forwarded, 8, 9)
	b.expect(5, 0, b.interest(1), Forwarded, 7)
	last := b.interest(1)
	b.expect(10, 0, b.interest(1), Forwarded, 8, 9)
	b.expect(30, 0, last, Forwarded, 7, 8, 9)
	b.expect(31, 8, nackOf(last, NackDuplicate), Nacked)
	b.expectNacks("")
	b.expect(32, 9, nackOf(last, NackNoRoute), Nacked)
	b.expectNacks("7:100")
	b.expect(33, 7, nackOf(last, NackNoRoute), Nacked)
	b.expectNacks("0:100")
	if b.router.PendingNames() != 0 || b.router.PendingFaces() != 0 {
		t.Error("the entry is left")
	}
}

func TestAnInterestThatCirclesIsGivenUp(t *testing.T) {
	for _, nfd := range []bool{false, true} {
		b := newBench(t).under(Rules{NFD: nfd, MostHops: 5}, "best-route", upstream)
		interest := b.interest(1)
		interest.Hops = 6
		b.expect(0, 0, interest, Looped)
	}
}

func TestDeadNoncesAreForgottenInABurstAndLaterKeptForAboutSixSeconds(t *testing.T) {
	d := newDeadNonces()
	for nonce := range uint32(200) {
		d.add(0, 1, nonce)
	}
	if d.has(0, 1, 71) || !d.has(0, 1, 72) || d.has(0, 2, 72) {
		t.Error("the list does not hold the last 128")
	}
	const last = 30_000 // at 100 a second
	for nonce := range uint32(last + 1) {
		d.add(time.Duration(nonce)*10*ms, 3, nonce)
	}
	if now := last * 10 * ms; !d.has(now, 3, last-450) || d.has(now, 3, last-750) || d.has(now+24*time.Hour, 3, last) {
		t.Errorf("it has %d places, for 600 nonces in six seconds", d.capacity)
	}
}

func TestAQueueAboveTheLimitMarksAtShrinkingIntervals(t *testing.T) {
	// A packet takes 10 ms, and the queue stays as long as it is at first.
	for waiting, want := range map[int]string{61: "[]", 62: "[110ms 190ms 240ms 290ms]"} {
		link, marks := NewLink(LinkSettings{Bandwidth: 1069 * 800, Queue: 200}, 0), []time.Duration{}
		for range waiting + 2 {
			link.Send(0, 1069)
		}
		for now := 10 * ms; now <= 300*ms; now += 10 * ms {
			if link.Marks(now) {
				marks = append(marks, now)
			}
			link.Send(now, 1069)
		}
		if fmt.Sprint(marks) != want {
			t.Errorf("%d waiting packets give marks at %v, want %s", waiting, marks, want)
		}
	}
}

func TestASFLeavesAFaceAtItsTimeoutAndFindsAFasterOneByProbing(t *testing.T) {
	for _, rules := range []Rules{{}, nfdRules} {
		b := newBench(t).under(rules, "asf", 8, 9)
		b.expect(0, 0, b.interest(1), Forwarded, 8)
		b.expect(40, 8, b.data(1), Satisfied, 0)
		b.expect(50, 0, b.interest(2), Forwarded, 8)
		b.expect(249, 0, b.interest(3), Forwarded, 8)
		b.expect(250, 0, b.interest(4), Forwarded, 9)
		b.expect(330, 9, b.data(4), Satisfied, 0)
		probed := b.interest(5)
		b.router.Receive(5*time.Second, 0, probed, &b.effects)
		if e := b.effects; len(e.Faces)+len(e.Others) != 2 || rules.NFD && e.Others[0].Packet.Nonce == probed.Nonce {
			t.Fatalf("the probe goes to %v and %v", e.Faces, e.Others)
		}
		b.expect(5040, 8, b.data(5), Satisfied, 0)
		b.expect(5050, 0, b.interest(6), Forwarded, 8)
	}
}

func TestASFTakesANackForATimeoutAndKeepsIt(t *testing.T) {
	b := newBench(t).under(nfdRules, "asf", 8, 9)
	first := b.interest(1)
	b.expect(0, 0, first, Forwarded, 8)
	b.expect(1, 8, nackOf(first, NackNoRoute), Nacked)
	b.expectNacks("")
	b.expect(2, 0, b.interest(2), Forwarded, 9)
}

func TestStaleDataServesOnlyThoseWhoDoNotMind(t *testing.T) {
	for _, nfd := range []bool{false, true} {
		b := newBench(t).withCache(2, keepAll{}).under(Rules{NFD: nfd, Periods: []time.Duration{0, 100 * ms}}, "best-route", upstream)
		strict := func(p *Packet, freshness Freshness) *Packet {
			p.MustBeFresh, p.Freshness = true, freshness
			return p
		}
		for content := range uint64(2) {
			b.expect(0, 0, strict(b.interest(content), 0), Forwarded, upstream)
			b.expect(0, upstream, strict(b.data(content), 2), Satisfied, 0)
		}
		b.expect(100, 0, strict(b.interest(1), 0), Hit, 0)
		b.expect(101, 0, b.interest(1), Hit, 0)
		b.expect(101, 0, strict(b.interest(0), 0), Forwarded, upstream)
		b.expect(110, upstream, strict(b.data(0), 2), Satisfied, 0)
		// The renewed copy is now the more recent, so content 1 makes room.
		b.expect(111, 0, b.interest(2), Forwarded, upstream)
		b.expect(112, upstream, b.data(2), Satisfied, 0)
		served := strict(b.interest(0), 0)
		if b.expect(210, 0, served, Hit, 0); served.Freshness != 2 || b.router.hooks.fresh.stamps.Len() != 1 {
			t.Errorf("the copy has the freshness %d, among %d stamps", served.Freshness, b.router.hooks.fresh.stamps.Len())
		}
		b.expect(211, 0, strict(b.interest(3), 0), Forwarded, upstream)
		b.expect(212, upstream, strict(b.data(3), 1), Unsolicited)
	}
}

func TestThePITsLimitPeakAndCensusAreExact(t *testing.T) {
	for seed := range uint64(24) {
		random, ends := rand.New(rand.NewPCG(seed, 0)), map[caching.Name]time.Duration{}
		size := []int{0, 8, 15}[seed%3]
		b := newBench(t).under(Rules{NFD: seed%2 == 0, MostHops: int32(seed / 2 % 2 * 9), PITSize: size}, "best-route", upstream)
		census, peak, now := &b.router.pit.commons.Census, 0, time.Duration(0)
		var expired []time.Duration
		for step := range 2000 {
			now += time.Duration(random.IntN(8))
			maps.DeleteFunc(ends, func(_ caching.Name, end time.Duration) bool {
				if end <= now {
					expired = append(expired, end)
				}
				return end <= now
			})
			p := b.interest(random.Uint64N(150))
			p.Lifetime, p.Measured, p.IsData = []time.Duration{200, 9, 60}[random.IntN(1+int(seed/4%3))], step > 300, random.IntN(4) == 0
			end, pending := ends[p.Name]
			full := !p.IsData && !pending && len(ends) == size && size > 0
			if p.IsData {
				delete(ends, p.Name)
			} else if !full {
				if ends[p.Name] = max(end, now+p.Lifetime); p.Measured && !pending {
					peak = max(peak, len(ends))
				}
			}
			// Each Interest has a face of its own, so that none renews another's record.
			if b.router.Receive(now, Face(10+step), p, &b.effects); (b.effects.Outcome == PITFull) != full || census.Peak != peak {
				t.Fatalf("seed %d, step %d: outcome %d with %d entries; the peak is %d, want %d", seed, step, b.effects.Outcome, len(ends), census.Peak, peak)
			}
		}
		b.router.DropPIT(now)
		slices.Sort(expired)
		if slices.Sort(census.Expired); !slices.Equal(census.Expired, expired) || census.Change != len(expired) {
			t.Errorf("seed %d: %d entries expired of %d, want %d", seed, len(census.Expired), census.Change, len(expired))
		}
	}
}

func TestNFDAllocatesNothingForAPacket(t *testing.T) {
	b := newBench(t).withCache(5, keepAll{}).under(nfdRules, "multicast", 8, 9)
	var p Packet
	var round uint32
	exchange := func() {
		for range 1000 {
			round++
			for i, from := range []Face{0, 1, 8} {
				p = Packet{Nonce: 3*round + uint32(i), Lifetime: 50 * ms, IsData: from == 8 && round%2 == 0}
				p.Name = caching.Name(round)
				b.router.Receive(time.Duration(round)*ms, from, &p, &b.effects)
			}
			census := &b.router.pit.commons.Census
			census.Expired = census.Expired[:0]
		}
	}
	if exchange(); testing.AllocsPerRun(10, exchange) > 2 {
		t.Error("3,000 packets take more than two allocations")
	}
}
