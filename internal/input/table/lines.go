// Package table reads tables of text as people save them: CSV with any usual separator, or columns
// between spaces, perhaps with comments and a title. It streams, and allocates nothing for a row.
//
// Lines cuts a text into lines, Guess works out the Layout from the first of them, and a Reader gives
// the rows. What the columns mean is the caller's business.
package table

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
	"regexp"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// HeadRows is how many lines, blanks and comments aside, are looked at to tell a layout.
const HeadRows = 100

// Line is a line of a text that is not blank.
type Line struct {
	Number int // from 1
	Text   []byte
}

// Options say how a kind of file is cut into lines.
type Options struct {
	// MaxBytes bounds a line, and a row that runs over several lines.
	MaxBytes int
	// PercentComments makes "% " start a comment, as # always does.
	PercentComments bool
	// KeepControls lets cells hold control characters, for a caller that escapes them.
	KeepControls bool
}

// Lines gives the lines of a UTF-8 text, which may end in LF, CRLF or CR.
type Lines struct {
	name    string
	options Options
	scanner *bufio.Scanner
	block   []byte // whole lines from the scanner, yet to be read
	read    int
	ahead   []Line
	// dropped counts the comments of a long preamble, which Head does not keep.
	dropped int
}

// NewLines reads from source. The name is for messages. If source fails with a *badinput.Error,
// that error is passed on with the number of the line.
func NewLines(name string, source io.Reader, options Options) *Lines {
	scanner := bufio.NewScanner(source)
	scanner.Buffer(make([]byte, min(options.MaxBytes+2, 64<<10)), options.MaxBytes+2)
	scanner.Split(splitBlocks)
	return &Lines{name: name, options: options, scanner: scanner}
}

// splitBlocks gives all the whole lines in data at once. A CR at the very end may be half of a CRLF.
func splitBlocks(data []byte, atEOF bool) (advance int, token []byte, err error) {
	for end := len(data); end > 0; end-- {
		if c := data[end-1]; atEOF || c == '\n' || c == '\r' && end < len(data) {
			return end, data[:end], nil
		}
	}
	return 0, nil, nil
}

// cutLine takes the first line off a block. It is plain if it has only ASCII from the space up.
func cutLine(block []byte) (text, rest []byte, plain bool) {
	plainEnd := plainPrefix(block)
	end := plainEnd
	for end < len(block) && block[end] != '\n' && block[end] != '\r' {
		end++
		end += plainPrefix(block[end:])
	}
	next := min(end+1, len(block))
	if next < len(block) && block[end] == '\r' && block[next] == '\n' {
		next++
	}
	return block[:end], block[next:], end == plainEnd
}

// plainPrefix is how many bytes a text starts with that are ASCII from the space up. It tests eight at a time.
func plainPrefix(text []byte) (n int) {
	const eachByte = 0x0101010101010101
	for ; n+8 <= len(text); n += 8 {
		word := binary.LittleEndian.Uint64(text[n:])
		if others := (word | (word - ' '*eachByte)) & (0x80 * eachByte); others != 0 {
			return n + bits.TrailingZeros64(others)/8
		}
	}
	for n < len(text) && text[n] >= ' ' && text[n] < 0x80 {
		n++
	}
	return n
}

// spreadsheetError is a broken first cell, which must not pass for a comment.
var spreadsheetError = regexp.MustCompile(`^#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|VALUE)!)`)

// Comment reports whether a line is a comment, and gives its text without the mark.
func (l *Lines) Comment(line Line) (text []byte, is bool) {
	text = line.Text
	for len(text) > 0 && text[0] == ' ' {
		text = text[1:]
	}
	switch {
	case len(text) == 0:
	case text[0] == '#' && !spreadsheetError.Match(text), l.options.PercentComments && bytes.HasPrefix(text, []byte("% ")):
		return text[1:], true
	}
	return line.Text, false
}

// Head looks at the first lines, which Next still gives afterwards. Comments are among them, since one
// may be the header. Call it before Next.
func (l *Lines) Head() ([]Line, error) {
	rows := 0
	for _, line := range l.ahead {
		if _, comment := l.Comment(line); !comment {
			rows++
		}
	}
	for rows < HeadRows {
		line, err := l.scan()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		line.Text = bytes.Clone(line.Text)
		if _, comment := l.Comment(line); !comment {
			rows++
		} else if len(l.ahead)-rows >= HeadRows {
			l.dropped++
			if rows == 0 { // the last comment of a preamble is the one that may be a header
				l.ahead[len(l.ahead)-1] = line
			}
			continue
		}
		l.ahead = append(l.ahead, line)
	}
	return l.ahead, nil
}

// DroppedComments counts the comments that Head passed over for good, after it had kept a hundred.
func (l *Lines) DroppedComments() int { return l.dropped }

// Next gives a line that holds until the next call, or io.EOF.
func (l *Lines) Next() (Line, error) {
	if len(l.ahead) == 0 {
		return l.scan()
	}
	first := l.ahead[0]
	l.ahead = l.ahead[1:]
	return first, nil
}

// NextBare is a quick Next for a line that needs no closer look: it comes after the head, is printable ASCII,
// has no space at either end, and does not start like a comment. Any other line is left for Next.
func (l *Lines) NextBare() (line Line, bare bool) {
	text, rest, plain := cutLine(l.block)
	if !plain || len(l.ahead) > 0 || len(text) == 0 || len(text) > l.options.MaxBytes ||
		text[0] == ' ' || text[0] == '#' || text[0] == '%' || text[len(text)-1] == ' ' {
		return Line{}, false
	}
	l.block = rest
	l.read++
	return Line{l.read, text}, true
}

func (l *Lines) nextBlock() bool {
	if !l.scanner.Scan() || l.scanner.Err() != nil {
		return false
	}
	l.block = l.scanner.Bytes()
	return true
}

func (l *Lines) scan() (Line, error) {
	for len(l.block) > 0 || l.nextBlock() {
		text, rest, plain := cutLine(l.block)
		if l.block = rest; !plain {
			// Files joined with cat have byte-order marks inside, and DOS ends a file with Ctrl-Z.
			text = bytes.TrimSuffix(text, []byte("\x1a"))
			for marked := true; marked; {
				text, marked = bytes.CutPrefix(text, []byte("\xef\xbb\xbf"))
			}
		}
		if len(text) > l.options.MaxBytes {
			return Line{}, l.tooLong()
		}
		if l.read++; len(bytes.TrimSpace(text)) > 0 {
			return Line{l.read, text}, nil
		}
	}
	err := l.scanner.Err()
	switch bad, is := errors.AsType[*badinput.Error](err); {
	case err == nil:
		return Line{}, io.EOF
	case errors.Is(err, bufio.ErrTooLong):
		return Line{}, l.tooLong()
	case is:
		located := *bad
		located.Line = l.read + 1
		return Line{}, &located
	}
	return Line{}, err
}

func (l *Lines) tooLong() error {
	return badinput.At(l.name, l.read+1, "write one row a line", "the line is longer than the limit of %d bytes", l.options.MaxBytes)
}
