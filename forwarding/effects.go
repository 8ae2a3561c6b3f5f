package forwarding

import (
	"iter"

	"github.com/ndnemu/ndnemu/caching"
)

// Outcome is how a pipeline ended.
type Outcome uint8

// The outcomes of an Interest, then those of a Data, and later additions.
const (
	Forwarded  Outcome = iota
	Hit                // the packet is now the Data
	Aggregated         // it joined a PIT entry
	Looped             // its nonce was in the PIT entry already
	NoRoute
	Satisfied
	Unsolicited
	PITFull // the Interest needed an entry, and was dropped
	Nacked  // the packet came as a Nack
)

// OfData reports whether the packet came in as Data. After a Hit it is Data too, but came as an Interest.
func (o Outcome) OfData() bool { return o == Satisfied || o == Unsolicited }

// Effects is what a router did with one packet. The caller reuses it, so that nothing is allocated.
type Effects struct {
	Outcome  Outcome
	Searched bool // the store was looked up
	Bypassed bool // under NFD: the PIT dealt with the packet before the store could
	Wanted   bool // the store was asked to keep the Data, and may have refused
	Stored   bool
	Evicted  bool // Victim made room
	Released bool // the placement gave up Victim after serving it
	// Refreshing says that Refresh, a copy of the Interest that hit, leaves by RefreshFace.
	Refreshing  bool
	RefreshFace Face
	Victim      caching.Name
	// Faces are where the packet, as the pipeline left it, goes next.
	Faces   []Face
	Refresh Packet
	// Others are further packets that leave, each unlike the one in hand.
	Others []Outgoing
	// moreVictims followed Victim out of a store that is counted in bytes. It counts only if Evicted.
	moreVictims []caching.Name
}

// Victims visits every name that left the store: the one released, or all that made room. A store that is
// counted in bytes may evict several for one newcomer, and even then not keep it.
func (e *Effects) Victims() iter.Seq[caching.Name] {
	return func(yield func(caching.Name) bool) {
		if !e.Evicted && !e.Released || !yield(e.Victim) {
			return
		}
		for _, name := range e.MoreVictims() {
			if !yield(name) {
				return
			}
		}
	}
}

// MoreVictims are those after the first.
func (e *Effects) MoreVictims() []caching.Name {
	if !e.Evicted {
		return nil
	}
	return e.moreVictims
}

func (e *Effects) reset() {
	e.Searched, e.Bypassed, e.Wanted, e.Stored, e.Evicted, e.Released, e.Refreshing = false, false, false, false, false, false, false
	e.Faces, e.Others = e.Faces[:0], e.Others[:0]
}

// Outgoing is a packet and the face that it leaves by.
type Outgoing struct {
	Face   Face
	Packet Packet
}

// also sends a copy of a packet, and gives it to be changed.
func (e *Effects) also(face Face, packet *Packet) *Packet {
	e.Others = append(e.Others, Outgoing{face, *packet})
	return &e.Others[len(e.Others)-1].Packet
}

// setFaces copies a strategy's choice. That may be its next hops or a slice of its own, which the next packet would
// otherwise write over.
func (e *Effects) setFaces(chosen []Face) {
	if len(chosen) == 1 { // nearly always, and faster than the general copy
		e.Faces = append(e.Faces[:0], chosen[0])
	} else {
		e.Faces = append(e.Faces[:0], chosen...)
	}
}
