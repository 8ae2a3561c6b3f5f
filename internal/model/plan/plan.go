// Package plan turns a scenario into the entities, ports and routes of one run. The same scenario and
// inputs give the same plan on every machine.
package plan

import (
	"cmp"
	"fmt"
	"runtime/debug"
	"sync"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/trace"
	"github.com/ndnemu/ndnemu/internal/model/network"
	"github.com/ndnemu/ndnemu/internal/model/partition"
	"github.com/ndnemu/ndnemu/internal/model/workload"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/topologies"
)

// Inputs are the contents of the files that a scenario names.
type Inputs struct {
	Graph  *topologies.Graph    // nil unless the topology is a file
	Traces map[int]*trace.Spool // by client group
	// Budget, if set, is taken in place of dividing the scenario's.
	Budget *Budget
}

// Plan is one run, ready to be given to actors. Nothing changes it once it is compiled, unless it is Open.
type Plan struct {
	Scenario *scenario.Scenario
	Inputs   Inputs
	Network  *network.Network
	Prefixes *forwarding.Prefixes
	// Metrics has no End where the scenario counts requests; package schedule works it out.
	Metrics metrics.Settings

	// Entities holds all clients, and those routers and producers that a route, the strategy or an event
	// can bring into use. The others can never see a packet, so they cost nothing. Neighbours on a route
	// have close numbers.
	Entities []Entity
	Clients  []Client
	// Producers has every producer, reached or not.
	Producers []Producer
	// Levels gives each router of the graph its distance from the nearest client: 1 at a client's own
	// router, 0 where no client is connected.
	Levels []int32

	// Budget is nil unless the scenario has one.
	Budget *Budget
	// Classes are the prefixes of the traffic classes, and ClassOf gives each client prefix its class.
	// Both are nil in a run without classes.
	Classes []string
	ClassOf []uint8
	// Reservations are in the order of the scenario.
	Reservations []*partition.Reservation
	// Guides are the parts of the run's placements that run at the clients of files.
	Guides []caching.Guide
	// HasFiles says that some client downloads files of chunks.
	HasFiles bool

	// Destinations is nil unless contents are split over producers, or the strategy leaves the path.
	Destinations *forwarding.Destinations
	// Rules are those of all routers.
	Rules forwarding.Rules
	// Strays says that Interests can leave their best route.
	Strays bool
	// NoticeDelay is how long all routers take to learn of a change to a store; 0 if they never do.
	NoticeDelay time.Duration

	// EventsUsed says which of the scenario's events concern anything that packets can reach.
	EventsUsed []bool

	firstSpare    int32             // entity, of an open plan
	longestAnswer time.Duration     // of any client, over idle links
	eventsOf      map[int32][]Event // by entity
	strategy      strategy
	others        otherStrategies
	caches        caches
	sizes         sizes
	askers        map[int32][]int32 // by router whose eviction looks ahead: its client entities, ascending
	refits        refits
	facts         *facts
	catalogues    func() map[caching.Prefix]*Client
}

// Kind is the role of an entity.
type Kind uint8

// The kinds of entity.
const (
	RouterKind Kind = iota
	ClientKind
	ProducerKind
)

// Kinds is their number.
const Kinds = 3

func (k Kind) String() string { return [...]string{"router", "client", "producer"}[k] }

// Entity is a router, client or producer. Its number is its position in Plan.Entities.
type Entity struct {
	Kind   Kind
	Index  int32 // into the graph's routers, Plan.Clients or Plan.Producers
	Ports  []Port
	Routes []Route
	// Table has a router's routes to the Destinations, if it has any.
	Table *forwarding.RouteTable
	// Load is the packets a second that it would receive if no cache ever hit.
	Load float64
}

// AccessLink is the Link of a port between a router and a client or producer.
const AccessLink = -1

// Port is an entity's end of a link. Its position in Entity.Ports is its face.
type Port struct {
	Peer     int32 // entity
	PeerFace forwarding.Face
	Link     int32 // index into the graph's links, or AccessLink
}

// Route is a FIB entry.
type Route struct {
	Prefix   caching.Prefix
	NextHops []forwarding.Face
}

// Client is one member of a group of clients.
type Client struct {
	Spec          *scenario.Client // its group's, or under a rate skew a copy with its own rate
	Group, Member int
	Router        int32 // index into the graph's routers
	Prefix        caching.Prefix
	Contents      uint64          // in the catalogue of the producers that it reaches
	Files         *workload.Files // nil if each content is one packet
	// RoundTrip is about how long the producer takes to answer over idle links.
	RoundTrip time.Duration
	// Rate is about how many requests it would make a second if no cache ever hit.
	Rate float64
}

