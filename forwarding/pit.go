package forwarding

import (
	"cmp"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/flat"
)

// noFace stands in the entry of an Interest that the router sent for itself.
const noFace Face = -1

// pit is the pending Interest table.
//
// Nearly all entries are satisfied long before they expire, so expiry costs a packet one comparison.
// At most once per lifetime the table is scanned, and the entries found are queued by deadline.
type pit struct {
	entries flat.Table[caching.Name, pitEntry]
	faces   int32 // downstream faces over all entries
	spare   int32 // head of the free list in joined, from 1
	// nextCheck is no later than the first expiry; nextScan no later than any that is not queued.
	nextCheck, nextScan time.Duration

	joined    []downstream // the second and later faces of all entries
	deadlines []deadline   // latest first
}

type pitEntry struct {
	first   downstream
	expires time.Duration // when the last Interest to join runs out
	stale   time.Duration // when the last Interest sent upstream runs out
	depth   int32         // hops of that Interest
}

type downstream struct {
	nonce uint64
	face  Face
	next  int32 // position in pit.joined, from 1
}

type deadline struct {
	at   time.Duration
	name caching.Name
}

// admission is what the PIT makes of an Interest.
type admission uint8

const (
	goesOn admission = iota
	joins
	loops
)

// admit records an Interest.
func (t *pit) admit(now time.Duration, face Face, interest *Packet) admission {
	expires := now + interest.Lifetime
	entry, added := t.entries.Put(interest.Name)
	t.nextScan = min(t.nextScan, expires)
	t.nextCheck = min(t.nextCheck, expires)
	if added {
		*entry = pitEntry{downstream{nonce: interest.Nonce, face: face}, expires, expires, interest.Hops}
		if face != noFace {
			t.faces++
		}
		return goesOn
	}
	known, looped := t.record(entry, face, interest.Nonce)
	if looped {
		return loops
	}
	entry.expires = max(entry.expires, expires)
	// Newcomers alone could keep an entry alive for ever after its Interest was lost.
	if known && interest.Retransmitted || now >= entry.stale {
		entry.stale, entry.depth, interest.Retransmitted = expires, interest.Hops, true
		return goesOn
	}
	return joins
}

// record notes a face and its nonce in an entry, unless the nonce is there already.
func (t *pit) record(entry *pitEntry, face Face, nonce uint64) (known, looped bool) {
	var own *downstream
	for d := &entry.first; d != nil; d = t.after(d) {
		if d.nonce == nonce {
			return false, true
		}
		if d.face == face {
			own = d
		}
	}
	switch {
	case own != nil:
		own.nonce = nonce
	case face != noFace:
		entry.first.next = t.allocate(downstream{nonce, face, entry.first.next})
		t.faces++
	}
	return own != nil, false
}

func (t *pit) after(d *downstream) *downstream {
	if d.next == 0 {
		return nil
	}
	return &t.joined[d.next-1]
}

func (t *pit) allocate(d downstream) int32 {
	position := t.spare
	if position == 0 {
		t.joined = append(t.joined, d)
		return int32(len(t.joined))
	}
	t.spare, t.joined[position-1] = t.joined[position-1].next, d
	return position
}

// take removes the entry at a position and appends its downstream faces.
func (t *pit) take(position int, faces []Face) []Face {
	before := len(faces)
	first := t.entries.At(position).first
	if first.face != noFace {
		faces = append(faces, first.face)
	}
	for next := first.next; next != 0; {
		d := &t.joined[next-1]
		faces = append(faces, d.face)
		next, d.next, t.spare = d.next, t.spare, next
	}
	t.faces -= int32(len(faces) - before)
	t.entries.DeleteAt(position)
	return faces
}

// expire removes the entries whose time is up.
func (t *pit) expire(now time.Duration) {
	if now >= t.nextScan {
		t.queueDeadlines()
	}
	var faces [8]Face
	for last := len(t.deadlines) - 1; last >= 0 && t.deadlines[last].at <= now; last-- {
		position := t.entries.Find(t.deadlines[last].name)
		if position >= 0 && t.entries.At(position).expires <= now {
			t.take(position, faces[:0])
		}
		t.deadlines = t.deadlines[:last]
	}
	t.nextCheck = t.nextScan
	if last := len(t.deadlines) - 1; last >= 0 {
		t.nextCheck = min(t.nextScan, t.deadlines[last].at)
	}
}

func (t *pit) queueDeadlines() {
	t.deadlines, t.nextScan = t.deadlines[:0], Never
	for name, entry := range t.entries.All() {
		t.deadlines = append(t.deadlines, deadline{entry.expires, name})
	}
	slices.SortFunc(t.deadlines, func(a, b deadline) int { return cmp.Compare(b.at, a.at) })
}
