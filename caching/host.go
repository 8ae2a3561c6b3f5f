package caching

import (
	"iter"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/sealed"
)

// Face numbers the links of one router from 0. A strategy's forwarding.Face has the same numbers, and converts to it.
type Face int32

// NoFace is where no packet came from.
const NoFace Face = -1

// MaxBody is the most bytes in the Body of a Message.
const MaxBody = 1 << 16

// Host is the router as one policy or strategy sees it and acts on it. Call it from the constructor, from a hook, or
// from a function given to After or Listen. A misuse fails the run, with the reason.
//
// A policy ends when an event replaces it or takes its router down, and its timers and listeners end with it. So do
// all timers and messages once the last measured request has ended. Only ndnemu implements Host, so it may gain methods.
type Host interface {
	sealed.Interface

	// Faces counts the router's faces, those to clients and producers included.
	Faces() int
	// Neighbours lists the faces that lead to routers, in ascending order. The slice must be left as it is.
	Neighbours() []Neighbour
	// Link describes the link that leaves by a face, as it is now.
	Link(face Face) Link
	// Arrival describes the packet in hand.
	Arrival() Arrival

	// Stored visits the names in the store.
	Stored() iter.Seq[Name]
	// Copy describes the store's copy of a content. It is no look-up, so the eviction does not hear of it.
	Copy(name Name) (held Copy, found bool)

	// After calls a function once, after a virtual time of more than 0. To repeat, call After again from it.
	After(delay time.Duration, call func())
	// Send puts a message on the link to a neighbour, where it queues and can be dropped or lost like any packet. It is
	// for the policy of the same name there. The Body is copied.
	Send(to Face, message Message)
	// Listen has a function called with each message that arrives. The Body is the function's to keep.
	Listen(call func(from Face, message Message))

	// Fetch sends an Interest of the router's own by the best route, and stores the Data whatever Keep answers. It does
	// nothing if the router has no cache, holds the content or is fetching it, or if no producer has such a content.
	// Like Drop, it takes effect when the packet, timer or message in hand has been dealt with.
	Fetch(name Name)
	// FetchFrom is Fetch, but tries a neighbour's store first.
	FetchFrom(neighbour Face, name Name)
	// Drop takes a content out of the store, if it is there.
	Drop(name Name)
	// TryNeighbour is for a strategy's Choose, which must then choose one face. The Interest first goes to the
	// neighbour's store. On a miss it comes back and leaves by the chosen face, so a wrong guess costs only time.
	TryNeighbour(neighbour Face)

	// Count adds to one of the Counters of the policy's Info. It counts only in the measured time.
	Count(counter string, n int)
}

// Neighbour is a router at the other end of a link.
type Neighbour struct {
	Face  Face
	Index int // in the topology
}

// Link is the state of one direction of a link.
type Link struct {
	Bandwidth int64 // bits a second; 0 is unlimited
	Delay     time.Duration
	Down      bool          // an event has taken the link itself down
	Queued    int           // packets that wait behind the one being sent
	Backlog   time.Duration // how long a packet would wait if it were sent now
	// Busy is the time spent sending since the run began, and Bytes what the queue has taken. The load over some time is
	// the growth of Busy, divided by that time.
	Busy  time.Duration
	Bytes int64
}

// Arrival is what a Packet does not say about itself.
type Arrival struct {
	Face    Face // that it came by; NoFace if no packet is in hand
	Payload int  // bytes, if it came as Data
	// Fetch says that it stems from some router's Fetch, and not from a client.
	Fetch bool
}

// Copy is Data in a store.
type Copy struct {
	Payload int           // bytes
	Age     time.Duration // since it entered this store
}

// Message is what a policy tells its neighbour. On the link it has the size of an Interest, plus its Body.
type Message struct {
	Name Name // any, or none
	Body []byte
}

// Graph is the routers, by index, and their links as the run starts. Only ndnemu implements it, so it may gain methods.
type Graph interface {
	sealed.Interface

	Name(router int) string
	// Neighbours gives a new slice, in ascending order.
	Neighbours(router int) []int
	// Degree counts the neighbours. Clients and producers are none.
	Degree(router int) int
	// Hops gives a new slice with the distance to each router, or -1 where there is no path. It walks the whole graph.
	Hops(from int) []int
	// Closeness is the inverse of the mean Hops to the other routers that can be reached, times their share of all others.
	Closeness(router int) float64
}
