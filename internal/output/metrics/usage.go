package metrics

import "time"

// Usage is what a node spent on its part of a run. Unlike Totals it depends on machine and layout.
type Usage struct {
	Setup, Run time.Duration
	Shards     int
	Entities   int
	Packets    int64 // delivered on this node
	// CrossedShards and CrossedNodes count the packets sent to another shard here, and to another node.
	CrossedShards, CrossedNodes int64
	Windows                     int64
	Window                      time.Duration // virtual length of one; 0 if nothing is cut
	Waiting                     time.Duration // for other shards and nodes, mean over the shards
	Lateness                    Lateness      // in real time only
	// Neighbours counts the nodes that this one shares links with, and BatchesSent its messages to any node.
	Neighbours  int
	BatchesSent int64
}

// Lateness is how well a run kept up with the wall clock, warm-up included.
type Lateness struct {
	Packets                   Histogram // from when each was due to when its turn came
	ShedPackets, ShedRequests int64
}

// Merge adds the lateness of another shard or node.
func (l *Lateness) Merge(other *Lateness) {
	l.Packets.Merge(&other.Packets)
	l.ShedPackets += other.ShedPackets
	l.ShedRequests += other.ShedRequests
}
