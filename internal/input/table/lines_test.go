package table

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"
)

func TestLinesAreTheSameWhereverBlocksEnd(t *testing.T) {
	lineEnd := regexp.MustCompile("\r\n|\r|\n")
	pieces := rapid.SampledFrom([]string{"\n", "\r", "\r\n", " ", "\t", "#", "% ", "é", "\x01", "a", "17", "/video/17.mp4"})
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(pieces, 0, 60).Draw(t, "text"), "")
		var want []Line
		longest := 1
		for i, line := range lineEnd.Split(text, -1) {
			if longest = max(longest, len(line)); strings.TrimSpace(line) != "" {
				want = append(want, Line{i + 1, []byte(line)})
			}
		}
		options := Options{MaxBytes: longest + rapid.IntRange(0, 100).Draw(t, "room"), PercentComments: true}
		lines := NewLines("text", iotest.HalfReader(strings.NewReader(text)), options)
		for _, wanted := range want {
			got, bare := lines.NextBare()
			if !bare {
				got, _ = lines.Next()
			}
			if got.Number != wanted.Number || !slices.Equal(got.Text, wanted.Text) {
				t.Fatalf("got line %d, %q; want line %d, %q", got.Number, got.Text, wanted.Number, wanted.Text)
			}
			_, comment := lines.Comment(got)
			if text := string(got.Text); bare && (comment || text != strings.TrimSpace(text) || strings.ContainsAny(text, "\x01é")) {
				t.Fatalf("%q passed for bare", text)
			}
		}
		if extra, err := lines.Next(); err == nil {
			t.Fatalf("got a further line, %q", extra.Text)
		}
	})
}
