package actors

import (
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/sealed"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/plan"
)

// policyHost is the caching.Host of one policy or strategy on one router.
type policyHost struct {
	sealed.Seal
	*hosting
	role     plan.Role
	info     *caching.Info
	channel  uint64 // the same for the policies that hear each other
	listener func(caching.Face, caching.Message)
	ended    bool
}

func (h *policyHost) acts() bool { return !h.ended && !h.router.shard.quiet }

func (h *policyHost) refuse(format string, args ...any) {
	panic(fmt.Sprintf("%s %s ", h.role, h.info.Name) + fmt.Sprintf(format, args...))
}

// spend reports whether the policy may still act, and fails the run in a storm.
func (h *policyHost) spend(actions int) bool {
	if now := h.router.shard.Now; now-h.burstStart >= burst {
		h.burstStart, h.actions = now, 0
	}
	if h.actions += actions; h.actions > mostActions {
		h.refuse("is in a storm: the router has had more than %d timers, messages, fetches and drops within %v; do not answer each message with more, and spread work over time", mostActions, burst)
	}
	return h.acts()
}

func (h *policyHost) needNeighbour(method string, face caching.Face) {
	if ports := h.router.planned().Ports; uint(face) >= uint(len(ports)) || ports[face].Link == plan.AccessLink {
		h.refuse("called %s with face %d, which leads to no router; take one from Neighbours", method, face)
	}
}

func (h *policyHost) Faces() int                      { return len(h.router.ports) }
func (h *policyHost) Neighbours() []caching.Neighbour { return slices.Clip(h.neighbours) }
func (h *policyHost) Arrival() caching.Arrival        { return h.arrival }
func (h *policyHost) Stored() iter.Seq[caching.Name]  { return h.router.tables.Store().Names() }

func (h *policyHost) Link(face caching.Face) caching.Link {
	r := h.router
	if uint(face) >= uint(len(r.ports)) {
		h.refuse("called Link with face %d, and the router's are 0 to %d", face, len(r.ports)-1)
	}
	link := r.ports[face].link.State(r.shard.Now)
	link.Down = r.parts.timeline != nil && r.parts.timeline.faceDown[face]
	return link
}

func (h *policyHost) Copy(name caching.Name) (held caching.Copy, found bool) {
	size, found := h.router.tables.Store().SizeOf(name)
	if !found {
		return held, false
	}
	// The time is noted only after the pipeline that stores the copy.
	if at, noted := h.storedAt[name]; noted {
		held.Age = h.router.shard.Now - at
	}
	held.Payload = h.payload(size)
	return held, true
}

func (h *policyHost) After(delay time.Duration, call func()) {
	if delay <= 0 || call == nil {
		h.refuse("called After with a delay of %v; it needs a delay of more than 0, or time would stand still, and a function", delay)
	}
	if h.spend(1) && delay <= scenario.MaxTime {
		item := h.timers.add()
		h.timers.items[item] = hostTimer{h, call}
		h.router.setTimer(policyTimer, item, h.router.shard.Now+delay)
	}
}

func (h *policyHost) Send(to caching.Face, message caching.Message) {
	if h.needNeighbour("Send", to); len(message.Body) > caching.MaxBody {
		h.refuse("sent a Body of %d bytes, and the most is %d; split it", len(message.Body), caching.MaxBody)
	}
	if h.spend(1 + len(message.Body)>>10) {
		h.send(to, h.channel, message)
	}
}

func (h *policyHost) Listen(call func(caching.Face, caching.Message)) {
	if call == nil || h.listener != nil {
		h.refuse("must call Listen once, with a function")
	}
	h.listener = call
}

func (h *policyHost) Fetch(name caching.Name) { h.orderFetch(caching.NoFace, name) }

func (h *policyHost) FetchFrom(neighbour caching.Face, name caching.Name) {
	h.needNeighbour("FetchFrom", neighbour)
	h.orderFetch(neighbour, name)
}

func (h *policyHost) orderFetch(first caching.Face, name caching.Name) {
	if h.spend(1) && h.router.shard.run.plan.HasContent(name) {
		h.orders = append(h.orders, order{host: h, name: name, first: first})
	}
}

// Drop is free for a copy that is there, so that a large store can be emptied at once.
func (h *policyHost) Drop(name caching.Name) {
	if h.router.tables.Store().Contains(name) || h.spend(1) {
		h.orders = append(h.orders, order{host: h, name: name, drop: true})
	}
}

func (h *policyHost) TryNeighbour(neighbour caching.Face) {
	if h.needNeighbour("TryNeighbour", neighbour); h.role != plan.AsStrategy || !h.mayTry {
		h.refuse("called TryNeighbour, which is only for a strategy's Choose")
	}
	h.try = neighbour
}

func (h *policyHost) Count(counter string, n int) {
	if !slices.Contains(h.info.Counters, counter) {
		h.refuse("counted %q, which is not among the Counters of its Info", counter)
	}
	if s := h.router.shard; !h.ended && s.recorder.Period.Contains(s.Now) {
		s.recorder.CountOwn(counter, int64(n))
	}
}
