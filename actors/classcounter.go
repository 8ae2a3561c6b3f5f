package actors

import (
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/model/partition"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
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
		for class := range classes {
			classes[class].Size = int64(divided.Size(class))
		}
		c.noteHistory(divided.History())
	}
}

func (c *classCounter) noteHistory(history partition.History) {
	learnt := &c.detail.Learnt
	learnt.Fits = history.Fits
	for class, curve := range history.Curves {
		size := c.detail.Classes[class].Size
		if size == metrics.Shared {
			size = c.detail.Classes[class].CachedItems
		}
		strain := curve.Strain(float64(size))
		learnt.Curves = append(learnt.Curves, metrics.Curve{MStar: curve.MStar, MB: curve.MB, PStar: curve.PStar, PC: curve.PC, Strain: strain})
	}
	for _, epoch := range history.Epochs {
		noted := metrics.Epoch{Start: epoch.Start, Trial: epoch.Trial}
		for _, counts := range epoch.Classes {
			noted.Classes = append(noted.Classes, metrics.Class{Size: int64(counts.Size), Lookups: counts.Lookups, Hits: counts.Lookups - counts.Misses})
		}
		learnt.Epochs = append(learnt.Epochs, noted)
	}
}
