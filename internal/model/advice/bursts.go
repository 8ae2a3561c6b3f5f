package advice

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/model/workload"
)

// routes follows clients through a plan.
type routes struct{ *plan.Plan }

// burst is the constant requests that cross one link together.
type burst struct {
	plan.Hop
	requests int
}

// burstWarnings finds clients with constant arrivals that all ask at the same instants, and so overflow a queue that
// their mean load would not.
func burstWarnings(planned *plan.Plan) []string {
	p := routes{planned}
	aligned, crossing := p.alignedClients(), map[plan.Hop]int{}
	if len(aligned) < 2 {
		return nil
	}
	for _, client := range aligned {
		for h := range p.path(client) {
			if p.hopSettings(h).Bandwidth != 0 {
				crossing[h] += p.perArrival(client)
			}
		}
	}
	var bursts []burst
	for h, requests := range crossing {
		if requests > p.hopSettings(h).Queue+1 {
			bursts = append(bursts, burst{h, requests})
		}
	}
	// A link is tried with each of its clients, so only those that would take longest to clear are.
	const mostTried = 20
	backlog := func(b burst) float64 { return float64(b.requests) / float64(p.hopSettings(b.Hop).Bandwidth) }
	slices.SortFunc(bursts, func(a, b burst) int {
		return cmp.Or(cmp.Compare(backlog(b), backlog(a)), cmp.Compare(a.Entity, b.Entity), cmp.Compare(a.Face, b.Face))
	})
	for _, b := range bursts[:min(len(bursts), mostTried)] {
		if group, overflows := p.overflows(b.Hop, aligned); overflows {
			return []string{fmt.Sprintf("clients.%d.phase: clients with constant arrivals make %d requests at the same instants, and unless caches answer them "+
				"they overflow the queue of %d between %q and %q however light their load; write `phase: random` to spread them",
				group, b.requests, p.hopSettings(b.Hop).Queue, p.Name(b.Entity), p.Name(p.Port(b.Hop).Peer))}
		}
	}
	return nil
}

// alignedClients gives their entities. Those that ask in sequence ask for the same names, so PITs merge them.
func (p routes) alignedClients() (entities []int32) {
	for number, entity := range p.Entities {
		if entity.Kind != plan.ClientKind {
			continue
		}
		spec := p.Clients[entity.Index].Spec
		merged := spec.Popularity != nil && spec.Popularity.Name == scenario.Sequential && spec.PrivateShare == 0 && p.Clients[entity.Index].Member > 0
		if spec.Arrivals == scenario.Constant && spec.Phase != scenario.RandomPhase && !merged {
			entities = append(entities, int32(number))
		}
	}
	return entities
}

// overflows sends the Data for every client's first request over a link, each as late as its distance makes it.
func (p routes) overflows(h plan.Hop, aligned []int32) (group int, overflows bool) {
	var arrivals []time.Duration
	var size uint32
	const mostArrivals = 1 << 21
	asked := map[caching.Prefix]uint64{}
	for _, entity := range aligned {
		for step := range p.path(entity) {
			if client := &p.Clients[p.Entities[entity].Index]; step == h {
				// PITs merge requests for the same content, so a small catalogue makes a small burst.
				requests := p.perArrival(entity)
				if client.Spec.Trace == nil && client.Spec.PrivateShare == 0 {
					requests = int(min(uint64(requests), client.Contents-min(client.Contents, asked[client.Prefix])))
				}
				asked[client.Prefix] += uint64(requests)
				arrivals, group = append(arrivals, slices.Repeat([]time.Duration{client.Spec.Start + client.RoundTrip/2}, min(requests, mostArrivals-len(arrivals)))...), client.Group
				size = p.UsualDataSize(p.Scenario.ProducerFor(client.Spec.Prefix))
			}
		}
	}
	slices.Sort(arrivals)
	settings := p.hopSettings(h)
	settings.Loss = 0
	link := forwarding.NewLink(settings, 0)
	return group, slices.ContainsFunc(arrivals, func(at time.Duration) bool {
		arrival, _ := link.Send(at, size)
		return arrival == forwarding.Never
	})
}

// perArrival is how many requests a client entity makes at once: one, or a round.
func (p routes) perArrival(entity int32) int {
	client := &p.Clients[p.Entities[entity].Index]
	return max(1, int(workload.RequestsPerArrival(client.Spec, client.Contents)))
}

func (p routes) hopSettings(h plan.Hop) forwarding.LinkSettings {
	return p.LinkSettings(p.Port(h).Link)
}

// path is the best route from a client entity to the producer of some content of its prefix.
func (p routes) path(client int32) iter.Seq[plan.Hop] {
	return p.BestRoute(client, caching.ContentName(p.Clients[p.Entities[client].Index].Prefix, uint64(client)))
}
