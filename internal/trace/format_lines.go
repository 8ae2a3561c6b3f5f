package trace

import (
	"bytes"
	"regexp"

	"github.com/ndnemu/ndnemu/internal/table"
)

var (
	// One name a line.
	linesFormat = format{name: "lines", fits: fitsLines, open: openLines}
	// The traces of the LIRS paper (Jiang and Zhang, SIGMETRICS 2002): one block number a line, and * where
	// their simulator is to print its state.
	lirsFormat = format{name: lirsName, open: openLines, fits: func(s *source) bool {
		marks := s.passing(isLIRSMark)
		return marks > 0 && marks+s.passing(isWhole) == len(s.head)
	}}
)

const lirsName = "lirs"

func isLIRSMark(text []byte) bool { return string(text) == "*" }

func isMarkup(text []byte) bool { return markupStart.Match(text) }

var (
	markupStart = regexp.MustCompile(`^\s*([{[]\s*([{["]|$)|<[?!]|<(html|svg)\b)`)
	// Signs that a line has several fields.
	separated   = regexp.MustCompile(`[,;|]`)
	spaced      = regexp.MustCompile(`\s`)
	hasNumber   = regexp.MustCompile(`(^|[\s=[])-?\d`)
	timeAndMore = regexp.MustCompile(`^[\d.]+(::?[^:]+)+$`)
)

// fitsLines takes lines for names if they stand under a lone heading, are single words, or read like titles.
func fitsLines(s *source) bool {
	first := string(bytes.TrimSpace(s.head[0].Text))
	switch {
	case isNameHeading(first), s.spec.NameColumn != "" && table.Heading(first) == table.Heading(s.spec.NameColumn):
		return true
	case s.most(separated.Match):
		return false
	case s.spec.NameColumn != "" && !s.tabular:
		return true
	case isMarkup(s.head[0].Text), s.most(timeAndMore.Match) && !s.headRepeats():
		return false
	case s.passing(spaced.Match) <= 1+len(s.head)/10:
		return !s.most(spaced.Match)
	}
	// Titles differ in their number of words, seldom hold numbers, and come again. A log's lines do not.
	sameWidth := s.tabular && 5*s.guessed.Agreeing >= 4*len(s.guessed.Rows)
	return !sameWidth && 4*s.passing(hasNumber.Match) <= len(s.head) && s.headRepeats()
}

func (s *source) headRepeats() bool {
	seen := map[string]bool{}
	for _, line := range s.head {
		seen[string(bytes.TrimSpace(line.Text))] = true
	}
	return len(seen) < len(s.head)
}

func openLines(s *source) (rowReader, error) {
	layout, _ := s.guessTable(table.WholeLine)
	s.recordHeader(layout)
	names, err := s.openTable(layout)
	// The first mark of a LIRS trace may come at any line.
	blocksSoFar := s.guessing()
	return func() (row, error) {
		for {
			r, err := names()
			if err != nil {
				return r, err
			}
			if !isLIRSMark(r.name) || !blocksSoFar && s.reading.Spec.Format != lirsName {
				blocksSoFar = blocksSoFar && isWhole(r.name)
				return r, nil
			}
			s.reading.Spec.Format = lirsName
			s.odd("skipped as the mark *", r.line)
		}
	}, err
}
