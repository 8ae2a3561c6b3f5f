package network

import (
	"fmt"
	"time"

	"github.com/ndnemu/ndnemu/internal/scenario"
	"github.com/ndnemu/ndnemu/internal/units"
	"github.com/ndnemu/ndnemu/topologies"
)

// maxRoundTrip and scenario.MaxTime together stay well within int64 nanoseconds.
const maxRoundTrip = 100 * 365 * 24 * time.Hour

// fill sets a number that is unset, and counts it.
func fill[T ~int | ~int64 | ~float64](number *T, otherwise T, count *int) {
	if *number == topologies.Unset {
		*number = otherwise
		*count++
	}
}

func (n *Network) fillLinks() {
	defaults := n.scenario.Topology.Links
	var bandwidths, delays, queues, losses, metrics int
	for i := range n.Graph.Links {
		link := &n.Graph.Links[i]
		fill(&link.Bandwidth, int64(defaults.Bandwidth), &bandwidths)
		fill(&link.Delay, defaults.Delay, &delays)
		fill(&link.Queue, defaults.Queue, &queues)
		fill(&link.Loss, defaults.Loss, &losses)
		fill(&link.Metric, 1, &metrics)
	}
	if source := n.scenario.Topology.Source(); source != "file" && source != "abilene" || len(n.Graph.Links) == 0 {
		return
	}
	n.noteFilled("bandwidth", bandwidths, defaults.Bandwidth.String())
	n.noteFilled("delay", delays, units.FormatDuration(defaults.Delay))
	n.noteFilled("queue", queues, fmt.Sprint(defaults.Queue))
	if defaults.Loss != 0 {
		n.noteFilled("loss", losses, fmt.Sprint(defaults.Loss))
	}
	if metrics > 0 && metrics < len(n.Graph.Links) {
		n.notef("%d of %d links have no metric in the topology and count as 1", metrics, len(n.Graph.Links))
	}
}

func (n *Network) noteFilled(setting string, filled int, value string) {
	if filled == 0 {
		n.notef("every link has its own %s in the topology, so topology.links.%[1]s is not used", setting)
		return
	}
	n.notef("%d of %d links have no %s in the topology and take %s from topology.links", filled, len(n.Graph.Links), setting, value)
}

// checkTravelTime bounds the slowest round trip, so that no time in a run overflows.
func (n *Network) checkTravelTime() error {
	s := n.scenario
	packet := s.Packets.InterestSize
	for _, producer := range s.Producers {
		packet = max(packet, producer.Payload+s.Packets.DataOverhead)
	}
	var sum, slowest float64
	for i := range n.Graph.Links {
		link := &n.Graph.Links[i]
		seconds := worstCrossing(scenario.Link{Bandwidth: units.Bandwidth(link.Bandwidth), Delay: link.Delay, Queue: link.Queue}, packet)
		sum, slowest = sum+seconds, max(slowest, seconds)
	}
	between := min(sum, slowest*float64(len(n.Graph.Routers)-1))
	access := 2 * worstCrossing(s.Topology.AccessLinks, packet)
	if 2*(between+access) <= maxRoundTrip.Seconds() {
		return nil
	}
	key := "topology.links"
	if access > between {
		key = "topology.access_links"
	}
	return s.Errorf(key, "raise the bandwidth, or lower the queue, the delay or the payload",
		"with full queues of %s packets a round trip could pass the limit of 100 years", packet)
}

// worstCrossing is the time in seconds to cross a link whose queue is full.
func worstCrossing(link scenario.Link, packet units.Size) float64 {
	if link.Bandwidth == units.Unlimited {
		return link.Delay.Seconds()
	}
	return link.Delay.Seconds() + (float64(link.Queue)+1)*8*float64(packet)/float64(link.Bandwidth)
}
