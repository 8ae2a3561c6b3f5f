package trace

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/textfile"
)

// input is a trace's bytes, unpacked. Reading fails with io.EOF or a *badinput.Error.
type input struct {
	*bufio.Reader
	path    string
	file    *os.File
	release func()
}

const inputBuffer = 64 << 10

func openInput(path string) (*input, error) {
	in := &input{path: path, release: func() {}}
	var err error
	if in.file, err = os.Open(path); err != nil {
		return nil, in.unreadable(err)
	}
	in.readFrom(in.file)
	if err := in.unpack(); err != nil {
		in.close()
		return nil, in.unreadable(err)
	}
	return in, nil
}

func (in *input) close() {
	in.release()
	in.file.Close()
}

func (in *input) readFrom(source io.Reader) {
	in.Reader = bufio.NewReaderSize(&stickyReader{in: in, source: source}, inputBuffer)
}

// head is up to n bytes from the start. A read error shows later, when they are consumed.
func (in *input) head(n int) []byte {
	head, _ := in.Peek(n)
	return head
}

func (in *input) holds(offset int, magic string) bool {
	head := in.head(offset + len(magic))
	return len(head) > offset && string(head[offset:]) == magic
}

func (in *input) unpack() error {
	unpacked, err := textfile.Unpack(in.Reader)
	if err != nil {
		return err
	}
	if unpacked != nil {
		in.release = func() { unpacked.Close() }
		in.readFrom(unpacked)
	}
	const remedy = "unpack it, or save it as CSV; plain, gzip, zstd, bzip2 and xz files are read"
	switch {
	case in.holds(0, "PK\x03\x04"):
		return badinput.At(in.path, 0, remedy, "this is a zip archive or a spreadsheet")
	case in.holds(257, "ustar\x00"), in.holds(257, "ustar  \x00"):
		return badinput.At(in.path, 0, remedy, "this is a tar archive")
	}
	return nil
}

func (in *input) unreadable(err error) error {
	var pathError *fs.PathError
	switch {
	case badinput.Is(err):
		return err
	case errors.As(err, &pathError):
		return badinput.At(in.path, 0, "give the path of a trace file, relative to the scenario", "cannot read the trace: %v", pathError.Err)
	default:
		return textfile.UnpackError(in.path, err)
	}
}

// stickyReader explains its first error and repeats it, because bufio.Reader.Peek forgets one.
type stickyReader struct {
	in     *input
	source io.Reader
	err    error
}

func (r *stickyReader) Read(into []byte) (n int, err error) {
	if r.err == nil {
		if n, r.err = r.source.Read(into); r.err != nil && !errors.Is(r.err, io.EOF) {
			r.err = r.in.unreadable(r.err)
		}
	}
	return n, r.err
}
