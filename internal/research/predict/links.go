package predict

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/topologies"
)

const (
	// mostLoad is the share of a link's bandwidth past which its queue drops packets.
	mostLoad = 0.95
	// mostLoss is the chance that a round trip fails past which retransmissions, which can hit their own Data, matter.
	mostLoss = 0.02
)

// trip is the way to a producer and back, with empty queues.
type trip struct{ seconds, loss float64 }

// leg is one link of a trip, with the packets of one prefix.
type leg struct {
	topologies.Link
	interestBits, dataBits float64
}

func (n *network) newLeg(link int32, producer *plan.Producer) leg {
	sizes := n.Scenario.Packets
	l := leg{interestBits: 8 * float64(sizes.InterestSize), dataBits: 8 * float64(n.UsualDataSize(producer.Spec))}
	if access := n.Scenario.Topology.AccessLinks; link == plan.AccessLink {
		l.Link = topologies.Link{Bandwidth: int64(access.Bandwidth), Delay: access.Delay, Loss: access.Loss}
	} else {
		l.Link = n.Network.Graph.Links[link]
	}
	return l
}

// load is the share of the bandwidth that the Data for some requests a second takes up.
func (l leg) load(rate float64) float64 {
	if l.Bandwidth == 0 {
		return 0
	}
	return rate * max(l.dataBits, l.interestBits) / float64(l.Bandwidth)
}

func (l leg) before(rest trip) trip {
	t := trip{rest.seconds + 2*l.Delay.Seconds(), 1 - (1-rest.loss)*(1-l.Loss)*(1-l.Loss)}
	if l.Bandwidth > 0 {
		t.seconds += (l.interestBits + l.dataBits) / float64(l.Bandwidth)
	}
	return t
}

// doubtLinks follows the misses towards the producers, and adds them up on each link.
func (n *network) doubtLinks(s solution) string {
	if n.flows[0].spec.Arrivals == scenario.Closed {
		return ""
	}
	rates, worst, at := make([]float64, len(n.stops)), 0.0, 0
	note := func(load float64, router int) {
		if load > worst {
			worst, at = load, router
		}
	}
	for _, f := range n.flows {
		rates[f.first.index] += f.rate * f.chunks()
		note(f.access.load(float64(f.spec.Rate)*f.chunks()), f.first.router)
	}
	loads := map[stopPort]float64{}
	for _, stop := range slices.SortedStableFunc(slices.Values(n.stops), func(a, b *stop) int { return cmp.Compare(b.distance, a.distance) }) {
		misses := rates[stop.index] - s.hitsAt[stop.index]
		if stop.next != nil {
			rates[stop.next.index] += misses
		}
		loads[stop.port] += stop.upstream.load(misses)
		note(loads[stop.port], stop.router)
	}
	if worst <= mostLoad {
		return ""
	}
	return fmt.Sprintf("the model leaves out queues, but a link at %q is asked to carry %.0f%% of its bandwidth", n.name(at), 100*worst)
}

func (n *network) doubtRoundTrips() string {
	for _, f := range n.flows {
		switch whole := f.access.before(f.first.trip); {
		case whole.loss > mostLoss:
			return fmt.Sprintf("the model leaves out losses, but %.0f%% of the round trips from %q to the producer fail", 100*whole.loss, n.name(f.first.router))
		case whole.seconds >= min(f.spec.Lifetime, f.spec.Timeout()).Seconds():
			return fmt.Sprintf("the model leaves out retransmissions, but the round trip from %q to the producer outlasts the clients' lifetime or retransmit_after", n.name(f.first.router))
		}
	}
	return ""
}
