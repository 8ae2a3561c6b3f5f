package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/ulikunitz/xz"
)

var errXZDictionary = errors.New("the xz dictionary is too large")

// xzReader adds two checks to the library's reader, which allocates any dictionary that a file asks
// for, and takes a file that is cut between two blocks for a whole one.
type xzReader struct {
	unpacked io.Reader
	packed   *tailReader
}

func newXZReader(packed *bufio.Reader) (io.Reader, error) {
	if head, _ := packed.Peek(64); xzDictionary(head) > maxWindow {
		return nil, errXZDictionary
	}
	tail := &tailReader{source: packed}
	unpacked, err := xz.NewReader(bufio.NewReader(tail))
	return xzReader{unpacked, tail}, err
}

func (r xzReader) Read(into []byte) (int, error) {
	const footerMagic = "YZ"
	n, err := r.unpacked.Read(into)
	if errors.Is(err, io.EOF) && string(r.packed.last[:]) != footerMagic {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// xzDictionary is the size that the first block asks for, or 0. The block's header follows the stream's
// 12 bytes, and ends in the LZMA2 filter (0x21, 1, size), padding and a 4-byte checksum.
func xzDictionary(head []byte) uint64 {
	const streamHeader = 12
	if len(head) <= streamHeader {
		return 0
	}
	block := head[streamHeader:min(len(head), streamHeader+4*int(head[streamHeader]))]
	filter := bytes.LastIndex(block, []byte{0x21, 1})
	if filter < 0 || filter+2 == len(block) {
		return 0
	}
	code := block[filter+2] & 0x3f
	return uint64(2|code&1) << (code/2 + 11)
}

// tailReader remembers the last two bytes that are not padding.
type tailReader struct {
	source io.Reader
	last   [2]byte
}

func (r *tailReader) Read(into []byte) (int, error) {
	n, err := r.source.Read(into)
	filled := bytes.TrimRight(into[:n], "\x00")
	for _, c := range filled[max(0, len(filled)-2):] {
		r.last = [2]byte{r.last[1], c}
	}
	return n, err
}
