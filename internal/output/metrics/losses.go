package metrics

import (
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

// LostOnArrival counts a packet that came while its link or router was down. Its sender has counted it as
// crossing the link, so lost holds what must be taken back.
func (r *Recorder) LostOnArrival(now time.Duration, lost *Crossings, packet *forwarding.Packet) {
	if r.Counts.Drops++; packet.Measured || now < r.Period.End {
		r.sampleAt(now).Drops++
	}
	if packet.Measured {
		r.countDrop(lost, packet)
		lost.add(packet)
	}
}

func (r *Recorder) countDrop(link *Crossings, packet *forwarding.Packet) {
	if link.Drops++; packet.Nack != forwarding.NoNack {
		r.Add(NackDrops, 1)
	}
}

// SettledPorts gives the Ports of a whole run, with the packets that were lost on arrival as drops.
func (t *Totals) SettledPorts() []Port {
	lostAt := map[[2]int32]*Crossings{}
	for i, port := range t.Lost {
		lostAt[[2]int32{port.Entity, port.Face}] = &t.Lost[i].Crossings
	}
	for i := 0; i < len(t.Ports) && len(lostAt) > 0; i++ {
		port := &t.Ports[i]
		if lost := lostAt[[2]int32{port.Entity, port.Face}]; lost != nil {
			port.Interests, port.Data, port.Drops = port.Interests-lost.Interests, port.Data-lost.Data, port.Drops+lost.Drops
			port.Nacks -= lost.Nacks
			port.Bytes.Subtract(lost.Bytes)
		}
	}
	t.Lost = nil
	return t.Ports
}
