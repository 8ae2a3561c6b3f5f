package engine

import (
	"encoding/binary"
	"errors"
	"math/bits"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
)

// A packet between nodes is four 64-bit and ten 32-bit numbers, little-endian, a byte that is 1 for a
// Notice, a byte that says which tags are not zero, and those tags. The last of the numbers holds the flags,
// the Nack reason and the freshness. Nodes of one run are of one version. A Notice has its Timer in place of
// the face and the size.
const (
	wideFields   = 4
	narrowFields = 10
	fixedSize    = 8*wideFields + 4*narrowFields + 2
	noticeFlag   = 1
)

var errBadBatch = errors.New("a node sent a batch that does not fit this run")

func appendPacket(batch []byte, m *Message) []byte {
	p := &m.Packet
	face, size := int32(m.Face), int32(p.Size)
	if m.Kind == Notice {
		face, size = m.Timer.Item, int32(m.Timer.Kind)
	}
	for _, field := range [wideFields]uint64{uint64(m.at), m.order, uint64(p.Lifetime), uint64(p.Name)} {
		batch = binary.LittleEndian.AppendUint64(batch, field)
	}
	small := int32(flagsOf(p)) | int32(p.Nack)<<8 | int32(p.Freshness)<<16
	for _, field := range [narrowFields]int32{m.to, face, size, p.Server, p.Hops, p.Below, p.Rank, int32(p.Nonce), p.Depth, small} {
		batch = binary.LittleEndian.AppendUint32(batch, uint32(field))
	}
	batch = append(batch, flag(m.Kind == Notice, noticeFlag), 0)
	present := len(batch) - 1
	for tag, value := range &p.Tags {
		if value != 0 {
			batch[present] |= 1 << tag
			batch = binary.LittleEndian.AppendUint64(batch, value)
		}
	}
	return batch
}

func packetSize(batch []byte) int { return fixedSize + 8*bits.OnesCount8(batch[fixedSize-1]) }

// countPackets counts the packets of a batch that this node made.
func countPackets(batch []byte) (packets int64) {
	for ; len(batch) > 0; batch = batch[packetSize(batch):] {
		if batch[fixedSize-2]&noticeFlag == 0 {
			packets++
		}
	}
	return packets
}

// earliestPacket gives the least time in a batch that this node made.
func earliestPacket(batch []byte) time.Duration {
	earliest := forwarding.Never
	for ; len(batch) > 0; batch = batch[packetSize(batch):] {
		earliest = min(earliest, time.Duration(binary.LittleEndian.Uint64(batch)))
	}
	return earliest
}

// readPacket fills m from the start of a batch and gives the rest.
func readPacket(batch []byte, m *Message) ([]byte, error) {
	if len(batch) < fixedSize || len(batch) < packetSize(batch) {
		return nil, errBadBatch
	}
	wide := func(field int) uint64 { return binary.LittleEndian.Uint64(batch[8*field:]) }
	narrow := func(field int) int32 { return int32(binary.LittleEndian.Uint32(batch[8*wideFields+4*field:])) }
	kind, present, rest := batch[fixedSize-2], batch[fixedSize-1], batch[fixedSize:]
	*m = Message{at: time.Duration(wide(0)), order: wide(1), to: narrow(0), Face: forwarding.Face(narrow(1))}
	p := &m.Packet
	p.Lifetime, p.Name, p.Nonce, p.Depth = time.Duration(wide(2)), caching.Name(wide(3)), uint32(narrow(7)), narrow(8)
	p.Size, p.Server, p.Hops, p.Below, p.Rank = uint32(narrow(2)), narrow(3), narrow(4), narrow(5), narrow(6)
	small := narrow(9)
	p.Nack, p.Freshness = forwarding.NackReason(small>>8), forwarding.Freshness(small>>16)
	if setFlags(p, uint8(small)); kind&noticeFlag != 0 {
		m.Kind, m.Timer = Notice, Timer{Kind: uint8(p.Size), Item: int32(m.Face)}
	}
	for ; present != 0; present &= present - 1 {
		p.Tags[bits.TrailingZeros8(present)], rest = binary.LittleEndian.Uint64(rest), rest[8:]
	}
	return rest, nil
}

// readPackets checks each packet of another node's batch, and adds it to the batch of the shard that it is for.
func (g *Engine) readPackets(encoded []byte, notBefore time.Duration, byShard []batch) (err error) {
	m := &g.decoded
	for len(encoded) > 0 {
		if encoded, err = readPacket(encoded, m); err != nil {
			return err
		}
		if m.at < notBefore || uint32(m.to) >= uint32(len(g.pids)) || g.pids[m.to] == nil || !g.config.Accepts(m.to, m) {
			return errBadBatch
		}
		byShard[int(g.config.ShardOf[m.to])-g.firstShard].add(m)
	}
	return nil
}
