package engine

import (
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"go.uber.org/goleak"

	"github.com/ndnemu/ndnemu/forwarding"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const hop = time.Millisecond

// relay starts one packet, and passes each that it gets to the next entity of a ring.
type relay struct {
	shard  *Shard
	sender Sender
	next   Address
}

func (r *relay) Receive(context actor.Context) {
	switch m := context.Message().(type) {
	case *Message:
		r.pass(m)
	case *actor.Started:
		r.next = r.shard.engine.Address((r.sender.Entity() + 1) % int32(len(r.shard.engine.pids)))
		r.shard.SetTimer(&r.sender, time.Duration(r.sender.Entity())*1013%hop, Timer{})
	}
}

func (r *relay) pass(m *Message) { r.shard.Send(&r.sender, &r.next, 0, r.shard.Now+hop, m) }

type idleHost struct{}

func (idleHost) Checkpoint()             {}
func (idleHost) Due(Kind, time.Duration) {}
func (idleHost) Finished() bool          { return true }

// newRing runs node 0 of a ring whose entities are dealt out to two shards.
func newRing(t testing.TB, entities int, shardsByNode ...int) (*Engine, []*relay) {
	layout := Layout{ShardOf: make([]int32, entities), Window: hop, Loads: []float64{1e3 * float64(entities), 1e3}, LeastDelay: hop, Span: hop}
	if len(shardsByNode) > 1 || shardsByNode[0] > 1 {
		for entity := range layout.ShardOf {
			layout.ShardOf[entity] = int32(entity % 2)
		}
	}
	g := New(t.Context(), Config{Layout: layout, Shards: shardsByNode,
		Describe: func(entity int32) string { return "relay " + strconv.Itoa(int(entity)) },
		Accepts:  func(_ int32, m *Message) bool { return m.Face == 0 },
	})
	t.Cleanup(g.Close)
	relays := make([]*relay, entities)
	g.Spawn(func(shard int, entity int32) actor.Actor {
		g.Shards[shard].Host, relays[entity] = idleHost{}, &relay{shard: g.Shards[shard], sender: NewSender(entity)}
		return relays[entity]
	})
	return g, relays
}

func TestActorsLiveInTheRegistryForOneRun(t *testing.T) {
	g, _ := newRing(t, 10, 2)
	registered := func() (count int) {
		for _, pid := range g.pids {
			if isRegistered(pid) {
				count++
			}
		}
		return count
	}
	if g.RunBefore(5 * hop); registered() != 10 || g.Shards[0].Delivered+g.Shards[1].Delivered != 40 {
		t.Errorf("%d of 10 entities are actors, with %+v", registered(), g.Shards[0].Usage)
	}
	if g.Close(); registered() != 0 {
		t.Errorf("%d actors outlive the run", registered())
	}
}

func TestStopFromAnotherGoroutineFailsTheRun(t *testing.T) {
	g, _ := newRing(t, 10, 2)
	go system().Root.Stop(g.pids[1])
	g.RunBefore(forwarding.Never)
	if err := g.Err(); err == nil || !strings.Contains(err.Error(), "relay 1 was stopped in mid-run") {
		t.Errorf("got %v", err)
	}
}

// filled gives every field of a packet a value of its own, so a new field cannot be forgotten.
func filled() (p forwarding.Packet) {
	next := 1
	var fill func(reflect.Value)
	fill = func(v reflect.Value) {
		next++
		switch {
		case v.Kind() == reflect.Struct:
			for _, field := range v.Fields() {
				fill(field)
			}
		case v.Kind() == reflect.Array:
			fill(v.Index(1))
			fill(v.Index(v.Len() - 1))
		case v.Kind() == reflect.Bool:
			v.SetBool(true)
		case v.CanInt():
			v.SetInt(int64(next))
		default:
			v.SetUint(uint64(next))
		}
	}
	fill(reflect.ValueOf(&p).Elem())
	return p
}

func TestWireKeepsEveryFieldOfAPacket(t *testing.T) {
	sent := Message{at: 1 << 50, order: 1<<63 + 5, to: 7, Face: 3, Packet: filled()}
	encoded := appendPacket(appendPacket(nil, &sent), &Message{})
	var got Message
	if rest, err := readPacket(encoded, &got); err != nil || got != sent || len(rest) != fixedSize || countPackets(encoded) != 2 {
		t.Errorf("got %+v, %v\nwant %+v", got, err, sent)
	}
}

func TestEventKeepsEveryFieldThatItsKindOfPacketHas(t *testing.T) {
	interest, data := filled(), filled()
	interest.IsData, interest.Server, interest.Rank, interest.Depth, interest.Freshness = false, 0, 0, 0, 0
	data.Lifetime, data.Nonce, data.Nack = 0, 0, forwarding.NoNack
	for _, packet := range []forwarding.Packet{interest, data} {
		sent, got := Message{at: 1 << 50, order: 1<<63 + 5, to: 7, Face: 3, Packet: packet}, Message{Packet: filled()}
		var first, both batch
		first.add(&sent)
		both.addAll(&first)
		both.addAll(&first)
		c := newCalendar(1, hop, hop)
		c.pushBatch(&both)
		for range 2 {
			if !c.popBefore(forwarding.Never, &got) || got != sent {
				t.Errorf("got %+v\nwant %+v", got, sent)
			}
		}
	}
}

func TestEventIsOneCacheLine(t *testing.T) {
	if size := reflect.TypeFor[event]().Size(); size != 64 {
		t.Errorf("an event has %d bytes", size)
	}
}

func TestBatchThatDoesNotFitTheRunIsRefused(t *testing.T) {
	g, _ := newRing(t, 4, 1, 1)
	good := appendPacket(nil, &Message{at: 10, to: 2})
	if err := g.readPackets(good, 10, g.incoming); err != nil || len(g.incoming[0].events) != 1 {
		t.Fatal(err)
	}
	for name, encoded := range map[string][]byte{
		"cut short":      good[:len(good)-1],
		"in the past":    appendPacket(nil, &Message{at: 9, to: 2}),
		"no such entity": appendPacket(nil, &Message{at: 10, to: -1}),
		"another node's": appendPacket(nil, &Message{at: 10, to: 1}),
		"not accepted":   appendPacket(nil, &Message{at: 10, to: 2, Face: 99}),
	} {
		if g.readPackets(encoded, 10, g.incoming) == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}
