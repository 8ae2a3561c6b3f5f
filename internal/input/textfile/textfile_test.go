package textfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

func TestUnicodeEncodingsGiveOneText(t *testing.T) {
	for name, codec := range map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8, "UTF-8 with a mark": unicode.UTF8BOM,
		"UTF-16 LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "bare UTF-16 LE": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16 BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "bare UTF-16 BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32 LE": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32 BE": utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		raw, _ := codec.NewEncoder().Bytes([]byte("Zu\u0308rich,東京\r\nМосква,𝒜\rend\n\x1a"))
		text, err := Decode("f", raw)
		if err != nil || text.Content != "Z\u00fcrich,東京\nМосква,𝒜\nend\n" || len(text.Notes) > 0 {
			t.Errorf("%s: got %q, %v", name, text, err)
		}
	}
}

func TestAssumptionsAreNoted(t *testing.T) {
	for _, c := range []struct{ raw, want, note string }{
		{"a\r\nZ\xfcrich \x80\n", "a\nZürich €\n", "line 2) and was read as Windows-1252"},
		{"Zürich\nGen\xe8ve", "Zürich\nGenève", "Windows-1252"},
		{"Zürich,Genève\x85", "Zürich,Genève…", "Windows-1252"},
		{"Model 1\x00\nNodes", "Model 1\nNodes", "zero bytes"},
	} {
		text, err := Decode("f", []byte(c.raw))
		if err != nil || text.Content != c.want || len(text.Notes) != 1 || !strings.Contains(text.Notes[0], c.note) {
			t.Errorf("%q: got %q, %v", c.raw, text, err)
		}
	}
}

func TestWhatIsNotTextIsRefused(t *testing.T) {
	for raw, want := range map[string]string{
		"\x1f\x8b\x08":                     "gzip",
		strings.Repeat("\x01a", 100):       "f: this is binary",
		"PK\x03\x04":                       "zip",
		"\x89PNG\r\n\x1a\n\x00\x00\x00\rI": "binary",
		"a long first line\nab\x00\x00cd":  "f:2: this is binary",
		"\xff\xfea\x00b":                   "cut short",
		"\xff\xfe\x00\xd8a\x00":            "damaged",
	} {
		if _, err := Decode("f", []byte(raw)); !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", raw, err, want)
		}
	}
}

func TestRead(t *testing.T) {
	dir := t.TempDir()
	file := filepath.Join(dir, "f")
	if err := os.WriteFile(file, []byte("12345"), 0o600); err != nil {
		t.Fatal(err)
	}
	if text, err := Read(file, 5); err != nil || text.Content != "12345" {
		t.Errorf("a file at the limit: %q, %v", text, err)
	}
	for path, want := range map[string]string{file: "limit of 4 bytes", dir: "directory", file + "x": "no such file"} {
		if _, err := Read(path, 4); !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a\r\n", "\xff\xfea\x00", "\xe9", "a\x00\n", "<?xml encoding='gbk'?>\xd6\xd0"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		text, err := Decode("f", raw)
		if err != nil && !badinput.Is(err) || !utf8.ValidString(text.Content) || strings.ContainsAny(text.Content, "\r\x00\uFEFF") {
			t.Fatalf("got %q, %v", text, err)
		}
	})
}
