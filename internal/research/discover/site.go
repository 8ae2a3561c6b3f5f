package discover

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/units"
	"github.com/ndnemu/ndnemu/internal/model/network"
	"github.com/ndnemu/ndnemu/internal/model/workload"
	"github.com/ndnemu/ndnemu/topologies"
)

// leastRouters is the shortest path on which the mechanisms differ clearly.
const leastRouters = 4

// site is where a probe stands in one run.
type site struct {
	router    string
	producers []string // their routers
	payload   units.Size
	path      []int32 // its routers, from the probe's on
	// lifetime outlasts a round trip through full queues, so that only a lost packet ends a request.
	lifetime time.Duration
}

func chooseSite(s *scenario.Scenario, graph *topologies.Graph, options Options) (site, error) {
	built, err := network.Build(s, graph)
	if err != nil {
		return site{}, err
	}
	target, err := targetProducer(s, options.Prefix)
	if err != nil {
		return site{}, err
	}
	var origins []int32
	for group, producer := range s.Producers {
		if producer.Payload.Name == scenario.FromTrace {
			return site{}, s.Errorf(fmt.Sprintf("producers.%d.payload", group), "give it a size or a law", "discover must know beforehand how long a probe can take, which the sizes of a trace leave open")
		}
		if producer.Prefix == target.Prefix {
			origins = append(origins, built.Producers[group]...)
		}
	}
	slices.Sort(origins)
	origins = slices.Compact(origins)
	routes := built.Graph.RoutesTo(built.Adjacency, origins...)
	router, err := chooseRouter(built, routes, origins, options.At)
	if err != nil {
		return site{}, err
	}
	links := pathFrom(router, routes, origins)
	chosen := site{router: built.Graph.Routers[router].Name, payload: meanPayload(s, target), path: []int32{router}}
	for _, link := range links {
		chosen.path = append(chosen.path, link.To)
	}
	for _, origin := range origins {
		chosen.producers = append(chosen.producers, built.Graph.Routers[origin].Name)
	}
	chosen.lifetime = longestRoundTrip(s, built.Graph, links)
	return chosen, nil
}

func targetProducer(s *scenario.Scenario, prefix string) (*scenario.Producer, error) {
	switch {
	case prefix != "":
		if target := s.ProducerFor("/" + strings.Trim(strings.TrimPrefix(prefix, "ndn:"), "/")); target != nil {
			return target, nil
		}
		return nil, unservedPrefix(prefix)
	case len(s.Clients) > 0:
		return s.ProducerFor(s.Clients[0].Prefix), nil
	}
	return &s.Producers[0], nil
}

// chooseRouter takes the first client's router, unless that is so near the producer that little could be
// learnt there, as with cross traffic at the server's end. It then takes the farthest router.
func chooseRouter(built *network.Network, routes *topologies.Routes, origins []int32, at string) (int32, error) {
	if at != "" {
		return namedRouter(built.Graph, routes, at)
	}
	hops := built.Adjacency.Hops(origins...)
	if len(built.Clients) > 0 {
		if first := built.Clients[0][0]; int(hops[first])+1 >= leastRouters || hops[first] == slices.Max(hops) {
			return first, nil
		}
	}
	return int32(slices.Index(hops, slices.Max(hops))), nil
}

func namedRouter(graph *topologies.Graph, routes *topologies.Routes, name string) (int32, error) {
	names := make([]string, len(graph.Routers))
	for i, router := range graph.Routers {
		names[i] = router.Name
	}
	router := int32(slices.Index(names, name))
	if router < 0 {
		return 0, badinput.At("--at", 0, scenario.NameRemedy(name, slices.Values(names)), "the topology has no router %.80q", name)
	}
	if !routes.Reaches(router) {
		return 0, badinput.At("--at", 0, "choose a router in the producer's part of the graph", "%.80q has no path to the producer", name)
	}
	return router, nil
}

// pathFrom gives the links from a router to the producer that serves it.
func pathFrom(router int32, routes *topologies.Routes, origins []int32) (links []topologies.Edge) {
	for !slices.Contains(origins, router) {
		next := routes.NextHops(router)[0]
		links, router = append(links, next), next.To
	}
	return links
}

// meanPayload is the size of the probes, which are all alike so that a store treats them alike.
func meanPayload(s *scenario.Scenario, producer *scenario.Producer) units.Size {
	return units.Size(workload.NewSizes(producer.Payload, uint32(s.LargestPayload(producer)), nil).Mean)
}

// queuedMeans bounds the mean packet of a full queue, as a multiple of the mean of its law.
const queuedMeans = 4

func longestRoundTrip(s *scenario.Scenario, graph *topologies.Graph, path []topologies.Edge) time.Duration {
	packet := s.Packets.InterestSize
	for _, producer := range s.Producers {
		packet = max(packet, min(s.LargestPayload(&producer), queuedMeans*meanPayload(s, &producer))+s.Packets.DataOverhead)
	}
	crossing := func(bandwidth int64, delay time.Duration, queue int) float64 {
		if bandwidth == int64(units.Unlimited) {
			return delay.Seconds()
		}
		return delay.Seconds() + float64(queue+1)*8*float64(packet)/float64(bandwidth)
	}
	access := s.Topology.AccessLinks
	seconds := 2 * crossing(int64(access.Bandwidth), access.Delay, access.Queue)
	for _, edge := range path {
		link := &graph.Links[edge.Link]
		seconds += crossing(link.Bandwidth, link.Delay, link.Queue)
	}
	const longest = 24 * time.Hour
	return time.Millisecond + time.Duration(min(2*seconds, longest.Seconds())*float64(time.Second))
}
