package textfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"io"

	"github.com/klauspost/compress/gzip"

	"github.com/ndnemu/ndnemu/internal/badinput"
)

// unpack gives the bytes inside a gzip or bzip2 file, or nil for any other file.
func unpack(source *bufio.Reader) io.Reader {
	switch head, _ := source.Peek(headBytes); {
	case bytes.HasPrefix(head, []byte("BZh")) && len(head) >= 10 && string(head[4:10]) == "1AY&SY":
		return bzip2.NewReader(source)
	case bytes.HasPrefix(head, []byte("\x1f\x8b\x08")):
		unpacked, err := gzip.NewReader(source)
		if err != nil {
			return failedReader{err}
		}
		return unpacked
	}
	return nil
}

type failedReader struct{ err error }

func (r failedReader) Read([]byte) (int, error) { return 0, r.err }

func readUnpacked(path string, unpacked io.Reader, limit int64) (Text, error) {
	raw, err := io.ReadAll(io.LimitReader(unpacked, limit+1))
	switch {
	case err != nil:
		return Text{}, badinput.At(path, 0, "copy or download it again", "the compressed file is damaged or cut short (%v)", err)
	case int64(len(raw)) > limit:
		return Text{}, tooLarge(path, limit)
	}
	return Decode(path, raw)
}
