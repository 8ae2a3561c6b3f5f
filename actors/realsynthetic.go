package actors

import (
	"encoding/binary"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/real/names"
	"github.com/ndnemu/ndnemu/internal/real/ndn"
)

// entryOf numbers an application's Interest, and settles whether a synthetic producer is to answer it. It gives nil if
// that producer's Data would be too large.
func (t *realTraffic) entryOf(interest *ndn.Interest) *names.Entry {
	name, _ := interest.Name.CutDigest()
	synthetic, is := t.plan.Synthetic(name)
	if route := t.names.RouteFor(name); !is || name.Under("localhost") || route != nil && route.Depth() >= synthetic.Depth {
		entry := t.names.AddInterest(interest)
		entry.Synthetic, entry.Twin = false, nil
		return entry
	}
	twin := t.names.Find(synthetic.Content)
	if twin == nil {
		data := t.syntheticData(name, synthetic.Content)
		if data == nil {
			return nil
		}
		if synthetic.Listed {
			twin = t.names.AddContent(synthetic.Content, data)
		}
	}
	if twin != nil && names.IsPlain(interest) {
		return twin
	}
	entry := t.names.AddInterest(interest)
	entry.Synthetic, entry.Content, entry.Twin = true, synthetic.Content, twin
	return entry
}

// neverStale is the period that Data states if its producer has no freshness.
const neverStale = 3650 * 24 * time.Hour

// syntheticData has a payload that depends on the name alone. It is nil if it does not fit in a packet.
func (t *realTraffic) syntheticData(name ndn.Name, content caching.Name) *ndn.Data {
	size, freshness := int(t.plan.Payload(content)), neverStale
	if own := t.plan.ProducersOf(content.Prefix())[0].Freshness; own != nil {
		freshness = *own
	}
	if size < ndn.MaxPacket {
		payload := make([]byte, 0, size+8)
		for word := seeded.Seed(0, string(name)); len(payload) < size; word++ {
			payload = binary.BigEndian.AppendUint64(payload, seeded.Mix(word))
		}
		if data := ndn.NewData(name, freshness, payload[:size]); len(data.Wire) <= ndn.MaxPacket {
			return data
		}
	}
	warnOnce(&t.warned.large, "Interests such as %.200s get a Nack: a payload of %d bytes does not fit in a real packet of at most %d", name, size, ndn.MaxPacket)
	return nil
}

// answerAt has a synthetic producer answer a real name. It reports false if the producer is to answer as usual, as it does
// for a content that synthetic clients know too.
func (t *realTraffic) answerAt(p *producer, m *engine.Message) bool {
	if m.Packet.Name.Prefix() != t.plan.Real {
		return false
	}
	switch entry := t.names.Find(m.Packet.Name); {
	case entry.Twin != nil:
		m.Packet.Name = entry.Content
		return false
	case entry.Synthetic:
		answerWith(&m.Packet, p.number(), t.names.AddData(t.syntheticData(entry.Name(), entry.Content)))
		p.sendOrMark(m.Face, m)
	}
	return true
}
