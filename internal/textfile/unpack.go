package textfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"io"

	"github.com/klauspost/compress/gzip"
)

// unpack gives the bytes inside a compressed file, or nil for any other file.
func unpack(source *bufio.Reader) (io.Reader, error) {
	switch head, _ := source.Peek(10); {
	case bytes.HasPrefix(head, []byte("\x1f\x8b\x08")):
		return gzip.NewReader(source)
	case bytes.HasPrefix(head, []byte("BZh")) && bytes.HasSuffix(head, []byte("1AY&SY")):
		return bzip2.NewReader(source), nil
	}
	return nil, nil
}
