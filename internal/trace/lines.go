package trace

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"regexp"
	"unicode/utf8"

	"github.com/ndnemu/ndnemu/internal/badinput"
)

const (
	maxLine = 64 << 10
	// sampleLines is how many lines that are not blank are looked at to tell a file's layout.
	sampleLines = 100
)

type line struct {
	number int
	text   []byte
}

// spreadsheetError is a broken first cell, which must not pass for a comment.
var spreadsheetError = regexp.MustCompile(`^#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|VALUE)!)`)

func (l line) comment() bool {
	return bytes.HasPrefix(l.text, []byte("#")) && !spreadsheetError.Match(l.text)
}

// lineReader gives the lines of a text that are not blank.
type lineReader struct {
	in      *input
	scanner *bufio.Scanner
	read    int
	ahead   []line
	// comments counts those that were passed over.
	comments int
}

func newLineReader(in *input) *lineReader {
	scanner := bufio.NewScanner(in.Reader)
	scanner.Buffer(make([]byte, maxLine+2), maxLine+2)
	scanner.Split(splitLines)
	return &lineReader{in: in, scanner: scanner}
}

// splitLines ends a line at LF, CRLF or a lone CR.
func splitLines(data []byte, atEOF bool) (advance int, token []byte, err error) {
	for i, c := range data {
		switch {
		case c > '\r':
		case c == '\n':
			return i + 1, data[:i], nil
		case c != '\r':
		case i+1 < len(data) && data[i+1] == '\n':
			return i + 2, data[:i], nil
		case i+1 < len(data) || atEOF:
			return i + 1, data[:i], nil
		}
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}

// sample reads the first lines ahead. It keeps some comments too, since one may be the header.
func (r *lineReader) sample() ([]line, error) {
	for rows := 0; rows < sampleLines; {
		l, err := r.scan()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if !l.comment() {
			rows++
		} else if len(r.ahead)-rows >= sampleLines {
			r.comments++
			continue
		}
		r.ahead = append(r.ahead, line{l.number, bytes.Clone(l.text)})
	}
	return r.ahead, nil
}

// next gives a line that holds until the next call, or io.EOF.
func (r *lineReader) next() (line, error) {
	if len(r.ahead) == 0 {
		return r.scan()
	}
	first := r.ahead[0]
	r.ahead = r.ahead[1:]
	return first, nil
}

func (r *lineReader) scan() (line, error) {
	for r.scanner.Scan() {
		r.read++
		if err := r.scanner.Err(); err != nil {
			return line{}, r.in.unreadable(r.read, err)
		}
		// Files joined with cat have byte-order marks inside, and DOS ends a file with Ctrl-Z.
		text := bytes.TrimSuffix(bytes.TrimPrefix(r.scanner.Bytes(), []byte("\xef\xbb\xbf")), []byte("\x1a"))
		if len(text) > maxLine {
			return line{}, r.tooLong(r.read)
		}
		if r.in.wide && bytes.ContainsRune(text, utf8.RuneError) {
			return line{}, badinput.At(r.in.path, r.read, "save the file again as UTF-8", "the UTF-16 or UTF-32 text is damaged or cut short")
		}
		for _, c := range text {
			if c < ' ' && c != '\t' && c != '\f' {
				return line{}, badinput.At(r.in.path, r.read, "mend the line; for a binary trace, set format: oracleGeneral",
					"this is not text: it has the byte 0x%02x", c)
			}
		}
		if len(bytes.TrimSpace(text)) > 0 {
			return line{r.read, text}, nil
		}
	}
	switch err := r.scanner.Err(); {
	case err == nil:
		return line{}, io.EOF
	case errors.Is(err, bufio.ErrTooLong):
		return line{}, r.tooLong(r.read + 1)
	default:
		return line{}, r.in.unreadable(r.read+1, err)
	}
}

func (r *lineReader) tooLong(number int) error {
	return badinput.At(r.in.path, number, "write one request a line, and close every quote", "the line is longer than %d KiB", maxLine>>10)
}
