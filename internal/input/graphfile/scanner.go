package graphfile

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// scanner walks through the text of a format with free layout: DOT, NED, JSON and Python's literals.
// It keeps the reader's line up to date. After a failure it is at the end, so that every loop stops.
type scanner struct {
	*recordReader
	rest  string
	depth int
}

func newScanner(file *fileReader, text string) scanner {
	file.line = 1
	return scanner{recordReader: newRecordReader(file), rest: text}
}

func (s *scanner) take(bytes int) (taken string) {
	taken, s.rest = s.rest[:bytes], s.rest[bytes:]
	s.line += strings.Count(taken, "\n")
	return taken
}

// peek passes over blanks and comments (#, // and /* */), and gives the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	for s.rest != "" && s.err == nil {
		switch c := s.rest[0]; {
		case c == ' ', c >= '\t' && c <= '\r':
			s.take(1)
		case strings.HasPrefix(s.rest, "\u00a0"):
			s.take(2)
		case c == '#', strings.HasPrefix(s.rest, "//"):
			comment, _, _ := strings.Cut(s.rest, "\n")
			s.take(len(comment))
		case strings.HasPrefix(s.rest, "/*"):
			if end := strings.Index(s.rest[2:], "*/"); end >= 0 {
				s.take(end + 4)
			} else {
				s.fail("close it with */", "the comment never ends")
			}
		default:
			return c
		}
	}
	s.rest = ""
	return 0
}

// accept takes a piece of punctuation, if it comes next.
func (s *scanner) accept(mark string) bool {
	if s.peek() != mark[0] || !strings.HasPrefix(s.rest, mark) {
		return false
	}
	s.take(len(mark))
	return true
}

func (s *scanner) expect(mark string) {
	if !s.accept(mark) {
		s.unexpected(mark)
	}
}

func (s *scanner) unexpected(wanted string) {
	if s.peek() == 0 {
		s.fail("check that the file is complete", "the text ends where %s should be", wanted)
		return
	}
	next, _, _ := strings.Cut(s.rest, "\n")
	s.fail("check the brackets, quotes and punctuation before it", "%.30q stands where %s should be", next, wanted)
}

// word takes letters, digits, underscores and any of the extra characters.
func (s *scanner) word(extra string) string {
	s.peek()
	end := strings.IndexFunc(s.rest, func(c rune) bool {
		letter := c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c) || c >= utf8.RuneSelf && !unicode.IsSpace(c)
		return !letter && !strings.ContainsRune(extra, c)
	})
	if end < 0 {
		end = len(s.rest)
	}
	return s.take(end)
}

// keyword takes a whole word in any case, if it comes next.
func (s *scanner) keyword(word string) bool {
	s.peek()
	before := s.rest
	if strings.EqualFold(s.word(""), word) {
		return true
	}
	s.rest = before
	return false
}

// quoted takes the text between the quote that comes next and its partner, with escapes as they are.
func (s *scanner) quoted() string {
	for i := 1; i < len(s.rest); i++ {
		switch s.rest[i] {
		case '\\':
			i++
		case s.rest[0]:
			return s.take(i + 1)[1:i]
		}
	}
	s.fail("add the closing quote", "the text %.30q never ends", s.rest)
	return ""
}

// nest bounds the recursion. Call it as: defer s.nest()().
func (s *scanner) nest() (leave func()) {
	if s.depth++; s.depth > maxNesting {
		s.fail("check the brackets", "brackets are nested deeper than the limit of %d", maxNesting)
	}
	return s.leave
}

func (s *scanner) leave() { s.depth-- }

// until reports whether more comes before a closing bracket, which it takes.
func (s *scanner) until(closing string) bool {
	if s.peek() == 0 {
		s.unexpected(closing)
	}
	return s.err == nil && !s.accept(closing)
}
