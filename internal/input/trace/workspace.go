package trace

import (
	"bufio"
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
	file   *os.File
	writer *bufio.Writer
	size   int64
	err    error
}

func (w *workspace) newScratch() *scratch {
	file, err := os.CreateTemp(w.dir, "")
	if err != nil {
		return &scratch{writer: bufio.NewWriter(io.Discard), err: err}
	}
	w.files = append(w.files, file)
	return &scratch{file: file, writer: bufio.NewWriterSize(file, 64<<10)}
}

func (w *workspace) close() {
	for _, file := range w.files {
		file.Close()
	}
	os.RemoveAll(w.dir)
}

func (s *scratch) append(data []byte) {
	s.size += int64(len(data))
	if _, err := s.writer.Write(data); err != nil {
		s.err = err
	}
}

func (s *scratch) flush() error {
	if s.err == nil {
		s.err = s.writer.Flush()
	}
	return s.err
}

// discard gives the disk space back before the workspace closes.
func (s *scratch) discard() error { return s.file.Truncate(0) }

func (s *scratch) copyTo(out io.Writer) error {
	if err := s.flush(); err != nil {
		return err
	}
	_, err := io.Copy(out, io.NewSectionReader(s.file, 0, s.size))
	return err
}
