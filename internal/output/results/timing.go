package results

import (
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/version"
)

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
	Realtime     *Realtime    `json:"realtime,omitempty"`
	// Controller is the build that planned the run and made its tables.
	Controller version.Identity `json:"controller,omitzero"`
}

// OnTimeMillis is how late 99% of packets may be in a run that kept up.
const OnTimeMillis = 5

// Realtime says how well a run kept up with the wall clock.
type Realtime struct {
	KeptUp       bool  `json:"kept_up"`
	LateMillis   Delay `json:"late_ms"`
	ShedRequests int64 `json:"shed_requests"`
	ShedPackets  int64 `json:"shed_packets"`
}

// JudgeLateness sums up the lateness of all nodes.
func JudgeLateness(lateness *metrics.Lateness) *Realtime {
	r := &Realtime{LateMillis: DescribeDelays(&lateness.Packets), ShedRequests: lateness.ShedRequests, ShedPackets: lateness.ShedPackets}
	r.KeptUp = r.LateMillis.P99 < OnTimeMillis && r.ShedRequests == 0 && r.ShedPackets == 0
	return r
}

// NodeTiming is one node's share of a run.
type NodeTiming struct {
	Node                 string           `json:"node"`
	Shards               int              `json:"shards"`
	Entities             int              `json:"entities"`
	Packets              int64            `json:"packets"`
	PacketsCrossedShards int64            `json:"packets_crossed_shards"`
	PacketsCrossedNodes  int64            `json:"packets_crossed_nodes"`
	WaitingSeconds       float64          `json:"waiting_seconds"`
	Build                version.Identity `json:"build,omitzero"`
	Neighbours           int              `json:"neighbours"`
	BatchesSent          int64            `json:"batches_sent"`
}

// AddNode adds the usage of one node. Nodes work side by side, so the slowest gives the times.
func (t *Timing) AddNode(node string, build version.Identity, usage metrics.Usage) {
	t.Controller = version.Own()
	t.SetupSeconds, t.RunSeconds = max(t.SetupSeconds, usage.Setup.Seconds()), max(t.RunSeconds, usage.Run.Seconds())
	t.Nodes++
	t.Shards += usage.Shards
	t.Windows, t.WindowMillis = usage.Windows, millis(usage.Window)
	t.PerNode = append(t.PerNode, NodeTiming{
		Node: node, Build: build, Shards: usage.Shards, Entities: usage.Entities, Packets: usage.Packets,
		PacketsCrossedShards: usage.CrossedShards, PacketsCrossedNodes: usage.CrossedNodes, WaitingSeconds: usage.Waiting.Seconds(),
		Neighbours: usage.Neighbours, BatchesSent: usage.BatchesSent,
	})
}
