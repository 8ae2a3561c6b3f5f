package trace

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/ndnemu/ndnemu/internal/badinput"
)

// input is a trace's bytes, unpacked.
type input struct {
	*bufio.Reader
	path    string
	file    *os.File
	release func()
	wide    bool // decoded from UTF-16 or UTF-32
}

const (
	inputBuffer = 64 << 10
	// maxZstdWindow is what zstd --ultra -22 and --long need.
	maxZstdWindow = 128 << 20
)

func openInput(path string) (*input, error) {
	in := &input{path: path, release: func() {}}
	var err error
	if in.file, err = os.Open(path); err != nil {
		return nil, in.unreadable(0, err)
	}
	in.readFrom(in.file)
	if err := in.unpack(); err != nil {
		in.close()
		return nil, err
	}
	return in, nil
}

func (in *input) close() {
	in.release()
	in.file.Close()
}

func (in *input) readFrom(source io.Reader) {
	in.Reader = bufio.NewReaderSize(&stickyReader{source: source}, inputBuffer)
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
	switch {
	case in.holds(0, "\x1f\x8b\x08"):
		unpacked, err := gzip.NewReader(in.Reader)
		if err != nil {
			return in.unreadable(0, err)
		}
		in.readFrom(unpacked)
	case in.holds(0, "\x28\xb5\x2f\xfd"), in.holds(0, "\x50\x2a\x4d\x18"):
		unpacked, err := zstd.NewReader(in.Reader, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
		if err != nil {
			return in.unreadable(0, err)
		}
		in.release = unpacked.Close
		in.readFrom(unpacked)
	case in.holds(0, "BZh") && in.holds(4, "1AY&SY"):
		in.readFrom(bzip2.NewReader(in.Reader))
	}
	const remedy = "unpack it, or save it as CSV; plain, gzip, zstd and bzip2 files are read"
	switch {
	case in.holds(0, "PK\x03\x04"):
		return badinput.At(in.path, 0, remedy, "this is a zip archive or a spreadsheet")
	case in.holds(0, "\xfd7zXZ\x00"):
		return badinput.At(in.path, 0, remedy, "this is an xz file")
	case in.holds(257, "ustar\x00"), in.holds(257, "ustar  \x00"):
		return badinput.At(in.path, 0, remedy, "this is a tar archive")
	}
	return nil
}

// decodeText turns UTF-16 and UTF-32 into UTF-8. Other encodings stay bytes, which is enough to tell
// names apart.
func (in *input) decodeText() {
	head := in.head(64)
	in.wide = true
	switch {
	case in.holds(0, "\xff\xfe\x00\x00"), in.holds(0, "\x00\x00\xfe\xff"):
		in.readFrom(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Reader(in.Reader))
	case in.holds(0, "\xff\xfe"), in.holds(0, "\xfe\xff"), mostlyZero(head, 1):
		in.readFrom(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(in.Reader))
	case mostlyZero(head, 0):
		in.readFrom(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(in.Reader))
	default:
		in.wide = false
	}
}

// mostlyZero reports whether over half of the even (0) or odd (1) bytes are zero, as in UTF-16.
func mostlyZero(head []byte, parity int) bool {
	zeros := 0
	for i := parity; i < len(head); i += 2 {
		if head[i] == 0 {
			zeros++
		}
	}
	return 4*zeros > len(head) && 2*zeros > bytes.Count(head, []byte{0})
}

func (in *input) unreadable(line int, err error) error {
	var pathError *fs.PathError
	switch {
	case errors.As(err, &pathError):
		return badinput.At(in.path, 0, "give the path of a trace file, relative to the scenario", "cannot read the trace: %v", pathError.Err)
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return badinput.At(in.path, 0, "compress it again with --long=27 or less", "unpacking needs over %d MiB of memory", maxZstdWindow>>20)
	default:
		return badinput.At(in.path, line, "copy or download it again", "the compressed file is damaged or cut short (%v)", err)
	}
}

// stickyReader repeats its first error, because bufio.Reader.Peek forgets one.
type stickyReader struct {
	source io.Reader
	err    error
}

func (r *stickyReader) Read(into []byte) (n int, err error) {
	if r.err == nil {
		n, r.err = r.source.Read(into)
	}
	return n, r.err
}
