package caching

import (
	"math/rand/v2"
	"time"
)

// Placement decides whether one router keeps passing Data. Routers without a cache have none, unless
// its Info has RunsWithoutCache.
//
// It takes part in other steps of the pipeline by also implementing InterestWatcher, Searcher,
// HitWatcher or StoreWatcher. If it implements Eviction, it replaces the scenario's.
type Placement interface {
	Keep(data *Packet) bool
}

// InterestWatcher sees every Interest before the store is searched.
type InterestWatcher interface {
	OnInterest(interest *Packet)
}

// Searcher decides whether the store is searched at all. A skipped search is no look-up.
type Searcher interface {
	Search(interest *Packet) bool
}

// HitWatcher sees the Data that the store is about to serve from a slot.
type HitWatcher interface {
	OnHit(slot Slot, data *Packet) HitAction
}

// StoreWatcher learns the slot that kept Data went into, before the Data travels on.
type StoreWatcher interface {
	OnStore(slot Slot, data *Packet)
}

// HitAction is what a router does besides serving a hit.
type HitAction uint8

// The actions of a HitWatcher.
const (
	Serve           HitAction = iota
	ServeAndDrop              // the copy leaves the store
	ServeAndRefresh           // the Interest also goes upstream; its Data ends at this router
)

// Slot is a place in a store. Slots come into use from 0 upwards and stay below the capacity, so a
// policy can keep its facts about stored Data in a slice.
type Slot int32

// Answers of Eviction.Admit other than a victim.
const (
	Vacant Slot = -1 // use a free slot; not allowed when the store is full
	Refuse Slot = -2 // do not store the newcomer
)

// Eviction orders the slots of one store.
type Eviction interface {
	// Admit picks the slot to empty for a newcomer, or answers Vacant or Refuse. A store that is counted in
	// bytes is full if the newcomer does not fit, and asks again after each victim until it does.
	Admit(newcomer Name, full bool) Slot
	Inserted(slot Slot, name Name)
	Hit(slot Slot)
	// Removed follows a victim's choice, and also a removal that a placement asked for.
	Removed(slot Slot)
}

// MissWatcher is an Eviction that also sees the look-ups that fail.
type MissWatcher interface {
	Missed(name Name)
}

// SizeWatcher is an Eviction that weighs Data. Only a store that is counted in bytes calls it.
type SizeWatcher interface {
	// Offered gives a newcomer's bytes of payload, at least 1. It comes once, before the first Admit for it.
	Offered(payload int)
}

// Router is what a policy knows of the router that it runs on.
type Router struct {
	Index    int // position in the topology, from 0
	Capacity int // in Data packets, at least 1; for a store of bytes, the most that it could ever hold
	Rand     *rand.Rand
	Network  Network
	State    State
	// Bytes is the capacity of a store that is counted in bytes of payload, and 0 for one of packets.
	Bytes int64
	// MeanPayload is about the mean size of the run's contents. It is set where Bytes is.
	MeanPayload float64
	// Future is set for an eviction whose Info has NeedsFuture.
	Future *Future
	// Name is the router's in the topology.
	Name  string
	Graph Graph
	// Host may be called by a policy whose Info has UsesHost.
	Host Host
}

// UsualPackets is Capacity, or for a store of bytes, how many packets of the mean size it holds. It is at least 1
// wherever Capacity is.
func (r *Router) UsualPackets() int {
	if r.Bytes == 0 {
		return r.Capacity
	}
	return int(max(1, min(float64(r.Bytes)/max(1, r.MeanPayload), float64(r.Capacity))))
}

// Network gives facts about the whole topology. Each is worked out at its first use.
type Network interface {
	Routers() int
	// Diameter is the longest shortest path between two routers, in hops.
	Diameter() int
	// Betweenness counts shortest paths through a router, with clients and producers in the graph.
	// Routers that tie give exactly equal values.
	Betweenness(router int) float64
}

// State gives facts about the router that change from packet to packet.
type State interface {
	// Now is the time since the run began.
	Now() time.Duration
	// PendingFaces counts downstream faces over all PIT entries, those of the Data in hand included.
	PendingFaces() int
}
