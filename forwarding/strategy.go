package forwarding

import (
	"fmt"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/registry"
)

// Strategy decides where one router sends the Interests that its store and its PIT do not stop.
//
// It takes part in other steps of the pipelines by also implementing MissWatcher, DataWatcher or
// RoundTripWatcher.
type Strategy interface {
	// Choose appends to faces those that an Interest leaves by. There is at least one next hop, and the
	// best comes first; the slice must be left as it is. Under NFD it lacks the face that the Interest came by,
	// and choosing none answers a new Interest with a Nack.
	Choose(interest *Packet, from Face, nextHops, faces []Face) []Face
}

// MissWatcher sees each Interest that the store did not answer, before the PIT does, and may change it.
type MissWatcher interface {
	OnMiss(interest *Packet, from Face)
}

// DataWatcher sees each Data that satisfies a PIT entry, before the store is offered it.
type DataWatcher interface {
	OnData(data *Packet, from Face)
}

// RoundTripWatcher learns how the Interests that went upstream fared. The PIT keeps out-records only for
// a strategy that implements it.
type RoundTripWatcher interface {
	// OnRoundTrip gives the time since the last Interest for the name left by the face that has now answered.
	OnRoundTrip(name caching.Name, face Face, took time.Duration)
	// OnTimeout is called for each face that was asked, once their PIT entry is found to have expired. That
	// can be late by a quarter of the longest lifetime that the router has seen, or until its next packet.
	// Under NFD it is also called when Nacks end the entry.
	OnTimeout(name caching.Name, face Face)
}

// lateWatcher sees the Data that finds no PIT entry.
type lateWatcher interface {
	onLateData(name caching.Name, from Face)
}

// StrategyInfo describes a strategy to users, to the scenario reader and to the planner.
type StrategyInfo struct {
	caching.Info
	// AllNextHops gives routers every shortest next hop and not only the first, which brings more routers
	// into the run.
	AllNextHops bool
	// OffPath gives routers routes to every cache. DirectData also gives them routes to every client's router,
	// and KnowsStores tells them what all stores hold. So far only built-in strategies can use these.
	OffPath, DirectData, KnowsStores bool
}

// RegisteredStrategy is a strategy with its constructor, which is called once for each router.
type RegisteredStrategy struct {
	StrategyInfo
	New func(router *caching.Router, args caching.Args) Strategy
}

var strategies registry.Of[RegisteredStrategy]

// RegisterStrategy makes a strategy known to scenarios. Call it from an init function. It replaces a
// built-in one of its name, and panics if the program has one of that name already or the declaration is wrong.
// The router that build is given may have a Capacity of 0.
func RegisterStrategy(info StrategyInfo, build func(router *caching.Router, args caching.Args) Strategy) {
	if _, err := info.Bind(nil, 0); err != nil {
		panic("forwarding: " + err.Error())
	}
	if build == nil || !strategies.Add(info.Name, RegisteredStrategy{info, build}, registry.BuiltIn(build)) {
		panic(fmt.Sprintf("forwarding: strategy %q needs a name of its own and a constructor", info.Name))
	}
}

// FindStrategy looks a strategy up by name.
func FindStrategy(name string) (RegisteredStrategy, bool) { return strategies.Find(name) }

// Strategies lists the strategies by name.
func Strategies() []caching.Info {
	return registry.List(&strategies, func(s RegisteredStrategy) caching.Info { return s.Info })
}
