package trace

import (
	"io"
	"os"
)

// sortBudget is the memory in bytes that one sort fills before it spills to disk.
const sortBudget = 16 << 20

// workspace is a folder of scratch files that lives for one preparation.
type workspace struct {
	dir    string
	budget int
	files  []*os.File
}

// scratch is a file that is appended to and read back. A failed write shows at the next flush.
type scratch struct {
	file    *os.File
	sink    io.Writer
	pending []byte // not yet written
	written int64
	err     error
}

const scratchBuffer = 64 << 10

func (w *workspace) newScratch() *scratch {
	file, err := os.CreateTemp(w.dir, "")
	if err != nil {
		return &scratch{err: err}
	}
	w.files = append(w.files, file)
	return &scratch{file: file, sink: file}
}

func (w *workspace) close() {
	for _, file := range w.files {
		file.Close()
	}
	os.RemoveAll(w.dir)
}

func (s *scratch) size() int64 { return s.written + int64(len(s.pending)) }

// extend takes pending back with more appended to it, so that data is encoded in place.
func (s *scratch) extend(pending []byte) {
	if s.pending = pending; len(pending) >= scratchBuffer {
		s.writePending()
	}
}

func (s *scratch) writePending() {
	if s.err == nil {
		_, s.err = s.sink.Write(s.pending)
	}
	s.written, s.pending = s.size(), s.pending[:0]
}

func (s *scratch) flush() error {
	s.writePending()
	return s.err
}

// reader reads what has been flushed.
func (s *scratch) reader() sectionReader {
	return newSectionReader(s.file, 0, s.written, scratchBuffer)
}

func (s *scratch) copyTo(out io.Writer) error {
	if err := s.flush(); err != nil {
		return err
	}
	_, err := io.Copy(out, io.NewSectionReader(s.file, 0, s.written))
	return err
}
