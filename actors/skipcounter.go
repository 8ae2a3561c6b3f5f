package actors

import (
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// skipCounter counts the Interests that pass a store without searching it, as CCndnS has them do.
type skipCounter struct {
	router *router
	detail *metrics.Detail
}

func (c *skipCounter) routed(packet *forwarding.Packet, effects *forwarding.Effects) {
	if effects.Outcome.OfData() || !packet.Measured || effects.Searched || effects.Bypassed {
		return
	}
	c.detail.Skips++
	if c.router.tables.Store().Contains(packet.Name) {
		c.detail.SkipErrors++
	}
}

func (c *skipCounter) noteState() {}
