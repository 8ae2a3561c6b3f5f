package trace

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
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
	rest  *bufio.Reader // nil at the end
	at    time.Duration
	err   error
}

const cursorBuffer = 1024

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
	size := int64(end - start)
	c.rest = bufio.NewReaderSize(exactReader{io.NewSectionReader(s.records, int64(start), size)}, int(min(size, cursorBuffer)))
	return c
}

// Next gives the next record, or false at the end and after an error.
func (c *Cursor) Next() (Record, bool) {
	if c.rest == nil {
		return Record{}, false
	}
	var numbers [2]uint64
	err := readUvarints(c.rest, numbers[:])
	wait, content := numbers[0], numbers[1]
	switch {
	case errors.Is(err, io.EOF):
		c.rest = nil
	case err != nil:
		c.fail(err)
	case wait > uint64(c.spool.Span()-c.at) || content < 1 || content > caching.MaxContent:
		c.fail(errDamaged)
	default:
		c.at += time.Duration(wait)
		return Record{c.at, content}, true
	}
	return Record{}, false
}

// Err is what stopped the cursor before its last record, or nil.
func (c *Cursor) Err() error { return c.err }

func (c *Cursor) fail(err error) { c.rest, c.err = nil, c.spool.failure(err) }

// exactReader tells the end of its section from the end of a file that was cut short after Open.
type exactReader struct{ section *io.SectionReader }

func (r exactReader) Read(into []byte) (int, error) {
	n, err := r.section.Read(into)
	if errors.Is(err, io.EOF) {
		if at, _ := r.section.Seek(0, io.SeekCurrent); at < r.section.Size() {
			return n, io.ErrUnexpectedEOF
		}
	}
	return n, err
}
