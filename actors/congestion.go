package actors

import (
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/engine"
)

// sendOrMark is send, but under NFD a congested queue marks some of its packets.
func (n *entity) sendOrMark(face forwarding.Face, m *engine.Message) {
	packet := &m.Packet
	if !n.shard.commons.NFD || !n.ports[face].link.Marks(n.shard.Now) || packet.Marked {
		n.send(face, m)
		return
	}
	packet.Marked, packet.Size = true, packet.Size+forwarding.MarkSize
	n.send(face, m)
	packet.Marked, packet.Size = false, packet.UnmarkedSize()
}
