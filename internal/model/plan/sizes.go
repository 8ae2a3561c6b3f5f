package plan

import (
	"fmt"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/trace"
	"github.com/ndnemu/ndnemu/internal/model/workload"
)

// sizes are the payloads of a run.
type sizes struct {
	byPrefix          []*workload.Sizes // nil for a prefix that no client asks under
	mean              float64           // of the means of those prefixes
	smallest, largest uint32
	mostContents      uint64
}

func (p *Plan) findSizes() error {
	s, all := p.Scenario, sizes{byPrefix: make([]*workload.Sizes, p.Prefixes.Len()), smallest: uint32(scenario.MaxPacket)}
	laws, prefixes := map[scenario.Payload]workload.Sizes{}, 0
	for group, client := range s.Clients {
		prefix, _ := p.Prefixes.Find(client.Prefix)
		if all.byPrefix[prefix] != nil {
			continue
		}
		producer := s.ProducerFor(client.Prefix)
		law, known := laws[producer.Payload]
		if fromTrace := producer.Payload.Name == scenario.FromTrace; fromTrace || !known {
			var traced *trace.Sizes
			if fromTrace {
				var err error
				if traced, err = p.Inputs.Traces[group].Sizes(); err != nil {
					return fmt.Errorf("the sizes of clients.%d: %w", group, err)
				}
			}
			law = workload.NewSizes(producer.Payload, uint32(s.LargestPayload(producer)), traced)
			laws[producer.Payload] = law
		}
		all.byPrefix[prefix] = new(law.Seeded(s.Seed, client.Prefix))
		all.mean, all.smallest, all.largest = all.mean+law.Mean, min(all.smallest, law.Smallest), max(all.largest, law.Largest)
		prefixes++
	}
	// Producers of one prefix may each have a fixed size of their own.
	for _, producer := range s.Producers {
		if prefix, _ := p.Prefixes.Find(producer.Prefix); !producer.Payload.Varies() && (all.byPrefix[prefix] != nil || s.ProducerFor(producer.Prefix).Payload != producer.Payload) {
			all.smallest, all.largest = min(all.smallest, uint32(producer.Payload.Size)), max(all.largest, uint32(producer.Payload.Size))
		}
	}
	all.mean /= float64(max(1, prefixes))
	all.mostContents = p.countContents()
	p.sizes = all
	return nil
}

// Sizes are those of the contents under a prefix that clients ask under.
func (p *Plan) Sizes(prefix caching.Prefix) *workload.Sizes { return p.sizes.byPrefix[prefix] }

// Payload is the bytes of a content that a client asks for.
func (p *Plan) Payload(name caching.Name) uint32 { return p.Sizes(name.Prefix()).Of(name) }

// SizesVary reports whether the contents that clients ask for are of more than one size.
func (p *Plan) SizesVary() bool { return p.sizes.smallest < p.sizes.largest }

// MeanPayload is about the mean size of the contents, with all prefixes that clients ask under weighted alike.
func (p *Plan) MeanPayload() float64 { return p.sizes.mean }

// UsualDataSize is the bytes on the wire of a producer's Data, with the run's mean payload if its own varies.
func (p *Plan) UsualDataSize(producer *scenario.Producer) uint32 {
	payload := uint32(producer.Payload.Size)
	if producer.Payload.Varies() {
		payload = uint32(p.sizes.mean)
	}
	return payload + uint32(p.Scenario.Packets.DataOverhead)
}

// UsualPackets is the capacity of a router of the graph, in packets of the mean size if it is counted in bytes.
func (p *Plan) UsualPackets(router int32) int {
	if !p.CountsBytes(router) {
		return p.Capacity(router)
	}
	return int(min(float64(p.Capacity(router))/max(1, p.sizes.mean), scenario.MaxCapacityPackets))
}

// mostPackets bounds the packets in a store of some bytes. Policies may make tables of that length, so it
// is no more than there are contents, where their number is known.
func (p *Plan) mostPackets(bytes int) int {
	most := min(bytes/int(max(1, p.sizes.smallest)), scenario.MaxCapacityPackets)
	return max(1, int(min(uint64(most), p.sizes.mostContents)))
}

// countContents bounds the names that clients can ask for. Groups that share contents count them twice.
func (p *Plan) countContents() (contents uint64) {
	const endless = scenario.MaxCapacityPackets
	for group, client := range p.Scenario.Clients {
		switch producer := p.Scenario.ProducerFor(client.Prefix); {
		case client.Trace != nil:
			contents += uint64(p.Inputs.Traces[group].Requests())
		case client.PrivateShare > 0 || client.HasShotNoise() || producer.Files != nil:
			return endless
		default:
			for prefix := range scenario.Ancestors(client.Prefix) {
				if reached := p.Scenario.ProducerFor(prefix); reached != nil {
					contents += min(reached.Contents, endless)
				}
			}
		}
	}
	return contents
}
