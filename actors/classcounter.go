package actors

import (
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/metrics"
	"github.com/ndnemu/ndnemu/internal/partition"
)

// classCounter counts a store's look-ups and contents by traffic class.
type classCounter struct {
	router  *router
	detail  *metrics.Detail
	classOf []uint8 // by prefix
}

func newClassCounter(r *router, detail *metrics.Detail) *classCounter {
	p := r.shard.run.plan
	detail.Classes = make([]metrics.Class, len(p.Classes))
	return &classCounter{r, detail, p.ClassOf}
}

func (c *classCounter) routed(packet *forwarding.Packet, effects *forwarding.Effects) {
	if !effects.Searched || !packet.Measured {
		return
	}
	class := &c.detail.Classes[c.classOf[packet.Name.Prefix()]]
	class.Lookups++
	if effects.Outcome == forwarding.Hit {
		class.Hits++
	}
}

func (c *classCounter) noteState() {
	store, classes := c.router.tables.Store(), c.detail.Classes
	for name := range store.Names() {
		classes[c.classOf[name.Prefix()]].CachedItems++
	}
	for class := range classes {
		classes[class].Size = metrics.Shared
	}
	if divided, is := store.Eviction().(*partition.Store); is && c.router.shard.run.plan.Partition(c.router.planned().Index) != nil {
		c.detail.Learnt = divided.History()
		for class := range classes {
			classes[class].Size = int64(divided.Size(class))
		}
	}
}
