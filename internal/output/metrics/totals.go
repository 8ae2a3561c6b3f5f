package metrics

import (
	"fmt"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

// Totals is all that some shards counted. It has exported fields only, so that it can be encoded and
// sent. Unless said otherwise it covers the packets that stem from measured requests.
type Totals struct {
	Period            Period
	Requests          int64
	ProducerInterests int64
	Delays            Histogram
	Hops              []int64 // satisfied requests by hop count
	Series            Series
	Frames            Frames
	Contents          map[int]*Content // by bin
	Routers           []Router
	Clients           []Client
	Groups            map[int]*Group // by index; empty if the run has one
	Ports             []Port
	Lost              []Port // of the packets in Ports, those that arrived at a link or router that was down
	Details           []Detail
	Downloads         Downloads
	Reserved          Outcomes // of the requests for files that have a reservation
	Demand            Demand
	// Cached is the distinct names in the stores at the end of the Period, sorted.
	Cached []caching.Name
	// LastEvent is when a request last ended or a store last changed.
	LastEvent time.Duration
	// PlacementEvicts says that the routers' placement took the place of their eviction.
	PlacementEvicts bool
	Conservation    Conservation
	// Own holds the counters that policies declare, by name.
	Own map[string]int64
	Counters
}

// Router holds the counts of one router.
type Router struct {
	Routed
	CachedItems int64 // at the end
	Entity      int32
}

// Routed counts what a router did with its packets.
type Routed struct {
	Traffic
	Aggregated, Evictions int64
}

// Client holds the counts of one client.
type Client struct {
	Outcomes
	Retransmissions int64
	// InWarmup counts the requests before the measured ones, and LastRequest is when the last of either was made.
	InWarmup    int64
	LastRequest time.Duration
	Entity      int32
}

// Port holds the counts of one direction of a link, at its sender.
type Port struct {
	Crossings
	Entity, Face int32
}

// Crossings counts what one direction of a link carried.
type Crossings struct {
	Interests, Data, Nacks int64 // that crossed
	Bytes                  Sum
	Drops                  int64
	Busy                   time.Duration // sending what was queued in the measured time
}

// Conservation counts every packet, measured or not, to show that the run lost none.
type Conservation struct {
	Sent, Delivered, Dropped int64
	PendingNames             int64 // left in PITs at the end
	OverfullStores           int64
}

// Merge adds the totals of other shards of the same run. Other must not be used afterwards.
func (t *Totals) Merge(other *Totals) {
	t.Requests += other.Requests
	t.ProducerInterests += other.ProducerInterests
	t.Delays.Merge(&other.Delays)
	t.Hops = grown(t.Hops, len(other.Hops))
	for hops, count := range other.Hops {
		t.Hops[hops] += count
	}
	t.Series.merge(&other.Series)
	t.Frames.merge(&other.Frames)
	if t.Contents == nil {
		t.Contents = map[int]*Content{}
	}
	for bin, content := range other.Contents {
		if own := t.Contents[bin]; own != nil {
			own.Merge(content)
		} else {
			t.Contents[bin] = content
		}
	}
	t.Routers = append(t.Routers, other.Routers...)
	t.Clients = append(t.Clients, other.Clients...)
	t.mergeGroups(other)
	t.Ports = append(t.Ports, other.Ports...)
	t.Lost = append(t.Lost, other.Lost...)
	t.Details = append(t.Details, other.Details...)
	t.Downloads.merge(&other.Downloads)
	t.Reserved.Merge(&other.Reserved)
	t.Demand.merge(&other.Demand)
	t.Cached = distinct(append(t.Cached, other.Cached...))
	t.LastEvent = max(t.LastEvent, other.LastEvent)
	t.PlacementEvicts = t.PlacementEvicts || other.PlacementEvicts
	t.Conservation.merge(other.Conservation)
	for counter, n := range other.Own {
		t.CountOwn(counter, n)
	}
	t.mergeCounters(&other.Counters)
}

func distinct(names []caching.Name) []caching.Name {
	slices.Sort(names)
	return slices.Compact(names)
}

func (b *Conservation) merge(other Conservation) {
	b.Sent += other.Sent
	b.Delivered += other.Delivered
	b.Dropped += other.Dropped
	b.PendingNames += other.PendingNames
	b.OverfullStores += other.OverfullStores
}

// MeasuredTime is the length of the Period. One with no end lasts until the last event.
func (t *Totals) MeasuredTime() time.Duration {
	if t.Period.End == Endless {
		return max(0, t.LastEvent-t.Period.Start)
	}
	return t.Period.End - t.Period.Start
}

// Outcomes adds up the requests of all clients.
func (t *Totals) Outcomes() Outcomes {
	var all Outcomes
	for i := range t.Clients {
		all.Merge(&t.Clients[i].Outcomes)
	}
	return all
}

// Balance runs the conservation checks of a whole run. An error is a fault in the emulator, never in the scenario.
func (t *Totals) Balance() error {
	outcomes, counts := t.Outcomes(), t.Conservation
	switch {
	case t.Requests != outcomes.Ended():
		return fmt.Errorf("a conservation check failed: %d requests were made and %d ended", t.Requests, outcomes.Ended())
	case counts.Sent != counts.Delivered+counts.Dropped:
		return fmt.Errorf("a conservation check failed: %d packets were sent, %d delivered and %d dropped", counts.Sent, counts.Delivered, counts.Dropped)
	case counts.PendingNames != 0:
		return fmt.Errorf("a conservation check failed: %d PIT entries are left", counts.PendingNames)
	case counts.OverfullStores != 0:
		return fmt.Errorf("a conservation check failed: %d stores exceed their capacity", counts.OverfullStores)
	}
	return t.balanceGroups()
}
