package plan

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/workload"
)

// wiring follows each client's routes and makes the entities, ports and FIB entries on them.
type wiring struct {
	*Plan
	routerEntity   []int32           // by router of the graph, plus one
	producerEntity []int32           // by producer, plus one
	faces          []forwarding.Face // by end of a link of the graph, plus one
	clientEntity   []int32           // by client
	sites          sites
	tree           *routeTree
	trees          []*routeTree // all of them, for an open plan

	visited        map[int32][]int32 // by client: the routers that it moves to
	state          networkState
	changed        changedState
	reconvergences []reconvergence
	greatestMetric float64 // that an event sets
	routingWork    int
	changes        int // events of all entities
}

// wire takes prefixes longest first, so that each client is left to the longest that it can reach, and
// only one prefix's routes are in memory at a time.
func (p *Plan) wire() (*wiring, error) {
	w := &wiring{
		Plan: p, routerEntity: make([]int32, len(p.Levels)), producerEntity: make([]int32, len(p.Producers)),
		faces: make([]forwarding.Face, 2*len(p.Network.Graph.Links)), clientEntity: make([]int32, len(p.Clients)),
	}
	return w, w.wireAll()
}

func (w *wiring) wireAll() error {
	p := w.Plan
	waiting, producers := make([][]int32, p.Prefixes.Len()), make([][]int32, p.Prefixes.Len())
	for index, client := range p.Clients {
		waiting[client.Prefix] = append(waiting[client.Prefix], int32(index))
	}
	for index, producer := range p.Producers {
		prefix, _ := p.Prefixes.Find(producer.Spec.Prefix)
		producers[prefix] = append(producers[prefix], int32(index))
	}
	p.eventsOf = map[int32][]Event{}
	w.findReconvergences()
	if err := w.numberDestinations(producers); err != nil {
		return err
	}
	// Prefixes are sorted, so each comes after those that cover it.
	for prefix := len(waiting) - 1; prefix >= 0; prefix-- {
		left, err := w.serve(caching.Prefix(prefix), producers[prefix], waiting[prefix])
		if err != nil {
			return err
		}
		if parent, covered := p.Prefixes.Parent(caching.Prefix(prefix)); covered {
			waiting[parent] = append(waiting[parent], left...)
		} else if len(left) > 0 {
			return w.clientError(left[0], "at", "move the client or add a producer", "cannot reach a producer of its prefix")
		}
	}
	if err := w.wireSites(); err != nil {
		return err
	}
	if w.Strays = w.Strays || p.Hosted(); w.wiresAll() {
		w.connectAll()
	}
	w.addLoads()
	finish := w.addEvents
	if p.Scenario.Steppable {
		finish = w.wireTheRest
	}
	if err := finish(); err != nil {
		return err
	}
	for entity := range int32(len(w.Entities)) {
		// An off-path strategy looks in the table even of a router that has no route.
		if w.strategy.OffPath && w.Entities[entity].Kind == RouterKind {
			w.table(entity)
		}
	}
	return nil
}

// wiresAll is for policies that talk to neighbours and fetch from anywhere. An open plan does the same, later.
func (w *wiring) wiresAll() bool { return w.Hosted() && !w.Scenario.Steppable }

// serve wires the clients that can reach the producers of a prefix, and gives back the others.
func (w *wiring) serve(prefix caching.Prefix, producers, clients []int32) (left []int32, err error) {
	if len(producers) == 0 || len(clients) == 0 && !w.Scenario.Served {
		return clients, nil
	}
	spec := w.Producers[producers[0]].Spec
	var files *workload.Files
	if spec.Files != nil {
		files = workload.NewFiles(spec.Files, w.Scenario.Seed, spec.Prefix)
	}
	holdings := w.holdings(producers)
	parts, served := holdings.parts(), make([]bool, len(clients))
	for part := range parts {
		if err := w.plant(prefix, w.partDestination(prefix, part), holdings.holders(part)); err != nil {
			return nil, err
		}
		for i, index := range clients {
			client := &w.Clients[index]
			switch reaches := w.tree.routes.Reaches(client.Router); {
			case part > 0 && reaches != served[i]:
				return nil, w.clientError(index, "at", "write `component: largest` under topology, or move the client", "cannot reach all the producers that its contents are split over")
			case !reaches:
				continue
			case part == 0:
				served[i], client.Contents, client.Files = true, spec.Contents, files
				if err := w.addClient(index); err != nil {
					return nil, err
				}
			}
			client.RoundTrip += (w.route(client.Router) + w.crossing(AccessLink) + time.Duration(parts-1)) / time.Duration(parts)
			w.routeFrom(w.visited[index])
		}
		if w.routeFrom(w.sites.caches()); w.wiresAll() {
			w.routeFrom(w.allRouters())
		}
		if err := w.reroute(); err != nil {
			return nil, err
		}
	}
	for i, index := range clients {
		if !served[i] {
			left = append(left, index)
		} else if err := w.addDemand(index); err != nil {
			return nil, err
		}
	}
	return left, nil
}

