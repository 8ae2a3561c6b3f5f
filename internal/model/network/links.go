package network

import (
	"fmt"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/units"
	"github.com/ndnemu/ndnemu/topologies"
)

// maxRoundTrip and scenario.MaxTime together stay well within int64 nanoseconds.
const maxRoundTrip = 100 * 365 * 24 * time.Hour

// linkSetting is one number of every link: forced, else the graph's own, else the one of topology.links.
type linkSetting[T ~int | ~int64 | ~float64] struct {
	key       string
	of        func(*topologies.Link) *T
	forced    *T
	otherwise T
	usual     T // the default of otherwise
	text      func(T) string
}

func plain[T int | float64](number T) string { return fmt.Sprint(number) }

func (n *Network) fillLinks() {
	given, forced, usual := n.scenario.Topology.Links, n.scenario.Topology.ForceLinks, scenario.DefaultLink
	linkSetting[int64]{
		"bandwidth", func(l *topologies.Link) *int64 { return &l.Bandwidth }, (*int64)(forced.Bandwidth), int64(given.Bandwidth), int64(usual.Bandwidth),
		func(bits int64) string { return units.Bandwidth(bits).String() },
	}.apply(n)
	linkSetting[time.Duration]{
		"delay", func(l *topologies.Link) *time.Duration { return &l.Delay }, forced.Delay, given.Delay, usual.Delay, units.FormatDuration,
	}.apply(n)
	linkSetting[int]{"queue", func(l *topologies.Link) *int { return &l.Queue }, forced.Queue, given.Queue, usual.Queue, plain[int]}.apply(n)
	linkSetting[float64]{"loss", func(l *topologies.Link) *float64 { return &l.Loss }, forced.Loss, given.Loss, usual.Loss, plain[float64]}.apply(n)
	linkSetting[float64]{"metric", func(l *topologies.Link) *float64 { return &l.Metric }, forced.Metric, 1, 1, plain[float64]}.apply(n)
}

func (s linkSetting[T]) apply(n *Network) {
	own := 0
	for i := range n.Graph.Links {
		number := s.of(&n.Graph.Links[i])
		if *number == topologies.Unset {
			*number = s.otherwise
		} else {
			own++
		}
		if s.forced != nil {
			*number = *s.forced
		}
	}
	if s.forced != nil {
		s.noteForced(n, own)
	} else {
		s.noteFilled(n, own)
	}
}

func (s linkSetting[T]) noteForced(n *Network, own int) {
	if len(n.Graph.Links) == 0 {
		n.notef("there are no links between routers, so topology.force_links has no effect; topology.access_links sets those of clients and producers")
		return
	}
	if own > 0 {
		n.notef("topology.force_links.%s replaces the topology's own %[1]s on %d of %d links", s.key, own, len(n.Graph.Links))
	}
	if s.otherwise != s.usual {
		n.notef("topology.links.%s has no effect, since topology.force_links.%[1]s wins over it", s.key)
	}
}

func (s linkSetting[T]) noteFilled(n *Network, own int) {
	links, source := len(n.Graph.Links), n.scenario.Topology.Source()
	// What a file leaves open is not in plain sight, as it is for a generator or a graph in the scenario.
	hidden, chosen := source == "file" || source == "abilene", s.otherwise != s.usual
	switch {
	case links == 0:
		if chosen {
			n.notef("there are no links between routers, so topology.links has no effect; topology.access_links sets those of clients and producers")
		}
	case s.key == "metric":
		if hidden && own > 0 && own < links {
			n.notef("%d of %d links have no metric in the topology and count as 1", links-own, links)
		}
	case !chosen && (!hidden || s.key == "loss"):
	case own == links:
		n.notef("every link has its own %s in the topology, so topology.links.%[1]s is not used; topology.force_links.%[1]s would replace them", s.key)
	case hidden:
		n.notef("%d of %d links have no %s in the topology and take %s from topology.links", links-own, links, s.key, s.text(s.otherwise))
	}
}

// checkTravelTime bounds the slowest round trip, so that no time in a run overflows.
func (n *Network) checkTravelTime() error { return n.checkTravelTimeOver(n.slowestLinks()) }

func (n *Network) checkTravelTimeOver(links []topologies.Link) error {
	s := n.scenario
	packet := s.Packets.InterestSize
	for _, producer := range s.Producers {
		packet = max(packet, s.LargestPayload(&producer)+s.Packets.DataOverhead)
	}
	var sum, slowest float64
	for _, link := range links {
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
	} else if s.Topology.ForceLinks != (scenario.ForcedLink{}) {
		key = "topology.force_links"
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
