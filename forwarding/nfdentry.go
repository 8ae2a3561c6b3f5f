package forwarding

import (
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

// nfdEntry is a PIT entry as NFD has it. Nearly all have one Interest that went one way, and rest in the
// table as a short pitEntry. The pipelines open such an entry into a scratch one, and save it afterwards.
type nfdEntry struct {
	key      caching.Name
	position int // in the table, or -1 if it is new
	in, out  []nfdRecord
	interval time.Duration // of suppression
	depth    int32         // of the last Interest that went upstream
	own      bool          // the router asked for its own sake
	// counted is how many faces the table counts for it.
	counted int
}

// nfdRecord is the last Interest that came or went by a face.
type nfdRecord struct {
	at, expires time.Duration
	interval    time.Duration // of an out-record: its suppression, where each face has its own
	nonce       uint32
	face        Face
	nack        NackReason // of an out-record
	measured    bool
}

func (r *nfdRecord) pending(now time.Duration) bool { return r.expires > now && r.nack == NoNack }

func recordOf(records []nfdRecord, face Face) *nfdRecord {
	for i := range records {
		if records[i].face == face {
			return &records[i]
		}
	}
	return nil
}

// noteInterest adds or renews the record of a face.
func noteInterest(records *[]nfdRecord, now time.Duration, face Face, interest *Packet) {
	r := recordOf(*records, face)
	if r == nil {
		*records = append(*records, nfdRecord{face: face, interval: firstSuppression})
		r = &(*records)[len(*records)-1]
	}
	r.at, r.expires, r.nonce, r.nack, r.measured = now, now+interest.Lifetime, interest.Nonce, NoNack, interest.Measured
}

func (e *nfdEntry) pending(now time.Duration) bool {
	for i := range e.out {
		if e.out[i].pending(now) {
			return true
		}
	}
	return false
}

// isDuplicate takes a nonce that comes by its own face again for a retransmission.
func (e *nfdEntry) isDuplicate(from Face, nonce uint32) bool {
	if own := recordOf(e.in, from); own != nil && own.nonce == nonce {
		return false
	}
	has := func(r nfdRecord) bool { return r.nonce == nonce }
	return slices.ContainsFunc(e.in, has) || slices.ContainsFunc(e.out, has)
}

// nfdEntries holds the long entries of some routers, and reuses their records.
type nfdEntries struct {
	all       []*nfdEntry
	spare     []int32 // positions in all, from 1
	scratch   nfdEntry
	lifetimes []time.Duration // that short entries can have
}

// Above its face, a short entry has whether it is measured, then its lifetime, its upstream face and its depth.
const (
	lifetimeShift = faceBits + 1
	outFaceShift  = lifetimeShift + 4
	nfdDepthShift = outFaceShift + 4
	fewChoices    = 1 << 4
)

func (s *nfdEntries) at(long *pitEntry) *nfdEntry { return s.all[-long.packed-1] }

func (s *nfdEntries) release(long *pitEntry, faces []Face) []Face {
	for _, in := range s.at(long).in {
		faces = append(faces, in.face)
	}
	s.spare = append(s.spare, -long.packed)
	return faces
}

// open gives the entry at a position, or for -1 a new one. It holds until the next is opened.
func (t *pit) open(key caching.Name, position int) *nfdEntry {
	s := &t.commons.nfdEntries
	e := &s.scratch
	e.key, e.position, e.in, e.out, e.interval, e.own, e.counted = key, position, e.in[:0], e.out[:0], firstSuppression, false, 0
	if position < 0 {
		return e
	}
	short := t.entries.At(position)
	if short.long() {
		e = s.at(short)
		e.position = position
		return e
	}
	record := nfdRecord{
		at: short.expires - s.lifetimes[short.packed>>lifetimeShift%fewChoices], expires: short.expires, interval: firstSuppression,
		nonce: short.nonce, face: short.face(), measured: short.packed>>faceBits&1 != 0,
	}
	e.in, e.depth, e.counted = append(e.in, record), short.packed>>nfdDepthShift, 1
	record.face = Face(short.packed >> outFaceShift % fewChoices)
	e.out = append(e.out, record)
	return e
}

// save writes an open entry to the table, to end at a time.
func (t *pit) save(now time.Duration, e *nfdEntry, expires time.Duration, measured bool) {
	s := &t.commons.nfdEntries
	t.firstExpiry, t.lastExpiry = min(t.firstExpiry, expires), max(t.lastExpiry, expires)
	if e.position < 0 {
		faces := len(e.in)
		entry := t.entries.Add(e.key)
		if entry.expires = expires; !s.shorten(e, entry) {
			s.lengthen(entry)
		}
		t.added(now, expires, faces, measured)
		return
	}
	entry := t.entries.At(e.position)
	t.count(entry.expires, -1, -e.counted)
	t.count(expires, 1, len(e.in))
	if entry.expires, e.counted = expires, len(e.in); !entry.long() {
		s.lengthen(entry)
	}
}

// shorten reports whether a new entry fits in a short one.
func (s *nfdEntries) shorten(e *nfdEntry, short *pitEntry) bool {
	if len(e.in) != 1 || len(e.out) != 1 {
		return false
	}
	in, out := &e.in[0], &e.out[0]
	lifetime := slices.Index(s.lifetimes, in.expires-in.at)
	if lifetime < 0 && len(s.lifetimes) < fewChoices {
		lifetime, s.lifetimes = len(s.lifetimes), append(s.lifetimes, in.expires-in.at)
	}
	if lifetime < 0 || in.nonce != out.nonce || in.expires != out.expires ||
		uint32(in.face+1) >= 1<<faceBits || uint32(out.face) >= fewChoices || uint32(e.depth) >= 1<<(31-nfdDepthShift) {
		return false
	}
	short.nonce, short.packed = in.nonce, e.depth<<nfdDepthShift|int32(out.face)<<outFaceShift|int32(lifetime)<<lifetimeShift|int32(in.face+1)
	if in.measured {
		short.packed |= 1 << faceBits
	}
	return true
}

// lengthen moves the scratch entry to a place of its own.
func (s *nfdEntries) lengthen(entry *pitEntry) {
	if len(s.spare) == 0 {
		s.all = append(s.all, new(nfdEntry))
		s.spare = append(s.spare, int32(len(s.all)))
	}
	last := len(s.spare) - 1
	entry.packed, s.spare = -s.spare[last], s.spare[:last]
	e := s.at(entry)
	*e, s.scratch = s.scratch, *e
	e.counted = len(e.in)
}
