package predict

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/partition"
	"github.com/ndnemu/ndnemu/internal/model/plan"
)

// mostCells bounds the numbers that a model keeps or walks in one pass, and so its memory and time.
const mostCells = 10_000_000

var errTooLarge = errors.New("the routes and the catalogue together are too large for the models")

// network is a plan as the models see it.
type network struct {
	*plan.Plan
	// placement is that of all caching routers, and so is eviction unless it is empty.
	placement, eviction string
	routers             []int32 // of the graph: those on routes
	stops               []*stop
	flows               []flow
}

// stop is a router's part in the routes of one prefix.
type stop struct {
	router   int // in network.routers
	items    []item
	next     *stop // nil at the producer's router
	distance int   // routers from here to the producer, this one included
	index    int   // in network.stops
	port     stopPort
	upstream leg
	trip     trip // from here
	producer *plan.Producer
}

// stopPort is the direction of a link in which a stop sends Interests.
type stopPort struct{ entity, peer int32 }

// alike is how many clients in a row of a group share their router and their rate.
func alike(spec *scenario.Client) int {
	if spec.RateSkew != nil {
		return 1
	}
	return spec.PerRouter
}

// flow is some clients that are alike.
type flow struct {
	first   *stop
	rate    float64
	chances []float64 // by item
	spec    *scenario.Client
	access  leg
}

// chunks is how many one arrival asks for.
func (f *flow) chunks() (chunks float64) {
	for i, chance := range f.chances {
		chunks += chance * f.first.items[i].count * float64(f.first.items[i].chunks)
	}
	return chunks
}

// newFlow gives a closed client, which is the only one, the rate at which it would fetch from the producer.
func (n *network) newFlow(first *stop, client *plan.Client, chances []float64) flow {
	spec := client.Spec
	f := flow{first, float64(spec.Rate) * float64(alike(spec)), chances, spec, n.newLeg(plan.AccessLink, first.producer)}
	if spec.Arrivals == scenario.Closed {
		f.rate = client.Rate / f.chunks()
	}
	return f
}

func newNetwork(p *plan.Plan) (*network, error) {
	n := &network{Plan: p, placement: "none"}
	if err := cmp.Or(n.checkClients(), n.findRouters()); err != nil {
		return nil, err
	}
	return n, n.followRoutes()
}

func (n *network) checkClients() error {
	s := n.Scenario
	for i, client := range s.Clients {
		switch {
		case client.Trace != nil:
			return fmt.Errorf("clients.%d replays a trace, and the models need a popularity", i)
		case client.Popularity.Name == scenario.Sequential:
			return fmt.Errorf("clients.%d asks in sequence, and the models need independent requests", i)
		case client.HasShotNoise():
			return fmt.Errorf("clients.%d asks by shot noise, and the models need a popularity that stays the same", i)
		case !slices.Contains([]string{scenario.Zipf, scenario.Uniform, scenario.Rounds}, client.Popularity.Name):
			return fmt.Errorf("clients.%d has a %s popularity, which the models do not cover", i, client.Popularity.Name)
		case !slices.Contains([]scenario.Arrivals{scenario.Poisson, scenario.Constant, scenario.Closed}, client.Arrivals):
			return fmt.Errorf("clients.%d has %s arrivals, which the models do not cover", i, client.Arrivals)
		case client.Start > n.ExpectedTime(s.Warmup) || client.Stop != 0 && client.Stop < n.ExpectedTime(s.Warmup)+n.ExpectedTime(s.Duration) || client.Reshuffle != nil:
			return fmt.Errorf("clients.%d starts, stops or reshuffles during the run, and the models need a steady state", i)
		case client.UnansweredShare > 0:
			return fmt.Errorf("clients.%d asks for names that nobody answers, which the models do not cover", i)
		case n.ShortestFreshness(&client) != forwarding.Never:
			return fmt.Errorf("clients.%d refuses stale Data, and in the models a copy serves until it is evicted", i)
		case client.Arrivals == scenario.Closed && len(n.Clients) > 1:
			return fmt.Errorf("clients.%d has closed arrivals, so its share of the requests is not known beforehand", i)
		}
	}
	return nil
}

