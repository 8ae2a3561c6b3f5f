package trace

import (
	"encoding/binary"
	"errors"
	"io"
)

// sectionReader reads a part of a file through a buffer that its user decodes in place.
type sectionReader struct {
	unread    []byte
	buffer    []byte
	file      io.ReaderAt
	next, end int64
}

func newSectionReader(file io.ReaderAt, start, end int64, bufferSize int) sectionReader {
	return sectionReader{file: file, next: start, end: end, buffer: make([]byte, min(end-start, int64(bufferSize)))}
}

// fill makes unread hold at least n bytes, or else all that is left of the section.
func (r *sectionReader) fill(n int) error {
	if len(r.unread) >= n {
		return nil
	}
	return r.readMore(n)
}

func (r *sectionReader) readMore(n int) error {
	if r.next == r.end {
		return nil
	}
	if n > len(r.buffer) {
		r.buffer = make([]byte, n)
	}
	kept := copy(r.buffer, r.unread)
	wanted := int(min(int64(len(r.buffer)-kept), r.end-r.next))
	got, err := r.file.ReadAt(r.buffer[kept:kept+wanted], r.next)
	r.unread, r.next = r.buffer[:kept+got], r.next+int64(got)
	switch {
	case got == wanted:
		return nil
	case errors.Is(err, io.EOF):
		return io.ErrUnexpectedEOF
	}
	return err
}

// uvarint takes a number off unread, and reports whether there was a whole one.
func (r *sectionReader) uvarint() (uint64, bool) {
	number, size := binary.Uvarint(r.unread)
	r.unread = r.unread[max(size, 0):]
	return number, size > 0
}
