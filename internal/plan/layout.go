package plan

import (
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/topologies"
)

// MaxShards bounds the shards of one node.
const MaxShards = 1024

// packetsWorthAWindow is about how many packets a shard handles in the time that shards take to meet.
// Below it, another shard slows a run down.
const packetsWorthAWindow = 30

// Layout spreads a plan over shards. It changes the speed of a run, never its results.
type Layout struct {
	ShardOf []int32 // by entity
	// Window is the least delay of a link between shards, and forwarding.Never if there is none.
	Window time.Duration
	Loads  []float64 // by shard, in packets a second
}

// Spread lays the plan out over some shards.
func (p *Plan) Spread(shards int) Layout {
	graph := &topologies.Graph{Routers: make([]topologies.Router, len(p.Entities))}
	loads := make([]float64, len(p.Entities))
	for number, entity := range p.Entities {
		loads[number] = entity.Load
		for _, port := range entity.Ports {
			if int32(number) < port.Peer {
				graph.Links = append(graph.Links, topologies.Link{A: int32(number), B: port.Peer, Delay: p.LinkSettings(port.Link).Delay})
			}
		}
	}
	layout := Layout{ShardOf: graph.Partition(loads, shards), Window: forwarding.Never, Loads: make([]float64, shards)}
	for _, link := range graph.Links {
		if layout.ShardOf[link.A] != layout.ShardOf[link.B] {
			layout.Window = min(layout.Window, link.Delay)
		}
	}
	for entity, shard := range layout.ShardOf {
		layout.Loads[shard] += loads[entity]
	}
	return layout
}

// PacketsPerWindow is how many packets all shards together would handle in one window.
func (l Layout) PacketsPerWindow() float64 {
	total := 0.0
	for _, load := range l.Loads {
		total += load
	}
	return total * l.Window.Seconds()
}

// UsefulShards is how many shards, up to cores, make the run fastest on one machine.
func (p *Plan) UsefulShards(cores int) int {
	for shards := min(cores, MaxShards); shards > 1; shards = (shards + 1) / 2 {
		layout := p.Spread(shards)
		if layout.Window != forwarding.Never && layout.PacketsPerWindow() >= packetsWorthAWindow*float64(shards) {
			return shards
		}
	}
	return 1
}

// UsualSpan is how far ahead most events are set: a few times the longest delay of a link in use,
// which leaves room for queueing.
func (p *Plan) UsualSpan() time.Duration {
	longest := 10 * time.Microsecond
	for _, entity := range p.Entities {
		for _, port := range entity.Ports {
			longest = max(longest, p.LinkSettings(port.Link).Delay)
		}
	}
	return 4 * longest
}
