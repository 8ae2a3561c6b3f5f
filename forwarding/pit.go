package forwarding

import (
	"cmp"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/flat"
)

// noFace stands in the entry of an Interest that the router sent for itself.
const noFace Face = -1

// pit is the pending Interest table.
//
// Nearly all entries are satisfied long before they expire, so expiry costs a packet one comparison.
// A few times per lifetime the table is scanned, and the entries that are nearly due are queued.
type pit struct {
	entries flat.Table[caching.Name, pitEntry]
	faces   int32 // downstream faces over all entries
	spare   int32 // head of the free list in joined, from 1
	// nextCheck is no later than the first expiry; nextScan no later than any that is not queued.
	nextCheck, nextScan time.Duration

	joined    []joinedFace // of all entries
	deadlines []deadline   // latest first
	out       *outRecords  // nil unless the strategy asks for them
}

// pitEntry is small, because a large network has tens of millions.
type pitEntry struct {
	expires time.Duration // when the last Interest to join runs out
	first   downstream
	depth   int32 // hops of the last Interest sent upstream
}

type downstream struct {
	nonce uint32
	face  Face
	next  int32 // position in pit.joined, from 1
}

// joinedFace is a further downstream face of an entry. An entry's list starts with a header node. It holds
// the upstream expiry, which single-Interest entries do not need.
type joinedFace struct {
	downstream
	stale time.Duration // when the last Interest sent upstream runs out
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
		*entry = pitEntry{expires, downstream{nonce: interest.Nonce, face: face}, interest.Hops}
		if face != noFace {
			t.faces++
		}
		return goesOn
	}
	if entry.first.next == 0 {
		entry.first.next = t.allocate(joinedFace{downstream{face: noFace}, entry.expires})
	}
	known, looped := t.record(entry, face, interest.Nonce)
	if looped {
		return loops
	}
	entry.expires = max(entry.expires, expires)
	// Newcomers alone could keep an entry alive for ever after its Interest was lost.
	if head := &t.joined[entry.first.next-1]; known && interest.Retransmitted || now >= head.stale {
		head.stale, entry.depth, interest.Retransmitted = expires, interest.Hops, true
		return goesOn
	}
	return joins
}

// record notes a face and its nonce in an entry, unless the nonce is there already.
func (t *pit) record(entry *pitEntry, face Face, nonce uint32) (known, looped bool) {
	var own *downstream
	for d := &entry.first; d != nil; d = t.after(d) {
		switch {
		case d.face == noFace:
		case d.nonce == nonce:
			return false, true
		case d.face == face:
			own = d
		}
	}
	switch head := entry.first.next - 1; {
	case own != nil:
		own.nonce = nonce
	case face != noFace:
		position := t.allocate(joinedFace{downstream: downstream{nonce, face, t.joined[head].next}})
		t.joined[head].next = position
		t.faces++
	}
	return own != nil, false
}

func (t *pit) after(d *downstream) *downstream {
	if d.next == 0 {
		return nil
	}
	return &t.joined[d.next-1].downstream
}

func (t *pit) allocate(j joinedFace) int32 {
	position := t.spare
	if position == 0 {
		t.joined = append(t.joined, j)
		return int32(len(t.joined))
	}
	t.spare, t.joined[position-1] = t.joined[position-1].next, j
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
		if d.face != noFace {
			faces = append(faces, d.face)
		}
		next, d.next, t.spare = d.next, t.spare, next
	}
	t.faces -= int32(len(faces) - before)
	t.entries.DeleteAt(position)
	return faces
}

// expire removes the entries whose time is up.
func (t *pit) expire(now time.Duration) {
	if now >= t.nextScan {
		t.queueDeadlines(now)
	}
	var faces [8]Face
	for last := len(t.deadlines) - 1; last >= 0 && t.deadlines[last].at <= now; last-- {
		position := t.entries.Find(t.deadlines[last].name)
		if position >= 0 && t.entries.At(position).expires <= now {
			if t.take(position, faces[:0]); t.out != nil {
				t.out.expired(t.deadlines[last].name)
			}
		}
		t.deadlines = t.deadlines[:last]
	}
	t.nextCheck = t.nextScan
	if last := len(t.deadlines) - 1; last >= 0 {
		t.nextCheck = min(t.nextScan, t.deadlines[last].at)
	}
}

// queueDeadlines queues the entries due in the first quarter of the time until the last one is.
func (t *pit) queueDeadlines(now time.Duration) {
	latest := now
	for _, entry := range t.entries.All() {
		latest = max(latest, entry.expires)
	}
	t.deadlines, t.nextScan = t.deadlines[:0], Never
	for name, entry := range t.entries.All() {
		if entry.expires <= now+(latest-now)/4 {
			t.deadlines = append(t.deadlines, deadline{entry.expires, name})
		} else {
			t.nextScan = min(t.nextScan, entry.expires)
		}
	}
	slices.SortFunc(t.deadlines, func(a, b deadline) int { return cmp.Compare(b.at, a.at) })
}
