package discover

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/units"
	"github.com/ndnemu/ndnemu/internal/research/discover/classify"
	"github.com/ndnemu/ndnemu/topologies"
)

// Mechanism is a placement to be found.
type Mechanism struct {
	Placement string
	P         float64 // of classify.Prob only
}

// Mechanisms are the eight of Fan and others.
var Mechanisms = []Mechanism{
	{Placement: classify.LCE}, {Placement: classify.LCD}, {Placement: classify.Label},
	{classify.Prob, 0.2}, {classify.Prob, 0.5}, {classify.Prob, 0.8},
	{Placement: classify.ProbCacheWeight}, {Placement: classify.ProbCacheInv},
}

func (m Mechanism) String() string {
	if m.Placement == classify.Prob {
		return fmt.Sprintf("prob-%.0f", 100*m.P)
	}
	return m.Placement
}

// scenario is the ten-router line under the mechanism, with its cross traffic yet to be placed.
func (m Mechanism) scenario() (*scenario.Scenario, error) {
	placement := m.Placement
	if placement == classify.Prob {
		placement = fmt.Sprintf("{name: prob, p: %v}", m.P)
	}
	parsed, err := scenario.Parse("confusion", []byte(`
warmup: 5s
duration: 1s
topology: {line: 10, links: {bandwidth: 10Mbps, delay: 1ms}}
routers: {capacity: 100, eviction: fifo, placement: `+placement+`}
producers: [{prefix: /video, at: r9, contents: 10000}]
clients: [{at: r0, rate: 300/s, popularity: {name: zipf, alpha: 0.8}}]
`), "", nil)
	if err != nil {
		return nil, err
	}
	return parsed.Runs[0].Scenario, nil
}

// Traffic says where the cross traffic enters the probe's path. It goes on to the probe's producer.
type Traffic string

// The kinds of Traffic.
const (
	Quiet      Traffic = "quiet"
	ClientSide Traffic = "client-side" // at the probe's router
	ServerSide Traffic = "server-side" // two links before the producer's router
)

// Rocketfuel's slowest links carry about 115 Data packets a second.
const (
	fileRate   units.Rate = 40
	fileWarmup            = 10 * time.Second
)

// trial is one network to probe, and the probe's router.
type trial struct {
	scenario *scenario.Scenario
	at       string
}

// ground is the topology of some trials: the line, or a graph on which each seed has its own path.
type ground struct {
	name, file string
	graph      *topologies.Graph
	paths      map[uint64][]string // by seed, from the probe to the producer
}

func lineGround(seeds []uint64) ground {
	g := ground{name: "line", paths: map[uint64][]string{}}
	for _, seed := range seeds {
		for router := range 10 {
			g.paths[seed] = append(g.paths[seed], fmt.Sprint("r", router))
		}
	}
	return g
}

// drawPaths joins two different routers of the largest component, drawn uniformly, for each seed.
func (g *ground) drawPaths(filled *topologies.Graph, seeds []uint64) bool {
	adjacency := filled.Adjacency()
	component, sizes := adjacency.Components()
	largest := int32(slices.Index(sizes, slices.Max(sizes)))
	var routers []int32
	for router := range component {
		if component[router] == largest {
			routers = append(routers, int32(router))
		}
	}
	if len(routers) < 2 {
		return false
	}
	g.paths = map[uint64][]string{}
	for _, seed := range seeds {
		order := rand.New(rand.NewPCG(seed, 0)).Perm(len(routers))
		from, to := routers[order[0]], routers[order[1]]
		g.paths[seed] = []string{filled.Routers[from].Name}
		for _, edge := range pathFrom(from, filled.RoutesTo(adjacency, to), []int32{to}) {
			g.paths[seed] = append(g.paths[seed], filled.Routers[edge.To].Name)
		}
	}
	return true
}

func (g *ground) trial(base *scenario.Scenario, traffic Traffic, seed uint64) trial {
	s, path := *base, g.paths[seed]
	s.Seed, s.Producers, s.Clients = seed, slices.Clone(s.Producers), slices.Clone(s.Clients)
	s.Producers[0].At = named(path[len(path)-1])
	if g.graph != nil {
		s.Topology.Line, s.Topology.File = nil, []string{g.file}
		s.Warmup.Time, s.Clients[0].Rate = fileWarmup, fileRate
	}
	switch traffic {
	case Quiet:
		s.Clients = nil
	case ClientSide:
		s.Clients[0].At = named(path[0])
	case ServerSide:
		s.Clients[0].At = named(path[max(0, len(path)-3)])
	}
	return trial{&s, path[0]}
}
