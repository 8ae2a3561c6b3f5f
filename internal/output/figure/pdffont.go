package figure

import (
	"bytes"
	"compress/zlib"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/text/encoding/charmap"
)

// embeddedFont is a font as fpdf takes it ready-made.
type embeddedFont struct{ definition, compressed []byte }

// latinFont is cut to Windows-1252 once. Cutting a font anew for each figure would take most of a report's time.
var latinFont = sync.OnceValues(func() (embeddedFont, error) {
	var letters []rune
	widths := make([]int, 256)
	for code := range widths {
		if r := charmap.Windows1252.DecodeByte(byte(code)); code >= ' ' && inFont(r) {
			letters, widths[code] = append(letters, r), int(math.Round(1000*runeWidth(r).Points()))
		}
	}
	cut := fpdf.UTF8CutFont(bytes.Clone(liberationsansregular.TTF), string(letters))
	var compressed bytes.Buffer
	writer := zlib.NewWriter(&compressed)
	_, writeErr := writer.Write(cut)
	const nonSymbolic = 32
	about := fpdf.FontDescType{Ascent: 905, Descent: -212, CapHeight: 688, Flags: nonSymbolic, StemV: 70}
	about.FontBBox.Xmin, about.FontBBox.Ymin, about.FontBBox.Xmax, about.FontBBox.Ymax = -544, -303, 1302, 980
	definition, err := json.Marshal(struct {
		Tp, Name, File string
		Desc           fpdf.FontDescType
		Cw             []int
		OriginalSize   int
	}{"TrueType", "NDNEMU+LiberationSans", "sans.z", about, widths, len(cut)})
	err = errors.Join(err, writeErr, writer.Close())
	return embeddedFont{definition, compressed.Bytes()}, err
})

// addFont gives a document the font "sans", and returns the function that encodes text for it.
func (f *Figure) addFont(doc *fpdf.Fpdf) (encode func(string) string) {
	beyondLatin := func(r rune) bool {
		_, latin := charmap.Windows1252.EncodeRune(r)
		return !latin && inFont(r)
	}
	if slices.ContainsFunc(f.marks, func(m mark) bool { return strings.ContainsFunc(m.text, beyondLatin) }) {
		doc.AddUTF8FontFromBytes("sans", "", bytes.Clone(liberationsansregular.TTF))
		return func(line string) string { return line }
	}
	latin, err := latinFont()
	doc.SetError(err)
	doc.AddFontFromBytes("sans", "", latin.definition, latin.compressed)
	return func(line string) string {
		var codes []byte
		for _, r := range line {
			code, _ := charmap.Windows1252.EncodeRune(r)
			codes = append(codes, code)
		}
		return string(codes)
	}
}
