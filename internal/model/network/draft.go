package network

import (
	"cmp"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/topologies"
)

// Draft is more events for a network, which are sound and not yet part of it.
type Draft struct {
	// Events are in order of time.
	Events []Event

	items, subjects int               // of the network, with these
	slowest         []topologies.Link // nil unless these set something of a link
	drawnUntil      time.Duration     // the end of random events that have no until, or 0
}

// Items counts the scenario's events, and those that were added since.
func (n *Network) Items() int { return n.items }

// Draft lays out events as if they stood last in the scenario's list.
func (n *Network) Draft(specs []scenario.Event) (*Draft, error) {
	t := &timeline{Network: n, draft: Draft{items: n.items + len(specs), subjects: n.subjects, drawnUntil: n.drawnUntil}}
	for i := range specs {
		if err := t.place(n.items+i, &specs[i]); err != nil {
			return nil, err
		}
	}
	d := &t.draft
	slices.SortStableFunc(d.Events, byTime)
	if !slices.ContainsFunc(d.Events, func(e Event) bool { return e.Links != nil && e.Set != nil }) {
		return d, nil
	}
	d.slowest = worsened(n.slowestLinks(), d.Events)
	return d, n.checkTravelTimeOver(d.slowest)
}

func byTime(a, b Event) int { return cmp.Compare(a.At, b.At) }

// Add takes in the latest draft. Events that are earlier than all of its own keep their positions.
func (n *Network) Add(d *Draft) {
	if n.items, n.subjects, n.drawnUntil = d.items, d.subjects, d.drawnUntil; d.slowest != nil {
		n.slowest = d.slowest
	}
	old, added := len(n.Events)-1, len(d.Events)-1
	n.Events = append(n.Events, d.Events...)
	for to := len(n.Events) - 1; added >= 0; to-- {
		if old >= 0 && n.Events[old].At > d.Events[added].At {
			n.Events[to], old = n.Events[old], old-1
		} else {
			n.Events[to], added = d.Events[added], added-1
		}
	}
}
