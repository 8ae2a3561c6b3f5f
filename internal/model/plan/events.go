package plan

import (
	"cmp"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

// Event is a change to the network at a virtual time. Each entity concerned applies its own part of it, so
// no shard waits for another.
type Event struct {
	At     time.Duration
	Change Change
}

// Change is what an Event does.
type Change interface {
	// include brings into the run all that the change can bring into use, and gives the entities concerned.
	include(w *wiring) []int32
}

// LinkChange gives both directions of a link of the graph other settings.
type LinkChange struct {
	Link     int32
	Settings forwarding.LinkSettings
}

func (c LinkChange) include(w *wiring) []int32 {
	link := &w.Network.Graph.Links[c.Link]
	a, b := w.router(link.A), w.router(link.B)
	w.connect(a, b, c.Link)
	return []int32{a, b}
}

// addEvents puts the events in order of time; those of one time stay in the order given.
func (w *wiring) addEvents(events []Event) {
	w.Events = slices.SortedStableFunc(slices.Values(events), func(a, b Event) int { return cmp.Compare(a.At, b.At) })
	w.eventsOf = map[int32][]int32{}
	for position, event := range w.Events {
		for _, entity := range event.Change.include(w) {
			w.eventsOf[entity] = append(w.eventsOf[entity], int32(position))
		}
	}
}

// EventsOf gives the positions in Events of those that concern an entity.
func (p *Plan) EventsOf(entity int32) []int32 { return p.eventsOf[entity] }

// LeastDelay is the least that a port's link ever has, which bounds the window if the link is cut.
func (p *Plan) LeastDelay(entity int32, port Port) time.Duration {
	least := p.LinkSettings(port.Link).Delay
	for _, position := range p.eventsOf[entity] {
		if change, ofLink := p.Events[position].Change.(LinkChange); ofLink && change.Link == port.Link {
			least = min(least, change.Settings.Delay)
		}
	}
	return least
}
