// Package layout spreads a plan over shards and nodes. That changes the speed of a run, never its results.
package layout

import (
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

// Spread lays the plan out over some shards.
func Spread(p *plan.Plan, shards int) engine.Layout {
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
	layout := engine.Layout{ShardOf: graph.Split(loads, shards), Window: forwarding.Never, Loads: make([]float64, shards)}
	for _, link := range graph.Links {
		if layout.ShardOf[link.A] != layout.ShardOf[link.B] {
			layout.Window = min(layout.Window, link.Delay)
		}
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
