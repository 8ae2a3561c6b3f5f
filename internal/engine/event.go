package engine

import (
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
)

// event is a Message while it waits: one cache line with no pointers. Tags, which most runs do not use,
// are kept beside it.
type event struct {
	at    time.Duration
	order uint64
	name  caching.Name
	// No Interest has a rank or a depth yet, and no Data has a lifetime or a nonce, so they share fields.
	lifetimeOrRankAndDepth uint64
	nonceOrServer          uint32
	to                     int32
	faceOrItem             int32
	size                   uint32
	hops, below            int32
	tags                   int32 // position among the tags beside it, from 1; 0 if all are zero
	kind                   Kind
	flags                  uint8
	detail                 uint16 // a timer's kind, an Interest's Nack reason, or a Data's freshness
}

type tags = [caching.MaxTags]uint64

const (
	isData = 1 << iota
	retransmitted
	measured
	fromCache
	marked
	mustBeFresh
	unanswered
	multicast
)

// The second half of the flags is seldom set, and every packet is packed and unpacked on every link.
const rareFlags = marked | mustBeFresh | unanswered | multicast

func flagsOf(p *forwarding.Packet) uint8 {
	flags := flag(p.IsData, isData) | flag(p.Retransmitted, retransmitted) | flag(p.Measured, measured) | flag(p.FromCache, fromCache)
	if p.Marked || p.MustBeFresh || p.Unanswered || p.Multicast {
		flags |= flag(p.Marked, marked) | flag(p.MustBeFresh, mustBeFresh) | flag(p.Unanswered, unanswered) | flag(p.Multicast, multicast)
	}
	return flags
}

func setFlags(p *forwarding.Packet, flags uint8) {
	p.IsData, p.Retransmitted, p.Measured, p.FromCache = flags&isData != 0, flags&retransmitted != 0, flags&measured != 0, flags&fromCache != 0
	if p.Marked, p.MustBeFresh, p.Unanswered, p.Multicast = false, false, false, false; flags&rareFlags != 0 {
		p.Marked, p.MustBeFresh, p.Unanswered, p.Multicast = flags&marked != 0, flags&mustBeFresh != 0, flags&unanswered != 0, flags&multicast != 0
	}
}

func flag(set bool, bit uint8) uint8 {
	if set {
		return bit
	}
	return 0
}

func (e *event) before(other *event) bool {
	return e.at < other.at || e.at == other.at && e.order < other.order
}

// pack fills the event with all of a Packet or Notice but its tags.
func (e *event) pack(m *Message) {
	p := &m.Packet
	e.at, e.order, e.to, e.kind, e.faceOrItem = m.at, m.order, m.to, m.Kind, int32(m.Face)
	e.name, e.size, e.hops, e.below = p.Name, p.Size, p.Hops, p.Below
	e.flags = flagsOf(p)
	if p.IsData {
		e.lifetimeOrRankAndDepth, e.nonceOrServer, e.detail = uint64(uint32(p.Rank))<<32|uint64(uint32(p.Depth)), uint32(p.Server), uint16(p.Freshness)
	} else {
		e.lifetimeOrRankAndDepth, e.nonceOrServer, e.detail = uint64(p.Lifetime), p.Nonce, uint16(p.Nack)
	}
	if m.Kind == Notice {
		e.detail, e.faceOrItem = uint16(m.Timer.Kind), m.Timer.Item
	}
}

// unpack is the reverse of pack, and also reads timers. It leaves the tags as they are.
func (e *event) unpack(m *Message) {
	m.at, m.order, m.to, m.Kind = e.at, e.order, e.to, e.kind
	if e.kind != Packet {
		m.Timer, m.Packet.Name = Timer{Kind: uint8(e.detail), Item: e.faceOrItem}, e.name
		return
	}
	p := &m.Packet
	m.Face, p.Name, p.Size, p.Hops, p.Below = forwarding.Face(e.faceOrItem), e.name, e.size, e.hops, e.below
	setFlags(p, e.flags)
	if shared := e.lifetimeOrRankAndDepth; p.IsData {
		p.Rank, p.Depth, p.Server, p.Lifetime, p.Nonce = int32(shared>>32), int32(shared), int32(e.nonceOrServer), 0, 0
		p.Freshness, p.Nack = forwarding.Freshness(e.detail), forwarding.NoNack
	} else {
		p.Rank, p.Depth, p.Server, p.Lifetime, p.Nonce = 0, 0, 0, time.Duration(shared), e.nonceOrServer
		p.Freshness, p.Nack = 0, forwarding.NackReason(e.detail)
	}
}

func anyTag(t *tags) bool { return t[0]|t[1]|t[2]|t[3]|t[4]|t[5]|t[6]|t[7] != 0 }

// batch is packets on their way to another shard.
type batch struct {
	events []event
	tags   []tags
}

func (b *batch) add(m *Message) {
	b.events = append(b.events, event{})
	e := &b.events[len(b.events)-1]
	if e.pack(m); anyTag(&m.Packet.Tags) {
		b.tags = append(b.tags, m.Packet.Tags)
		e.tags = int32(len(b.tags))
	}
}

func (b *batch) addAll(other *batch) {
	for _, e := range other.events {
		if e.tags != 0 {
			e.tags += int32(len(b.tags))
		}
		b.events = append(b.events, e)
	}
	b.tags = append(b.tags, other.tags...)
}

// reset writes only where it must, which leaves an empty batch in the caches of the cores that read it.
func (b *batch) reset() {
	if len(b.events) > 0 {
		b.events, b.tags = b.events[:0], b.tags[:0]
	}
}
