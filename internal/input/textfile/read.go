// Package textfile reads text files as people save them, and gives them all one form.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"strconv"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// Text is a decoded file.
type Text struct {
	Content string   // UTF-8 in Unicode form NFC, with LF line ends and no byte-order mark
	Notes   []string // what was assumed about the encoding
}

// Read decodes the file at path, which may hold at most limit bytes.
func Read(path string, limit int64) (Text, error) { return read(path, limit, false) }

// ReadUnpacked is Read for a file that may be compressed (see Unpack). The limit is on its unpacked size.
func ReadUnpacked(path string, limit int64) (Text, error) { return read(path, limit, true) }

func read(path string, limit int64, mayBePacked bool) (Text, error) {
	file, err := os.Open(path)
	if err != nil {
		return Text{}, unreadable(path, err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return Text{}, unreadable(path, err)
	}
	if info.IsDir() {
		return Text{}, badinput.At(path, 0, "name a file inside it", "this is a directory")
	}
	if info.Size() > limit {
		return Text{}, tooLarge(path, limit)
	}
	source := bufio.NewReaderSize(file, headBytes)
	if mayBePacked {
		unpacked, err := Unpack(source)
		if err != nil {
			return Text{}, UnpackError(path, err)
		}
		if unpacked != nil {
			return readUnpacked(path, unpacked, limit)
		}
	}
	head, _ := source.Peek(headBytes) // a failure comes again below
	if err := refuseByHead(path, head); err != nil {
		return Text{}, err
	}
	// A pipe or a device reports no size, so the limit also binds while reading.
	raw := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := raw.ReadFrom(io.LimitReader(source, limit+1)); err != nil {
		return Text{}, unreadable(path, err)
	}
	if int64(raw.Len()) > limit {
		return Text{}, tooLarge(path, limit)
	}
	return Decode(path, raw.Bytes())
}

func unreadable(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return badinput.At(path, 0, "check the path", "no such file")
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return badinput.At(path, 0, "check the path and its permissions", "cannot read the file: %v", err)
}

func tooLarge(path string, limit int64) error {
	size := strconv.FormatInt(limit, 10) + " bytes"
	if limit%(1<<20) == 0 {
		size = strconv.FormatInt(limit>>20, 10) + " MiB"
	}
	return badinput.At(path, 0, "check that it is the right file, or make it smaller", "the file is larger than the limit of %s", size)
}