// Producer is one member of a group of producers.
type Producer struct {
	Spec   *scenario.Producer
	Router int32
}

// Compile makes the plan of one run, or says what is wrong with the scenario.
func Compile(s *scenario.Scenario, inputs Inputs) (*Plan, error) {
	p, open, err := compile(s, inputs)
	if err == nil && open != nil {
		err = open.layOutBefore(forwarding.Never)
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// compile gives an Open only for a steppable scenario.
func compile(s *scenario.Scenario, inputs Inputs) (p *Plan, open *Open, err error) {
	// Some placements are made here to see what else they are, and their constructors are users' code.
	defer func() {
		reason := recover()
		if shortage, is := reason.(*ram.Shortage); is {
			shortage.Cause = "Its topology, clients and routes alone do not fit; use fewer of them, or give it more memory"
			err = shortage
		} else if reason != nil {
			err = fmt.Errorf("planning the run panicked: %v\n%s", reason, debug.Stack())
		}
	}()
	if p, err = choose(s, inputs); err != nil {
		return nil, nil, err
	}
	w, err := p.wire()
	if err != nil {
		return nil, nil, err
	}
	if err := p.checkHooks(); err != nil {
		return nil, nil, err
	}
	if p.HasFiles {
		p.findGuides()
	}
	if err := p.divideStores(); err != nil {
		return nil, nil, err
	}
	if err = cmp.Or(p.setRules(), p.checkCounts(), p.checkBirths(), p.findAskers()); err == nil && s.Steppable {
		open, err = w.open()
	}
	return p, open, err
}

// choose settles all that comes before the wiring.
func choose(s *scenario.Scenario, inputs Inputs) (*Plan, error) {
	built, err := network.Build(s, inputs.Graph)
	if err != nil {
		return nil, err
	}
	p := &Plan{Scenario: s, Inputs: inputs, Network: built}
	p.catalogues = sync.OnceValue(p.clientsByPrefix)
	p.internPrefixes()
	p.Metrics = measurement(s, p.Prefixes.Len())
	if err := p.placeEndpoints(); err != nil {
		return nil, err
	}
	if err := p.findSizes(); err != nil {
		return nil, err
	}
	p.facts = newFacts(p)
	if p.Budget, err = p.divideBudget(); err != nil {
		return nil, err
	}
	if p.caches, err = p.chooseCaches(); err != nil {
		return nil, err
	}
	if err := p.chooseStrategies(); err != nil {
		return nil, err
	}
	return p, p.chooseRefits()
}

// mostContentRows bounds the contents with counts of their own, over all prefixes.
const mostContentRows = 50_000

func measurement(s *scenario.Scenario, prefixes int) metrics.Settings {
	settings := metrics.Settings{
		Period: metrics.Period{Start: s.Warmup.Time, End: s.Warmup.Time + s.Duration.Time}, SampleEvery: s.SampleEvery, MostSamples: scenario.MaxSamples,
		Bins: metrics.Bins{Own: uint64(min(s.Metrics.Contents, mostContentRows/prefixes)), Prefixes: prefixes}, Groups: len(s.Clients),
		CeilingNames: s.Metrics.MostCeilingNames(),
	}
	if s.Endless() || s.CountsRequests() {
		settings.End = metrics.Endless
	}
	return settings
}

// Name is the name of an entity in results.
func (p *Plan) Name(entity int32) string {
	e := &p.Entities[entity]
	if e.Kind == RouterKind {
		return p.Network.Graph.Routers[e.Index].Name
	}
	return EndpointName(e.Kind, e.Index)
}

// EndpointName names the client or producer at an index.
func EndpointName(kind Kind, index int32) string { return fmt.Sprintf("%s%d", kind, index) }

// LinkSettings are those of a link of the graph, or of AccessLink.
func (p *Plan) LinkSettings(index int32) forwarding.LinkSettings {
	if index == AccessLink {
		link := p.Scenario.Topology.AccessLinks
		return forwarding.LinkSettings{Bandwidth: int64(link.Bandwidth), Delay: link.Delay, Queue: link.Queue, Loss: link.Loss}
	}
	return settingsOf(&p.Network.Graph.Links[index])
}

func settingsOf(link *topologies.Link) forwarding.LinkSettings {
	return forwarding.LinkSettings{Bandwidth: link.Bandwidth, Delay: link.Delay, Queue: link.Queue, Loss: link.Loss}
}
