// Package actors runs routers, clients and producers as Proto.Actor actors on shards.
//
// Every Interest, Data and timer is a message to an actor's PID. The mailbox behind that PID belongs to
// a shard, which keeps its messages in order of virtual time and delivers them on one goroutine with no
// locks. Run is the only entry, and is called by the controller and the node.
package actors
