package textfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/unicode/norm"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

const (
	byteOrderMark = "\uFEFF"
	saveAsUTF8    = "save it as plain text in UTF-8"
)

var (
	// Some C programs write a string's terminator at the end of a line; BRITE also within its heading.
	terminators = regexp.MustCompile(`([ -~])\x00{1,4}(\n|Router Level)`)
	xmlEncoding = regexp.MustCompile(`^<\?xml[^>]*encoding=["']([\w-]+)["']`)
)

// Decode turns the bytes of a file into Text. The name is for messages.
func Decode(name string, raw []byte) (Text, error) {
	if err := refuseByHead(name, raw[:min(len(raw), headBytes)]); err != nil {
		return Text{}, err
	}
	text, err := toUTF8(name, raw)
	if err != nil {
		return Text{}, err
	}
	// Files joined with cat keep a mark at each seam; DOS editors end a file with Ctrl-Z.
	content := strings.ReplaceAll(text.Content, byteOrderMark, "")
	content = unixLineEnds(strings.TrimRight(content, "\x1a"))
	if strings.Contains(content, "\x00") {
		content = terminators.ReplaceAllString(content, "$1$2")
		text.Notes = append(text.Notes, "zero bytes that end a text were dropped")
	}
	if at := strings.IndexByte(content, 0); at >= 0 {
		return Text{}, badinput.At(name, lineAt(content, at), saveAsUTF8, "this is binary data, not text (it holds a zero byte)")
	}
	text.Content = norm.NFC.String(content)
	return text, nil
}

func toUTF8(name string, raw []byte) (Text, error) {
	if width, order := wideEncoding(raw); width > 0 {
		return decodeWide(name, raw, width, order)
	}
	if utf8.Valid(raw) {
		return Text{Content: string(raw)}, nil
	}
	if declared := xmlEncoding.FindSubmatch(raw); declared != nil {
		if codec, err := htmlindex.Get(string(declared[1])); err == nil {
			if decoded, err := codec.NewDecoder().Bytes(raw); err == nil && bytes.HasPrefix(decoded, declared[0]) && !bytes.ContainsRune(decoded, utf8.RuneError) {
				return Text{Content: string(decoded)}, nil
			}
		}
	}
	return decodeLegacy(name, raw)
}

// wideEncoding gives the bytes per unit of UTF-16 or UTF-32, or 0 for anything else.
func wideEncoding(raw []byte) (int, binary.ByteOrder) {
	switch {
	case bytes.HasPrefix(raw, []byte("\xff\xfe\x00\x00")):
		return 4, binary.LittleEndian
	case bytes.HasPrefix(raw, []byte("\x00\x00\xfe\xff")):
		return 4, binary.BigEndian
	case bytes.HasPrefix(raw, []byte("\xff\xfe")):
		return 2, binary.LittleEndian
	case bytes.HasPrefix(raw, []byte("\xfe\xff")):
		return 2, binary.BigEndian
	}
	// With no mark, the separators and digits of any script show as zeros on one side of each pair.
	sample := raw[:min(len(raw), headBytes)]
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch enough := max(len(sample)/20, 1); {
	case zeros[1] > enough && zeros[1] > 4*zeros[0]:
		return 2, binary.LittleEndian
	case zeros[0] > enough && zeros[0] > 4*zeros[1]:
		return 2, binary.BigEndian
	}
	return 0, nil
}

// decodeWide refuses damage, which a library decoder would replace in silence.
func decodeWide(name string, raw []byte, width int, order binary.ByteOrder) (Text, error) {
	var out strings.Builder
	out.Grow(len(raw) / width)
	for len(raw) > 0 {
		r, size := wideRune(raw, width, order)
		if !utf8.ValidRune(r) {
			return Text{}, damagedWide(name, lineAt(out.String(), out.Len()), width)
		}
		out.WriteRune(r)
		raw = raw[size:]
	}
	return Text{Content: out.String()}, nil
}

func wideRune(raw []byte, width int, order binary.ByteOrder) (rune, int) {
	if len(raw) < width {
		return -1, 0
	}
	if width == 4 {
		return rune(order.Uint32(raw)), 4
	}
	first := rune(order.Uint16(raw))
	if utf16.IsSurrogate(first) && len(raw) >= 4 {
		if pair := utf16.DecodeRune(first, rune(order.Uint16(raw[2:]))); pair != utf8.RuneError {
			return pair, 4
		}
	}
	return first, 2
}

// decodeLegacy reads as Windows-1252 only the lines that are not UTF-8, so that one line pasted
// from elsewhere does not garble the names in the rest.
func decodeLegacy(name string, raw []byte) (Text, error) {
	var out strings.Builder
	out.Grow(len(raw) + len(raw)/16)
	number, first := 0, 0
	for line := range strings.Lines(unixLineEnds(strings.TrimPrefix(string(raw), byteOrderMark))) {
		number++
		if utf8.ValidString(line) {
			out.WriteString(line)
			continue
		}
		if first == 0 {
			first = number
		}
		if strings.ContainsFunc(line, func(c rune) bool { return c < ' ' && (c < '\t' || c > '\r') && c != '\x1a' }) {
			return Text{}, badinput.At(name, number, saveAsUTF8, "this is binary data, not text")
		}
		mendLine(&out, line)
	}
	note := fmt.Sprintf("the file is not UTF-8 (first at line %d) and was read as Windows-1252; if names look wrong, save it as UTF-8", first)
	return Text{Content: out.String(), Notes: []string{note}}, nil
}

// mendLine keeps what is UTF-8 in a line where that outweighs the stray bytes.
func mendLine(out *strings.Builder, line string) {
	lead := 0
	for _, c := range line {
		if c == utf8.RuneError {
			lead--
		} else if c >= utf8.RuneSelf {
			lead++
		}
	}
	for line != "" {
		c, size := utf8.DecodeRuneInString(line)
		if size == 1 || lead < 0 {
			c, size = charmap.Windows1252.DecodeByte(line[0]), 1
		}
		out.WriteRune(c)
		line = line[size:]
	}
}

func unixLineEnds(text string) string {
	if !strings.Contains(text, "\r") {
		return text
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

func lineAt(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }
