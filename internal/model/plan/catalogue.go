package plan

import (
	"math"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/input/trace"
	"github.com/ndnemu/ndnemu/internal/model/workload"
)

// Catalogue is the size of all that clients can ask for, one-off content aside, in packets or in bytes of
// payload. Each prefix that clients ask under has contents of its own, however many producers serve it.
func (p *Plan) Catalogue(inBytes bool) (size float64, err error) {
	var prefixes []string
	drawnFrom, traces := map[string]bool{}, map[string][]*trace.Spool{}
	for group, client := range p.Scenario.Clients {
		if !drawnFrom[client.Prefix] && traces[client.Prefix] == nil {
			prefixes = append(prefixes, client.Prefix)
		}
		if client.Trace == nil {
			drawnFrom[client.Prefix] = true
		} else {
			traces[client.Prefix] = append(traces[client.Prefix], p.Inputs.Traces[group])
		}
	}
	for _, prefix := range prefixes {
		producer, packets := p.Scenario.ProducerFor(prefix), 0.0
		if drawnFrom[prefix] {
			packets = float64(producer.Contents)
			if producer.Files != nil {
				packets = workload.NewFiles(producer.Files, p.Scenario.Seed, producer.Prefix).ChunksInAll(producer.Contents)
			}
		}
		if traces[prefix] != nil {
			names, err := trace.CountContents(traces[prefix])
			if err != nil {
				return 0, err
			}
			packets += float64(names)
		}
		if inBytes {
			packets = p.bytesUnder(prefix, packets, producer.Files == nil && traces[prefix] == nil)
		}
		size += packets
	}
	return size, nil
}

// mostSizesAdded bounds the catalogues whose sizes are added up one by one. In a larger one their mean is close enough.
const mostSizesAdded = 1 << 22

// bytesUnder is the payload of all the packets of a prefix. They are numbered if they are its catalogue alone.
func (p *Plan) bytesUnder(text string, packets float64, numbered bool) (bytes float64) {
	prefix, _ := p.Prefixes.Find(text)
	sizes := p.Sizes(prefix)
	if !numbered || sizes.Smallest == sizes.Largest || packets > mostSizesAdded {
		return math.Round(packets * sizes.Mean)
	}
	for content := range uint64(packets) {
		bytes += float64(sizes.Of(caching.ContentName(prefix, content+1)))
	}
	return bytes
}