func (n *network) findRouters() error {
	if n.Scenario.Events != nil {
		return errors.New("events change the network during the run, and the models need a steady state")
	} else if n.Strategy().OffPath {
		return fmt.Errorf("%s leaves the path to the producer, which the models do not cover", n.Strategy().Name)
	} else if name, _ := n.HostedPolicy(); n.Hosted() {
		return fmt.Errorf("%s acts on its own, which the models do not cover", name)
	} else if n.Rules.PITSize != 0 {
		return errors.New("a full PIT drops Interests, which the models do not cover")
	} else if n.Destinations != nil {
		return errors.New("the contents are split over producers, which the models do not cover")
	}
	caches := 0
	for _, entity := range n.Entities {
		if entity.Kind != plan.RouterKind {
			continue
		}
		if slices.ContainsFunc(entity.Routes, func(route plan.Route) bool { return len(route.NextHops) > 1 }) {
			return errors.New("with several next hops, as under multipath, the routes are not known beforehand")
		}
		if n.routers = append(n.routers, entity.Index); n.Capacity(entity.Index) == 0 {
			continue
		}
		if chosen := n.Partition(entity.Index); chosen != nil && chosen.Name != scenario.Static {
			return fmt.Errorf("the split that %s will learn is not known beforehand", chosen.Name)
		}
		if n.CountsBytes(entity.Index) && n.SizesVary() {
			return errors.New("the models count a store in packets, and here contents of different sizes share a store of bytes")
		}
		placement, eviction := n.KnownPolicies(entity.Index)
		if caches++; caches == 1 {
			n.placement, n.eviction = placement, eviction
		}
		if placement != n.placement {
			return errors.New("the models need one placement at all caching routers")
		}
		if eviction != n.eviction {
			n.eviction = ""
		}
	}
	slices.Sort(n.routers)
	return nil
}

type stopKey struct {
	entity int32
	prefix caching.Prefix
}

func (n *network) followRoutes() error {
	stops, catalogues, chances := map[stopKey]*stop{}, map[caching.Prefix][]item{}, map[int][]float64{}
	cells := 0
	for _, entity := range n.Entities {
		if entity.Kind != plan.ClientKind {
			continue
		}
		client := &n.Clients[entity.Index]
		if client.Member%alike(client.Spec) != 0 {
			continue
		}
		if catalogues[client.Prefix] == nil {
			catalogues[client.Prefix] = newCatalogue(n.Plan, client)
		}
		items, before := catalogues[client.Prefix], len(n.stops)
		if chances[client.Group] == nil {
			chances[client.Group] = popularity(client.Spec, items)
		}
		first := n.follow(stops, stopKey{entity.Ports[0].Peer, client.Prefix}, items)
		n.flows = append(n.flows, n.newFlow(first, client, chances[client.Group]))
		if cells += len(items) * (1 + len(n.stops) - before); cells > mostCells {
			return errTooLarge
		}
	}
	return nil
}

// follow makes the stops from a router on, until it meets one that is made already.
func (n *network) follow(stops map[stopKey]*stop, from stopKey, items []item) *stop {
	var made []*stop
	var links []int32
	key := from
	for stops[key] == nil && n.Entities[key.entity].Kind == plan.RouterKind {
		router, _ := slices.BinarySearch(n.routers, n.Entities[key.entity].Index)
		port := n.nextHop(key)
		stops[key] = &stop{router: router, items: items, index: len(n.stops), distance: 1, port: stopPort{key.entity, port.Peer}}
		made, links, n.stops = append(made, stops[key]), append(links, port.Link), append(n.stops, stops[key])
		key.entity = port.Peer
	}
	next := stops[key]
	for i, s := range slices.Backward(made) {
		if s.next = next; next != nil {
			s.distance, s.trip, s.producer = next.distance+1, next.trip, next.producer
		} else {
			s.producer = &n.Producers[n.Entities[key.entity].Index]
		}
		s.upstream = n.newLeg(links[i], s.producer)
		s.trip, next = s.upstream.before(s.trip), s
	}
	return stops[from]
}

func (n *network) nextHop(at stopKey) plan.Port {
	router := &n.Entities[at.entity]
	for prefix := at.prefix; ; prefix, _ = n.Prefixes.Parent(prefix) {
		for _, route := range router.Routes {
			if route.Prefix == prefix {
				return router.Ports[route.NextHops[0]]
			}
		}
	}
}

// layout divides the store of one of network.routers as a variant says.
func (n *network) layout(router int, v variant) partition.Layout {
	index := n.routers[router]
	if n.UsualPackets(index) == 0 || n.placement == "none" {
		return partition.Layout{Sizes: []int{0}}
	}
	layout := n.StoreLayout(index)
	if layout.Reservations == nil {
		return layout
	}
	room := n.Capacity(index)
	if v.resized {
		room = n.OwnCapacity(index) + v.extra
	}
	if v.unreserved {
		layout.Reservations = nil
	}
	for _, reservation := range layout.Reservations {
		room -= reservation.Capacity
	}
	shares := make([]float64, len(layout.Sizes))
	if chosen := n.Partition(index); chosen != nil {
		copy(shares, chosen.Shares)
	}
	layout.Sizes = partition.Proportional(max(0, room), shares)
	return layout
}
