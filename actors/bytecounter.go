package actors

import (
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// byteCounter notes how full a store of bytes is at the end.
type byteCounter struct {
	router *router
	detail *metrics.Detail
}

func (*byteCounter) routed(*forwarding.Packet, *forwarding.Effects) {}

func (c *byteCounter) noteState() { c.detail.CachedBytes, _ = c.router.tables.Store().Bytes() }
