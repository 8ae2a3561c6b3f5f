package actors

import (
	"cmp"
	"slices"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// RouterView is what a router has seen in one step of a Stepper, and its state after it.
type RouterView struct {
	metrics.Activity
	CachedItems int
	Down        bool
	// Top has the most requested names first, and among equals the lowest. It leaves one-off content out.
	Top []Demand
}

// Demand counts the Interests for a name.
type Demand struct {
	Name      caching.Name
	Interests int64
}

// watcher counts for a RouterView.
type watcher struct {
	router   *router
	view     RouterView
	demand   []Demand
	position map[caching.Name]int32 // in demand
}

func (w *watcher) routed(packet *forwarding.Packet, effects *forwarding.Effects) {
	if effects.Outcome.OfData() || effects.Outcome == forwarding.Nacked {
		return
	}
	if w.view.Count(effects); packet.Name.Private() {
		return
	}
	position, known := w.position[packet.Name]
	if !known {
		if w.position == nil {
			w.position = map[caching.Name]int32{}
		}
		position = int32(len(w.demand))
		w.position[packet.Name], w.demand = position, append(w.demand, Demand{Name: packet.Name})
	}
	w.demand[position].Interests++
}

func (w *watcher) noteState() {}

func (w *watcher) take(top int) RouterView {
	slices.SortFunc(w.demand, func(a, b Demand) int {
		return cmp.Or(cmp.Compare(b.Interests, a.Interests), cmp.Compare(a.Name, b.Name))
	})
	view := w.view
	view.Top, view.CachedItems, view.Down = w.demand[:min(top, len(w.demand))], w.router.tables.Store().Len(), w.router.parts.timeline.down
	w.view, w.demand = RouterView{}, w.demand[:0]
	clear(w.position)
	return view
}
