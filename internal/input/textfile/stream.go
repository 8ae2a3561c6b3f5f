package textfile

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"unicode/utf8"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// Stream is for texts too large to hold. It turns UTF-16 and UTF-32 into UTF-8, and leaves other
// encodings as their bytes. The name is for messages.
func Stream(name string, source *bufio.Reader) io.Reader {
	head, _ := source.Peek(headBytes) // a failure comes again when the text is read
	width, order := wideEncoding(head)
	if width == 0 {
		return source
	}
	return &wideReader{name: name, source: source, width: width, order: order}
}

type wideReader struct {
	name    string
	source  *bufio.Reader
	width   int
	order   binary.ByteOrder
	decoded []byte
	given   int // bytes of decoded
}

func (r *wideReader) Read(into []byte) (int, error) {
	if r.given == len(r.decoded) {
		if err := r.decodeMore(); err != nil {
			return 0, err
		}
	}
	n := copy(into, r.decoded[r.given:])
	r.given += n
	return n, nil
}

// decodeMore stops short of a rune that is invalid or only partly there, which the next call starts with.
func (r *wideReader) decodeMore() error {
	raw, err := r.source.Peek(headBytes)
	r.decoded, r.given = r.decoded[:0], 0
	used := 0
	for used < len(raw) {
		c, size := wideRune(raw[used:], r.width, r.order)
		if !utf8.ValidRune(c) {
			break
		}
		r.decoded, used = utf8.AppendRune(r.decoded, c), used+size
	}
	switch {
	case used > 0:
		_, err = r.source.Discard(used)
	case err == nil, errors.Is(err, io.EOF) && len(raw) > 0:
		return damagedWide(r.name, 0, r.width)
	}
	return err
}

func damagedWide(name string, line, width int) error {
	return badinput.At(name, line, saveAsUTF8, "this is binary data, or UTF-%d text that is damaged or cut short", 8*width)
}
