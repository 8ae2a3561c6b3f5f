package forwarding

import (
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/flat"
	"github.com/ndnemu/ndnemu/internal/base/ram"
)

// noFace stands in the entry of an Interest that the router sent for itself.
const noFace Face = -1

// pit is the pending Interest table.
type pit struct {
	entries flat.Table[caching.Name, pitEntry]
	// No entry expires before firstExpiry or after lastExpiry.
	firstExpiry, lastExpiry time.Duration
	earliestSweep           time.Duration
	countdowns              *countdowns // nil until an exact count is needed
	commons                 *Commons    // nil until the router joins some, or has its first Interest
	faces                   int32       // downstream faces over all entries, expired ones included
	sweepAbove              int32       // more entries than this bring the next sweep forward
}

// inRecords holds the lists of all long entries.
type inRecords struct {
	all   []inRecord
	spare int32 // head of the free list, from 1
}

// pitEntry is small, because a large network has tens of millions. Nearly all see one Interest, and are
// short: they hold its nonce, its face and its depth (the hops that it had made). An entry that sees
// another, or whose numbers are too large, becomes long: it points to a list of in-records.
type pitEntry struct {
	expires time.Duration // when the last Interest to join runs out
	nonce   uint32
	// packed is the depth above the face plus one, or in a long entry minus the position of its list.
	packed int32
}

const (
	faceBits  = 12
	depthBits = 31 - faceBits
)

func (e *pitEntry) long() bool { return e.packed < 0 }
func (e *pitEntry) face() Face { return Face(e.packed&(1<<faceBits-1)) - 1 }

// inRecord is one downstream face of a long entry. The first of a list also holds what concerns the last
// Interest that went upstream.
type inRecord struct {
	upstreamExpiry time.Duration
	depth          int32
	nonce          uint32
	face           Face
	next           int32 // position in inRecords.all, from 1
}

func (t *pit) record(position int32) *inRecord { return &t.commons.inRecords.all[position-1] }

// depth is that of the last Interest that went upstream.
func (t *pit) depth(e *pitEntry) int32 {
	if e.long() {
		return t.record(-e.packed).depth
	}
	return e.packed >> faceBits
}

func (t *pit) faceCount(e *pitEntry) (faces int) {
	if !e.long() && e.face() != noFace {
		return 1
	}
	if e.long() && t.commons.NFD {
		return len(t.commons.nfdEntries.at(e).in)
	}
	for position := -e.packed; position > 0; position = t.record(position).next {
		if t.record(position).face != noFace {
			faces++
		}
	}
	return faces
}

// admit records an Interest under a key. The Interest is then Forwarded, Aggregated, Looped or PITFull.
func (t *pit) admit(now time.Duration, key caching.Name, face Face, interest *Packet, out *outRecords) Outcome {
	expires := now + interest.Lifetime
	position := t.find(now, key, out)
	t.firstExpiry, t.lastExpiry = min(t.firstExpiry, expires), max(t.lastExpiry, expires)
	if position >= 0 {
		entry := t.entries.At(position)
		t.count(entry.expires, -1, -t.faceCount(entry))
		result := t.join(now, entry, face, interest)
		t.count(entry.expires, 1, t.faceCount(entry))
		return result
	}
	if t.commons == nil {
		t.commons = new(Commons)
	}
	if !t.hasRoom(now) {
		return PITFull
	}
	entry, faces := t.entries.Add(key), 0
	*entry = pitEntry{expires, interest.Nonce, interest.Hops<<faceBits | int32(face+1)}
	if uint32(face+1) >= 1<<faceBits || uint32(interest.Hops) >= 1<<depthBits {
		entry.packed = -t.allocate(inRecord{upstreamExpiry: expires, depth: interest.Hops, nonce: interest.Nonce, face: face})
	}
	if face != noFace {
		faces = 1
	}
	t.added(now, expires, faces, interest.Measured)
	return Forwarded
}

func (t *pit) join(now time.Duration, entry *pitEntry, face Face, interest *Packet) Outcome {
	expires := now + interest.Lifetime
	if !entry.long() {
		// A retransmission from the one face keeps the entry short.
		again := face == entry.face() && face != noFace && entry.nonce != interest.Nonce && interest.Retransmitted
		if again && expires >= entry.expires && uint32(interest.Hops) < 1<<depthBits {
			*entry = pitEntry{expires, interest.Nonce, interest.Hops<<faceBits | int32(face+1)}
			return Forwarded
		}
		entry.packed = -t.allocate(inRecord{upstreamExpiry: entry.expires, depth: t.depth(entry), nonce: entry.nonce, face: entry.face()})
	}
	known, seen := t.note(-entry.packed, face, interest)
	if seen && !interest.Multicast {
		return Looped
	}
	entry.expires = max(entry.expires, expires)
	// Newcomers alone could keep an entry alive for ever after its Interest was lost.
	if first := t.record(-entry.packed); known && !seen && interest.Retransmitted || now >= first.upstreamExpiry {
		first.upstreamExpiry, first.depth, interest.Retransmitted = expires, interest.Hops, true
		return Forwarded
	}
	return Aggregated
}

// note puts a face and its Interest's nonce in a list, unless the nonce has been seen and shows a loop. A new
// face comes second.
func (t *pit) note(first int32, face Face, interest *Packet) (known, seen bool) {
	var own *inRecord
	nonce := interest.Nonce
	for position := first; position != 0; position = t.record(position).next {
		r := t.record(position)
		if r.face == noFace {
			continue
		}
		if seen = seen || r.nonce == nonce; r.face == face {
			own = r
		}
	}
	switch {
	case seen && !interest.Multicast:
	case own != nil:
		own.nonce = nonce
	case face != noFace:
		position := t.allocate(inRecord{nonce: nonce, face: face, next: t.record(first).next})
		t.record(first).next = position
	}
	return own != nil, seen
}

func (t *pit) allocate(r inRecord) int32 {
	x := &t.commons.inRecords
	position := x.spare
	if position == 0 {
		x.all = ram.Append(x.all, r)
		return int32(len(x.all))
	}
	x.spare, x.all[position-1] = x.all[position-1].next, r
	return position
}

// take ends the entry at a position before its time, and appends its downstream faces.
func (t *pit) take(position int, faces []Face) []Face {
	t.commons.Census.Change--
	return t.remove(position, faces)
}

func (t *pit) remove(position int, faces []Face) []Face {
	before, entry := len(faces), t.entries.At(position)
	switch {
	case entry.long() && t.commons.NFD:
		faces = t.commons.nfdEntries.release(entry, faces)
	case entry.long():
		faces = t.releaseList(-entry.packed, faces)
	case entry.face() != noFace:
		faces = append(faces, entry.face())
	}
	t.count(entry.expires, -1, before-len(faces))
	t.entries.DeleteAt(position)
	return faces
}

func (t *pit) releaseList(next int32, faces []Face) []Face {
	for lists := &t.commons.inRecords; next > 0; {
		r := t.record(next)
		if r.face != noFace {
			faces = append(faces, r.face)
		}
		next, r.next, lists.spare = r.next, lists.spare, next
	}
	return faces
}
