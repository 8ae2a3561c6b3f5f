package plan

import (
	"fmt"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/workload"
	"github.com/ndnemu/ndnemu/topologies"
)

// wiring follows each client's route and makes the entities, ports and FIB entries on it.
type wiring struct {
	*Plan
	routerEntity   []int32 // by router of the graph, plus one
	producerEntity []int32 // by producer, plus one
	faces          map[[2]int32]forwarding.Face
}

// service is the routes to the producers of one prefix.
type service struct {
	prefix    caching.Prefix
	routes    *topologies.Routes
	producers map[int32]int32 // by router; the first one there serves
	contents  uint64
	files     *workload.Files
	// branches are routers that only a further next hop leads to, and that still need their routes.
	branches []int32
	// roundTrips has the routers that have their FIB entry, with the time to the producer and back.
	roundTrips map[int32]time.Duration
}

// wire takes prefixes longest first, so that each client is left to the longest that it can reach, and
// only one prefix's routes are in memory at a time.
func (p *Plan) wire() error {
	w := &wiring{
		Plan: p, routerEntity: make([]int32, len(p.Levels)), producerEntity: make([]int32, len(p.Producers)),
		faces: map[[2]int32]forwarding.Face{},
	}
	waiting, producers := make([][]int32, p.Prefixes.Len()), make([][]int32, p.Prefixes.Len())
	for index, client := range p.Clients {
		waiting[client.Prefix] = append(waiting[client.Prefix], int32(index))
	}
	for index, producer := range p.Producers {
		prefix, _ := p.Prefixes.Find(producer.Spec.Prefix)
		producers[prefix] = append(producers[prefix], int32(index))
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
	w.addEvents(p.Inputs.Events)
	return nil
}

// serve wires the clients that can reach one of the producers, and gives back the others.
func (w *wiring) serve(prefix caching.Prefix, producers, clients []int32) (left []int32, err error) {
	if len(producers) == 0 || len(clients) == 0 {
		return clients, nil
	}
	s := &service{prefix: prefix, producers: map[int32]int32{}, roundTrips: map[int32]time.Duration{}}
	var origins []int32
	for _, index := range producers {
		producer := w.Producers[index]
		s.contents = max(s.contents, producer.Spec.Contents)
		if _, taken := s.producers[producer.Router]; !taken {
			s.producers[producer.Router] = index
			origins = append(origins, producer.Router)
		}
	}
	if spec := w.Producers[producers[0]].Spec; spec.Files != nil {
		s.files = workload.NewFiles(spec.Files, w.Scenario.Seed, spec.Prefix)
	}
	s.routes = w.Network.Graph.RoutesTo(w.Network.Adjacency, origins...)
	for _, index := range clients {
		if !s.routes.Reaches(w.Clients[index].Router) {
			left = append(left, index)
		} else if err := w.addClient(s, index); err != nil {
			return nil, err
		}
	}
	return left, nil
}

func (w *wiring) addClient(s *service, index int32) error {
	client := &w.Clients[index]
	if key, err := workload.Check(client.Spec); err != nil {
		return w.clientError(index, key, "choose another", err.Error())
	}
	if client.Contents = s.contents; client.Contents == 0 && client.Spec.Trace == nil {
		return w.clientError(index, "prefix", "give them contents", "reaches only producers with no contents")
	}
	if client.Files = s.files; s.files != nil {
		if w.HasFiles = true; client.Spec.Trace != nil {
			return w.clientError(index, "trace", "use a popularity, or remove the producer's files", "replays a trace, whose names cannot be files of chunks")
		}
	}
	if size := workload.RequestsPerArrival(client.Spec, client.Contents); size > workload.LargestRound {
		return w.clientError(index, "popularity", "raise alpha, or lower c or contents", fmt.Sprintf("would ask for more than %d contents in a round", workload.LargestRound))
	}
	entity := w.addEntity(ClientKind, index)
	w.connect(entity, w.router(client.Router), AccessLink)
	roundTrip := w.route(s, client.Router) + w.crossing(AccessLink)
	if roundTrip == 0 && client.Spec.Arrivals == scenario.Closed && client.Spec.Trace == nil && (w.Scenario.Warmup.Time != 0 || w.Scenario.Duration.Time != 0) {
		return w.clientError(index, "arrivals", "give topology.access_links a delay", "has closed arrivals and gets its Data in no time, so the run would never end")
	}
	for ; len(s.branches) > 0; s.branches = s.branches[1:] {
		w.route(s, s.branches[0])
	}
	demand := workload.Demand{Spec: client.Spec, Contents: client.Contents, Files: client.Files, Trace: w.Inputs.Traces[client.Group], RoundTrip: roundTrip}
	if !w.Scenario.CountsRequests() {
		demand.Length = w.Scenario.Warmup.Time + w.Scenario.Duration.Time
	}
	w.longestAnswer = max(w.longestAnswer, demand.AnswerTime())
	client.RoundTrip, client.Rate = roundTrip, demand.Rate()
	w.addLoad(s, entity, client.Rate)
	return nil
}

func (w *wiring) clientError(index int32, key, remedy, problem string) error {
	client := w.Clients[index]
	return w.Scenario.Errorf(fmt.Sprintf("clients.%d.%s", client.Group, key), remedy,
		"the client at %q %s", w.Network.Graph.Routers[client.Router].Name, problem)
}

// route adds FIB entries from a router on, until it meets a router that has one.
func (w *wiring) route(s *service, start int32) time.Duration {
	var path []int32
	var crossings []time.Duration
	router := start
	for router >= 0 {
		if _, done := s.roundTrips[router]; done {
			break
		}
		entity, next := w.router(router), topologies.Edge{To: -1, Link: AccessLink}
		var peer int32
		var others []topologies.Edge
		if producer, here := s.producers[router]; here {
			peer = w.lazyEntity(&w.producerEntity[producer], ProducerKind, producer)
		} else {
			nextHops := s.routes.NextHops(router)
			next, others = nextHops[0], nextHops[1:]
			peer = w.router(next.To)
		}
		faces := append([]forwarding.Face{w.connect(entity, peer, next.Link)}, w.branch(s, entity, others)...)
		w.Entities[entity].Routes = append(w.Entities[entity].Routes, Route{s.prefix, faces})
		path, crossings, router = append(path, router), append(crossings, w.crossing(next.Link)), next.To
	}
	roundTrip := s.roundTrips[router]
	for i := len(path) - 1; i >= 0; i-- {
		roundTrip = min(roundTrip+crossings[i], forwarding.Never/4)
		s.roundTrips[path[i]] = roundTrip
	}
	return roundTrip
}

// branch connects a router to its further shortest next hops, if the strategy uses them.
func (w *wiring) branch(s *service, entity int32, nextHops []topologies.Edge) (faces []forwarding.Face) {
	if !w.strategy.AllNextHops {
		return nil
	}
	for _, next := range nextHops {
		faces, s.branches = append(faces, w.connect(entity, w.router(next.To), next.Link)), append(s.branches, next.To)
	}
	return faces
}

// crossing is about how long an Interest and its Data take over a link. It is 0 only if they take none.
func (w *wiring) crossing(link int32) time.Duration {
	settings := w.LinkSettings(link)
	settings.Loss = 0
	idle := forwarding.NewLink(settings, 0)
	arrival, _ := idle.Send(0, uint32(w.Scenario.Packets.DataOverhead+w.Scenario.Producers[0].Payload))
	return arrival + settings.Delay
}

// addLoad adds a client's requests to every entity on its route, whose entries are the newest.
func (w *wiring) addLoad(s *service, client int32, rate float64) {
	w.Entities[client].Load += 2 * rate
	entity := &w.Entities[w.Entities[client].Ports[0].Peer]
	for entity.Kind == RouterKind && entity.Routes[len(entity.Routes)-1].Prefix == s.prefix {
		entity.Load += 2 * rate
		entity = &w.Entities[entity.Ports[entity.Routes[len(entity.Routes)-1].NextHops[0]].Peer]
	}
	entity.Load += rate
}

func (w *wiring) addEntity(kind Kind, index int32) int32 {
	w.Entities = append(w.Entities, Entity{Kind: kind, Index: index})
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

// connect gives the face of from that leads to to, and makes the two ports if they are new.
func (w *wiring) connect(from, to, link int32) forwarding.Face {
	if face, made := w.faces[[2]int32{from, to}]; made {
		return face
	}
	a, b := &w.Entities[from], &w.Entities[to]
	faceA, faceB := forwarding.Face(len(a.Ports)), forwarding.Face(len(b.Ports))
	a.Ports = append(a.Ports, Port{Peer: to, PeerFace: faceB, Link: link})
	b.Ports = append(b.Ports, Port{Peer: from, PeerFace: faceA, Link: link})
	w.faces[[2]int32{from, to}], w.faces[[2]int32{to, from}] = faceA, faceB
	return faceA
}
