package graphfile

import (
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"strings"
)

// maxTokenBytes leaves room for the pictures that yEd embeds.
const maxTokenBytes = 16 << 20

var errTooLong = errors.New("too long")

// meteredText stops a library's parser before one token or record can fill the memory.
type meteredText struct {
	rest   string
	budget int
}

func (m *meteredText) Read(into []byte) (int, error) {
	switch {
	case m.rest == "":
		return 0, io.EOF
	case m.budget <= 0:
		return 0, errTooLong
	}
	n := copy(into, m.rest)
	m.rest, m.budget = m.rest[n:], m.budget-n
	return n, nil
}

// xmlReader walks through the elements of a document.
type xmlReader struct {
	*recordReader
	text    meteredText
	decoder *xml.Decoder
	depth   int
}

func newXMLReader(file *fileReader) *xmlReader {
	r := &xmlReader{recordReader: newRecordReader(file), text: meteredText{rest: file.file.Content}}
	// The text is decoded already, and the library would refuse the declaration of XML 1.1.
	if declaration, rest, found := strings.Cut(r.text.rest, "?>"); found && strings.HasPrefix(declaration, "<?xml") && !strings.Contains(declaration, "\n") {
		r.text.rest = rest
	}
	r.decoder = xml.NewDecoder(&r.text)
	r.decoder.Entity = xml.HTMLEntity
	r.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return r
}

// children yields the elements inside the open one, up to its end, and gathers its own text.
// What the caller leaves unread of a child is skipped.
func (r *xmlReader) children(text *strings.Builder) iter.Seq[xml.StartElement] {
	return func(yield func(xml.StartElement) bool) {
		for depth := r.depth; r.err == nil && r.depth >= depth; {
			switch token := r.token().(type) {
			case nil:
				return
			case xml.EndElement:
				r.depth--
			case xml.CharData:
				if text != nil && r.depth == depth {
					text.Write(token)
				}
			case xml.StartElement:
				if r.depth++; r.depth > maxNesting {
					r.fail("check the closing tags", "elements are nested deeper than the limit of %d", maxNesting)
				} else if r.depth == depth+1 && !yield(token) {
					return
				}
			}
		}
	}
}

func (r *xmlReader) token() xml.Token {
	r.line, _ = r.decoder.InputPos()
	r.text.budget = maxTokenBytes
	token, err := r.decoder.Token()
	if err == nil || errors.Is(err, io.EOF) {
		return token
	}
	problem := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		r.line, problem = syntax.Line, syntax.Msg
	}
	if errors.Is(err, errTooLong) {
		r.fail("remove it", "a tag or text is longer than the limit of %d bytes", maxTokenBytes)
	}
	r.fail("check that the file is complete, and that & and < in texts are written &amp; and &lt;", "the XML is not well formed: %.120s", printable(problem))
	return nil
}

func (r *xmlReader) content() string {
	var text strings.Builder
	for child := range r.children(&text) {
		_ = child // markup inside a value is skipped
	}
	return text.String()
}

func xmlAttribute(element xml.StartElement, name string) string {
	for _, attribute := range element.Attr {
		if attribute.Name.Local == name {
			return attribute.Value
		}
	}
	return ""
}
