package textfile

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"io"
	"io/fs"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// maxWindow bounds the memory for unpacking. It is what zstd --ultra -22 and --long need; xz -9 needs half.
const maxWindow = 128 << 20

// Unpack gives the bytes inside a gzip, zstd, bzip2 or xz file, or nil for any other file.
// UnpackError explains its errors, and those of reading.
func Unpack(source *bufio.Reader) (io.ReadCloser, error) {
	peeked, _ := source.Peek(10) // a failure comes again when the bytes are read
	switch head := string(peeked); {
	case strings.HasPrefix(head, "\x1f\x8b\x08"):
		return gzip.NewReader(source)
	case strings.HasPrefix(head, "\x28\xb5\x2f\xfd"), strings.HasPrefix(head, "\x50\x2a\x4d\x18"):
		unpacked, err := zstd.NewReader(source, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
		if err != nil {
			return nil, err
		}
		return unpacked.IOReadCloser(), nil
	case strings.HasPrefix(head, "BZh") && strings.HasSuffix(head, "1AY&SY"):
		return io.NopCloser(bzip2.NewReader(source)), nil
	case strings.HasPrefix(head, "\xfd7zXZ"):
		unpacked, err := newXZReader(source)
		return io.NopCloser(unpacked), err
	}
	return nil, nil
}

// UnpackError tells the user why the file at path could not be unpacked.
func UnpackError(path string, err error) error {
	if _, is := errors.AsType[*fs.PathError](err); is {
		return unreadable(path, err)
	}
	if errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded) || errors.Is(err, errXZDictionary) {
		return badinput.At(path, 0, "compress it again with the usual settings", "unpacking needs over %d MiB of memory", maxWindow>>20)
	}
	return badinput.At(path, 0, "copy or download it again", "the compressed file is damaged or cut short (%v)", err)
}

func readUnpacked(path string, unpacked io.ReadCloser, limit int64) (Text, error) {
	defer unpacked.Close()
	raw, err := io.ReadAll(io.LimitReader(unpacked, limit+1))
	switch {
	case err != nil:
		return Text{}, UnpackError(path, err)
	case int64(len(raw)) > limit:
		return Text{}, tooLarge(path, limit)
	}
	return Decode(path, raw)
}
