package trace

import (
	"encoding/binary"
	"fmt"
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

// Record is one request.
type Record struct {
	At      time.Duration // since the trace's earliest request; never less than the client's previous one
	Content uint64        // from 1 to caching.MaxContent
}

// Cursor reads one client's records, on one goroutine at a time.
type Cursor struct {
	spool *Spool
	rest  sectionReader
	at    time.Duration
	err   error
}

// The cursors of a spool share 32 KiB of buffer, but none gets less than 1 KiB.
const cursorBuffers, leastCursorBuffer = 32 << 10, 1 << 10

// Cursor starts at the first record of a client, counted from 0.
func (s *Spool) Cursor(client int) *Cursor {
	c := &Cursor{spool: s}
	if client < 0 || client >= s.Clients() {
		c.fail(fmt.Errorf("it has %d clients, and no client %d", s.Clients(), client))
		return c
	}
	var bounds [16]byte
	if _, err := s.starts.ReadAt(bounds[:], 8*int64(client)); err != nil {
		c.fail(err)
		return c
	}
	start, end := binary.LittleEndian.Uint64(bounds[:]), binary.LittleEndian.Uint64(bounds[8:])
	if start > end || end > uint64(s.records.Size()) {
		c.fail(errDamaged)
		return c
	}
	c.rest = newSectionReader(s.records, int64(start), int64(end), max(cursorBuffers/s.Clients(), leastCursorBuffer))
	return c
}

// Next gives the next record, or false at the end and after an error.
func (c *Cursor) Next() (Record, bool) {
	if err := c.rest.fill(2 * binary.MaxVarintLen64); err != nil {
		c.fail(err)
	}
	if len(c.rest.unread) == 0 {
		return Record{}, false
	}
	wait, hasWait := c.rest.uvarint()
	content, hasContent := c.rest.uvarint()
	if !hasWait || !hasContent || wait > uint64(c.spool.Span()-c.at) || content < 1 || content > caching.MaxContent {
		c.fail(errDamaged)
		return Record{}, false
	}
	c.at += time.Duration(wait)
	return Record{c.at, content}, true
}

// Err is what stopped the cursor before its last record, or nil.
func (c *Cursor) Err() error { return c.err }

func (c *Cursor) fail(err error) { c.rest, c.err = sectionReader{}, c.spool.failure(err) }
