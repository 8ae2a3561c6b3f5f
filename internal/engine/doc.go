// Package engine drives actors through virtual or real time. It knows what a packet looks like, and
// nothing of what routers do with one.
//
// Every packet and timer is a Message to an actor's process. The mailbox behind that process belongs to a
// shard, which keeps its messages in order of time and delivers them on one goroutine with no locks.
// Shards, on this node or on others, run side by side for one window of time and then trade packets.
package engine
