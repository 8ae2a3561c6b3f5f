package textfile

import (
	"bytes"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// headBytes is how much of a file tells its kind.
const headBytes = 4096

// refuseByHead spares reading the rest of a file that is plainly not text.
func refuseByHead(name string, head []byte) error {
	if kind := archiveKind(head); kind != "" {
		return badinput.At(name, 0, "unpack or export it, and "+saveAsUTF8, "this is %s, not text", kind)
	}
	controls := 0
	for _, b := range head {
		if b < '\t' {
			controls++
		}
	}
	if width, _ := wideEncoding(head); width == 0 && controls > headBytes/64 {
		return badinput.At(name, 0, saveAsUTF8, "this is binary data, not text")
	}
	return nil
}

func archiveKind(raw []byte) string {
	for _, known := range [...]struct{ magic, kind string }{
		{"\x1f\x8b", "a gzip archive"},
		{"\x28\xb5\x2f\xfd", "a zstd archive"},
		{"\xfd7zXZ", "an xz archive"},
		{"PK\x03\x04", "a zip archive or an office document"},
		{"\xd0\xcf\x11\xe0", "an office document"},
		{"%PDF-", "a PDF document"},
		{"{\\rtf", "a rich-text document"},
	} {
		if bytes.HasPrefix(raw, []byte(known.magic)) {
			return known.kind
		}
	}
	return ""
}
