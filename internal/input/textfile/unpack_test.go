package textfile

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

func TestCompressedFilesAreUnpacked(t *testing.T) {
	text := strings.Repeat("a,b\n", 500)
	for name, newPacker := range map[string]func(io.Writer) (io.WriteCloser, error){
		"gzip": func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil },
		"zstd": func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w) },
		"xz":   func(w io.Writer) (io.WriteCloser, error) { return xz.NewWriter(w) },
	} {
		var packed bytes.Buffer
		packer, err := newPacker(&packed)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := io.WriteString(packer, text); err != nil || packer.Close() != nil {
			t.Fatalf("%s: cannot pack: %v", name, err)
		}
		read := func(raw []byte, limit int64) (Text, error) {
			path := filepath.Join(t.TempDir(), "file")
			if err := os.WriteFile(path, raw, 0o600); err != nil {
				t.Fatal(err)
			}
			return ReadUnpacked(path, limit)
		}
		if got, err := read(packed.Bytes(), 2000); err != nil || got.Content != text {
			t.Errorf("%s: got %.20q, %v", name, got.Content, err)
		}
		if _, err := read(packed.Bytes(), 1999); err == nil || !strings.Contains(err.Error(), "larger than the limit") {
			t.Errorf("%s, too large: got %v", name, err)
		}
		for _, length := range []int{8, packed.Len() - 3} {
			if _, err := read(packed.Bytes()[:length], 2000); err == nil || !strings.Contains(err.Error(), "cut short") {
				t.Errorf("%s, cut at %d: got %v", name, length, err)
			}
		}
	}
}
