package results

import "github.com/ndnemu/ndnemu/internal/metrics"

// Timings is timing.json: all that depends on the machines and the layout.
type Timings struct {
	Version int      `json:"version"`
	Runs    []Timing `json:"runs"`
}

// Timing is what one run cost.
type Timing struct {
	ID           string       `json:"id"`
	SetupSeconds float64      `json:"setup_seconds"`
	RunSeconds   float64      `json:"run_seconds"`
	Nodes        int          `json:"nodes"`
	Shards       int          `json:"shards"` // on all nodes together
	Windows      int64        `json:"windows"`
	WindowMillis float64      `json:"window_ms"`
	PerNode      []NodeTiming `json:"per_node"`
}

// NodeTiming is one node's share of a run.
type NodeTiming struct {
	Node                 string  `json:"node"`
	Shards               int     `json:"shards"`
	Entities             int     `json:"entities"`
	Packets              int64   `json:"packets"`
	PacketsCrossedShards int64   `json:"packets_crossed_shards"`
	PacketsCrossedNodes  int64   `json:"packets_crossed_nodes"`
	WaitingSeconds       float64 `json:"waiting_seconds"`
}

// AddNode adds the usage of one node. Nodes work side by side, so the slowest gives the times.
func (t *Timing) AddNode(node string, usage metrics.Usage) {
	t.SetupSeconds, t.RunSeconds = max(t.SetupSeconds, usage.Setup.Seconds()), max(t.RunSeconds, usage.Run.Seconds())
	t.Nodes++
	t.Shards += usage.Shards
	t.Windows, t.WindowMillis = usage.Windows, millis(usage.Window)
	t.PerNode = append(t.PerNode, NodeTiming{
		Node: node, Shards: usage.Shards, Entities: usage.Entities, Packets: usage.Packets,
		PacketsCrossedShards: usage.CrossedShards, PacketsCrossedNodes: usage.CrossedNodes, WaitingSeconds: usage.Waiting.Seconds(),
	})
}
