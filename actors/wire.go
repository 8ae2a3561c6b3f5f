package actors

import (
	"encoding/binary"
	"errors"
	"math/bits"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/plan"
)

// An event between nodes is four 64-bit and nine 32-bit numbers, little-endian, a byte of flags, a
// byte that says which tags are not zero, and those tags. Nodes of one run are of one version.
const (
	wideFields   = 4
	narrowFields = 9
	fixedSize    = 8*wideFields + 4*narrowFields + 2
)

var errBadBatch = errors.New("a node sent a batch that does not fit this run")

func appendEvent(batch []byte, e *event) []byte {
	p := &e.packet
	for _, field := range [wideFields]uint64{uint64(e.at), e.order, uint64(p.Lifetime), uint64(p.Name)} {
		batch = binary.LittleEndian.AppendUint64(batch, field)
	}
	for _, field := range [narrowFields]int32{e.to, int32(e.face), int32(p.Size), p.Server, p.Hops, p.Below, p.Rank, int32(p.Nonce), p.Depth} {
		batch = binary.LittleEndian.AppendUint32(batch, uint32(field))
	}
	var flags byte
	for bit, set := range [...]bool{p.IsData, p.Retransmitted, p.Measured, p.FromCache} {
		if set {
			flags |= 1 << bit
		}
	}
	batch = append(batch, flags, 0)
	present := len(batch) - 1
	for tag, value := range &p.Tags {
		if value != 0 {
			batch[present] |= 1 << tag
			batch = binary.LittleEndian.AppendUint64(batch, value)
		}
	}
	return batch
}

func eventSize(batch []byte) int { return fixedSize + 8*bits.OnesCount8(batch[fixedSize-1]) }

// countEvents counts the events of a batch that this node made.
func countEvents(batch []byte) (events int64) {
	for ; len(batch) > 0; batch = batch[eventSize(batch):] {
		events++
	}
	return events
}

// readEvent fills e from the start of a batch and gives the rest.
func readEvent(batch []byte, e *event) ([]byte, error) {
	if len(batch) < fixedSize || len(batch) < eventSize(batch) {
		return nil, errBadBatch
	}
	wide := func(field int) uint64 { return binary.LittleEndian.Uint64(batch[8*field:]) }
	narrow := func(field int) int32 { return int32(binary.LittleEndian.Uint32(batch[8*wideFields+4*field:])) }
	flags, present, rest := batch[fixedSize-2], batch[fixedSize-1], batch[fixedSize:]
	*e = event{at: time.Duration(wide(0)), order: wide(1), to: narrow(0), face: forwarding.Face(narrow(1))}
	p := &e.packet
	p.Lifetime, p.Name, p.Nonce, p.Depth = time.Duration(wide(2)), caching.Name(wide(3)), uint32(narrow(7)), narrow(8)
	p.Size, p.Server, p.Hops, p.Below, p.Rank = uint32(narrow(2)), narrow(3), narrow(4), narrow(5), narrow(6)
	p.IsData, p.Retransmitted, p.Measured, p.FromCache = flags&1 != 0, flags&2 != 0, flags&4 != 0, flags&8 != 0
	for ; present != 0; present &= present - 1 {
		p.Tags[bits.TrailingZeros8(present)], rest = binary.LittleEndian.Uint64(rest), rest[8:]
	}
	return rest, nil
}

// readBatch checks each event of another node's batch and passes it on with the shard that it is for.
// The event is reused.
func (g *engine) readBatch(batch []byte, notBefore time.Duration, take func(shard int, e *event)) (err error) {
	e := &g.decoded
	for len(batch) > 0 {
		if batch, err = readEvent(batch, e); err != nil {
			return err
		}
		if e.at < notBefore || !g.expects(e) {
			return errBadBatch
		}
		take(int(g.layout.ShardOf[e.to])-g.firstShard, e)
	}
	return nil
}

func (g *engine) expects(e *event) bool {
	p, entities := &e.packet, uint32(len(g.plan.Entities))
	if uint32(e.to) >= entities || g.pids[e.to] == nil {
		return false
	}
	receiver := &g.plan.Entities[e.to]
	return uint32(e.face) < uint32(len(receiver.Ports)) && uint32(p.Server) < entities && uint32(p.Hops) <= 2*entities &&
		int(p.Name.Prefix()) < g.plan.Prefixes.Len() && p.Lifetime <= g.longestLifetime &&
		(receiver.Kind == plan.RouterKind || p.IsData == (receiver.Kind == plan.ClientKind))
}
