package actors

import (
	"encoding/binary"
	"slices"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// A policy's message is one packet to its link. The engine's events are of a fixed size, so it carries the Body in
// the tags of some notices, and then the rest in a last one. All have one sender and one time, so nothing comes between.

const pieceSize = 8 * caching.MaxTags

// The tags of a messageNotice.
const (
	channelTag = iota
	lengthTag
	measuredTag
)

func (h *hosting) send(face caching.Face, channel uint64, message caching.Message) {
	r, s, m := h.router, h.router.shard, &h.outgoing
	out, size := &r.ports[face], int64(s.run.plan.Scenario.Packets.InterestSize)+int64(len(message.Body))
	arrival, busy := out.link.Send(s.Now, uint32(size))
	measured := s.recorder.MessageSent(s.Now, &out.counts, size, busy, arrival != forwarding.Never)
	if arrival == forwarding.Never {
		return
	}
	m.Packet, m.Timer = forwarding.Packet{}, engine.Timer{Kind: bodyNotice, Item: int32(out.peerFace)}
	for piece := range slices.Chunk(message.Body, pieceSize) {
		var padded [pieceSize]byte
		copy(padded[:], piece)
		for i := range m.Packet.Tags {
			m.Packet.Tags[i] = binary.LittleEndian.Uint64(padded[8*i:])
		}
		s.Notify(&r.sender, &out.to, arrival, m)
	}
	m.Timer.Kind, m.Packet.Name = messageNotice, message.Name
	if m.Packet.Tags = ([caching.MaxTags]uint64{channelTag: channel, lengthTag: uint64(len(message.Body))}); measured {
		m.Packet.Tags[measuredTag] = 1
	}
	s.Notify(&r.sender, &out.to, arrival, m)
}

func (h *hosting) hear(m *engine.Message) {
	r, s, tags := h.router, h.router.shard, &m.Packet.Tags
	if m.Timer.Kind == bodyNotice {
		for _, word := range tags {
			h.body = binary.LittleEndian.AppendUint64(h.body, word)
		}
		return
	}
	from, body, length, timeline := caching.Face(m.Timer.Item), h.body, tags[lengthTag], r.parts.timeline
	h.body = h.body[:0]
	// Only in real time can pieces be late, and so out of order.
	whole := length <= uint64(len(body)) && uint64(len(body)) < length+pieceSize
	if !whole || timeline != nil && (timeline.down || timeline.faceDown[from]) {
		s.recorder.Add(metrics.MessageDrops, int64(tags[measuredTag]))
		return
	}
	r.tables.Advance(s.Now)
	for _, host := range h.hosts {
		if host.listener != nil && host.channel == tags[channelTag] && host.acts() {
			host.listener(from, caching.Message{Name: m.Packet.Name, Body: slices.Clone(body[:length])})
		}
	}
	h.carryOut()
}