func (w *wiring) addClient(index int32) error {
	client := &w.Clients[index]
	if key, err := workload.Check(client.Spec); err != nil {
		return w.clientError(index, key, "choose another", err.Error())
	}
	if client.Contents == 0 && client.Spec.Trace == nil {
		return w.clientError(index, "prefix", "give them contents", "reaches only producers with no contents")
	}
	if client.Files != nil {
		if w.HasFiles = true; client.Spec.Trace != nil {
			return w.clientError(index, "trace", "use a popularity, or remove the producer's files", "replays a trace, whose names cannot be files of chunks")
		}
	}
	if size := workload.RequestsPerArrival(client.Spec, client.Contents); size > workload.LargestRound {
		return w.clientError(index, "popularity", "raise alpha, or lower c or contents", fmt.Sprintf("would ask for more than %d contents in a round", workload.LargestRound))
	}
	w.clientEntity[index] = w.addEntity(ClientKind, index)
	w.attach(w.clientEntity[index], w.router(client.Router))
	return nil
}

// addDemand works out how often a client asks, once its round trip is known.
func (w *wiring) addDemand(index int32) error {
	client := &w.Clients[index]
	if client.RoundTrip == 0 && client.Spec.Arrivals.WaitForData() && client.Spec.Trace == nil && (w.Scenario.Warmup.Time != 0 || w.Scenario.Duration.Time != 0) {
		return w.clientError(index, "arrivals", "give topology.access_links a delay", "has "+string(client.Spec.Arrivals)+" arrivals and gets its Data in no time, so the run would never end")
	}
	demand := workload.Demand{Spec: client.Spec, Contents: client.Contents, Files: client.Files, Trace: w.Inputs.Traces[client.Group], RoundTrip: client.RoundTrip}
	if client.Spec.Window != nil {
		demand.Capacity = w.capacityFor(index)
	}
	if !w.Scenario.CountsRequests() {
		demand.Length = w.Scenario.Warmup.Time + w.Scenario.Duration.Time
	}
	w.longestAnswer = max(w.longestAnswer, demand.AnswerTime())
	client.Rate = demand.Rate()
	return nil
}

// capacityFor is how many Data a second the slowest link of a client's route carries, or 0 if none has a limit.
func (w *wiring) capacityFor(index int32) float64 {
	client, slowest := &w.Clients[index], int64(0)
	for hop := range w.BestRoute(w.clientEntity[index], caching.ContentName(client.Prefix, 1)) {
		if bandwidth := w.LinkSettings(w.Port(hop).Link).Bandwidth; bandwidth != 0 && (slowest == 0 || bandwidth < slowest) {
			slowest = bandwidth
		}
	}
	payload := w.Scenario.ProducerFor(client.Spec.Prefix).Payload
	size := cmp.Or(payload.Size, payload.Median, payload.Min, scenario.UsualPayload) + w.Scenario.Packets.DataOverhead
	return float64(slowest) / 8 / float64(size)
}

func (w *wiring) clientError(index int32, key, remedy, problem string) error {
	client := w.Clients[index]
	return w.Scenario.Errorf(fmt.Sprintf("clients.%d.%s", client.Group, key), remedy,
		"the client at %q %s", w.Network.Graph.Routers[client.Router].Name, problem)
}

func (w *wiring) addEntity(kind Kind, index int32) int32 {
	const portsAndRoutes = 128
	ram.ExpectEach(len(w.Entities), portsAndRoutes)
	w.Entities = ram.Append(w.Entities, Entity{Kind: kind, Index: index})
	return int32(len(w.Entities) - 1)
}

func (w *wiring) lazyEntity(numberPlusOne *int32, kind Kind, index int32) int32 {
	if *numberPlusOne == 0 {
		*numberPlusOne = w.addEntity(kind, index) + 1
	}
	return *numberPlusOne - 1
}

func (w *wiring) router(index int32) int32 {
	return w.lazyEntity(&w.routerEntity[index], RouterKind, index)
}

// attach gives the face of a router that leads to a client or producer, and makes the two ports if they are new.
func (w *wiring) attach(endpoint, router int32) forwarding.Face {
	ports := w.Entities[endpoint].Ports
	if known := slices.IndexFunc(ports, func(port Port) bool { return port.Peer == router }); known >= 0 {
		return ports[known].PeerFace
	}
	face, _ := w.addPorts(router, endpoint, AccessLink)
	return face
}

// connect gives the face of one router that leads to another, and makes the two ports if they are new.
func (w *wiring) connect(from, to, link int32) forwarding.Face {
	near, far := &w.faces[2*link], &w.faces[2*link+1]
	if w.Entities[from].Index != w.Network.Graph.Links[link].A {
		near, far = far, near
	}
	if *near == 0 {
		face, peerFace := w.addPorts(from, to, link)
		*near, *far = face+1, peerFace+1
	}
	return *near - 1
}

func (w *wiring) addPorts(from, to, link int32) (face, peerFace forwarding.Face) {
	a, b := &w.Entities[from], &w.Entities[to]
	face, peerFace = forwarding.Face(len(a.Ports)), forwarding.Face(len(b.Ports))
	a.Ports = append(a.Ports, Port{Peer: to, PeerFace: peerFace, Link: link})
	b.Ports = append(b.Ports, Port{Peer: from, PeerFace: face, Link: link})
	return face, peerFace
}
