// Package layout spreads a plan over shards and nodes. That changes the speed of a run, never its results.
package layout

import (
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/topologies"
)

// MaxShards bounds the shards of one node.
const MaxShards = 1024

// packetsWorthAWindow is about how many packets a shard handles in the time that shards take to meet.
// Below it, another shard slows a run down.
const packetsWorthAWindow = 30

// Spread lays the plan out over the shards of one node, or of several.
func Spread(p *plan.Plan, shardsByNode ...int) engine.Layout {
	shards := 0
	for _, count := range shardsByNode {
		shards += count
	}
	graph := &topologies.Graph{Routers: make([]topologies.Router, len(p.Entities))}
	loads := make([]float64, len(p.Entities))
	for number, entity := range p.Entities {
		loads[number] = entity.Load
		for face, port := range entity.Ports {
			if int32(number) < port.Peer {
				graph.Links = append(graph.Links, topologies.Link{A: int32(number), B: port.Peer, Delay: p.LeastDelay(plan.Hop{Entity: int32(number), Face: forwarding.Face(face)})})
			}
		}
	}
	layout := engine.Layout{ShardOf: split(graph, loads, shardsByNode, shards), Window: forwarding.Never, NoticeDelay: p.NoticeDelay, Loads: make([]float64, shards)}
	layout.Cuts = cuts(graph.Links, layout.ShardOf)
	for _, cut := range layout.Cuts {
		layout.Window = min(layout.Window, cut.Delay)
	}
	if p.NoticeDelay != 0 && shards > 1 {
		layout.Window = min(layout.Window, p.NoticeDelay)
	}
	for entity, shard := range layout.ShardOf {
		layout.Loads[shard] += loads[entity]
	}
	layout.LeastDelay, layout.Span = usualDelays(p)
	return layout
}

// split cuts a graph among nodes first, where they are equal, so that its longest links come to lie between them.
func split(graph *topologies.Graph, loads []float64, shardsByNode []int, shards int) []int32 {
	nodes, each := len(shardsByNode), slices.Max(shardsByNode)
	if nodes == 1 || each == 1 || nodes*each != shards {
		return graph.Split(loads, shards)
	}
	owners := graph.Split(loads, nodes)
	parts, partLoads, positions := make([]topologies.Graph, nodes), make([][]float64, nodes), make([]int32, len(owners))
	for entity, node := range owners {
		positions[entity], partLoads[node] = int32(len(partLoads[node])), append(partLoads[node], loads[entity])
	}
	for _, link := range graph.Links {
		if node := owners[link.A]; node == owners[link.B] {
			parts[node].Links = append(parts[node].Links, topologies.Link{A: positions[link.A], B: positions[link.B], Delay: link.Delay})
		}
	}
	inner := make([][]int32, nodes)
	for node := range parts {
		parts[node].Routers = graph.Routers[:len(partLoads[node])]
		inner[node] = parts[node].Split(partLoads[node], each)
	}
	for entity, node := range owners {
		owners[entity] = node*int32(each) + inner[node][positions[entity]]
	}
	return owners
}

func cuts(links []topologies.Link, shardOf []int32) (found []engine.Cut) {
	positions := map[[2]int32]int{}
	for _, link := range links {
		a, b := shardOf[link.A], shardOf[link.B]
		if a == b {
			continue
		}
		pair := [2]int32{min(a, b), max(a, b)}
		if at, known := positions[pair]; known {
			found[at].Delay = min(found[at].Delay, link.Delay)
		} else {
			positions[pair], found = len(found), append(found, engine.Cut{A: pair[0], B: pair[1], Delay: link.Delay})
		}
	}
	return found
}

// PacketsPerWindow is how many packets all shards together would handle in one window.
func PacketsPerWindow(l engine.Layout) float64 {
	total := 0.0
	for _, load := range l.Loads {
		total += load
	}
	return total * l.Window.Seconds()
}

// UsefulShards is how many shards, up to cores, make the run fastest on one machine.
func UsefulShards(p *plan.Plan, cores int) int {
	for shards := min(cores, MaxShards); shards > 1; shards = (shards + 1) / 2 {
		layout := Spread(p, shards)
		if layout.Window != forwarding.Never && PacketsPerWindow(layout) >= packetsWorthAWindow*float64(shards) {
			return shards
		}
	}
	return 1
}

// usualDelays says how far ahead most events are set: from the least delay of a link that has one, to a few
// times the longest, which leaves room for queueing.
func usualDelays(p *plan.Plan) (least, span time.Duration) {
	least, longest := forwarding.Never, 10*time.Microsecond
	for _, entity := range p.Entities {
		for _, port := range entity.Ports {
			if delay := p.LinkSettings(port.Link).Delay; delay > 0 {
				least, longest = min(least, delay), max(longest, delay)
			}
		}
	}
	return min(least, longest), 4 * longest
}
