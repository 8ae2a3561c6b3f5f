package graphfile

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

func written(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "f")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// A saved scenario states the format that was detected, and must give the same graph.
func TestStatingTheDetectedFormatChangesNothing(t *testing.T) {
	untried := Formats()
	for path := range sampleGraphs {
		detected, err := Read(Auto, path)
		if err != nil {
			t.Fatal(err)
		}
		if stated, err := Read(detected.Format, path); err != nil || !reflect.DeepEqual(stated, detected) {
			t.Errorf("%s: got %v, %v, want %v", path, stated, err, detected)
		}
		untried = slices.DeleteFunc(untried, func(name string) bool { return name == detected.Format })
	}
	if len(untried) > 0 {
		t.Errorf("no sample is in %v", untried)
	}
}

func TestAStatedFormatSettlesDoubts(t *testing.T) {
	for _, c := range []struct{ format, text, want, note string }{
		{"csv", "4 3\n0 1\n1 2\n2 3", "4~3; 0~1; 1~2; 2~3", "counts the rest"},
		{"csv", "hello world", "hello~world", "no header"},
		{"csv", "0 1 0\n1 0 1\n0 1 0", "0~1 m0", "looks like matrix"},
		{"edgelist", "a b 2\nc d\ne f 3ms", "a~b m2; c~d; e~f 3ms", "routing metrics"},
		{"matrix", "0 5\n5 0", "0~1 m5", "looks like csv"},
		{intraFormat, "a b 4", "a~b 4ms", "latencies"},
	} {
		g, err := Read(c.format, written(t, c.text))
		if err != nil || g.Format != c.format || spelled(g) != c.want || !strings.Contains(strings.Join(g.Notes, "\n"), c.note) {
			t.Errorf("%q as %s: got %v, %v", c.text, c.format, g, err)
		}
	}
}

func TestAWrongFormatNeverPassesInSilence(t *testing.T) {
	for path := range sampleGraphs {
		right, _ := Read(Auto, path)
		for _, format := range Formats() {
			g, err := Read(format, path)
			checkSound(t, g, err)
			said := ""
			if err != nil {
				said = err.Error()
			} else {
				said = strings.Join(g.Notes, "\n")
			}
			if format != right.Format && !strings.Contains(said, "looks like "+right.Format) {
				t.Errorf("%s as %s: %s", path, format, said)
			}
		}
	}
	if _, err := Read("pajek", "testdata/inet.txt"); !badinput.Is(err) || !strings.Contains(err.Error(), "node-link") {
		t.Errorf("an unknown format: %v", err)
	}
}

func TestCompressedFiles(t *testing.T) {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	if _, err := packer.Write([]byte(sampleText(t, "testdata/as-rel.txt"))); err != nil || packer.Close() != nil {
		t.Fatal(err)
	}
	for _, path := range []string{"testdata/as-rel.txt.bz2", written(t, packed.String())} {
		if g, err := Read(Auto, path); err != nil || spelled(g) != sampleGraphs["testdata/as-rel.txt"] {
			t.Errorf("%s: got %v, %v", path, g, err)
		}
	}
	if _, err := Read(Auto, written(t, packed.String()[:packed.Len()-9])); !badinput.Is(err) || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("a file that is cut short: %v", err)
	}
}
