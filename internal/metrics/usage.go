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
}
