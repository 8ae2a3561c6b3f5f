package trace

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/input/table"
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
	// Signs that a line is one name in spite of them.
	urlWithQuery = regexp.MustCompile(`^(/|\w+://)[^,;|\s]*\?\S*$`)
	onlyWords    = regexp.MustCompile(`^[\pL\pM'. -]+$`)
)

// fitsLines takes lines for names if they stand under a lone heading, are single words, or read like titles.
func fitsLines(s *source) bool {
	first := string(bytes.TrimSpace(s.head[0].Text))
	switch {
	case isNameHeading(first), s.spec.NameColumn != "" && table.Heading(first) == table.Heading(s.spec.NameColumn):
		return true
	case s.most(separated.Match):
		return !s.tabular && s.most(urlWithQuery.Match)
	case s.spec.NameColumn != "" && !s.tabular:
		return true
	case isMarkup(s.head[0].Text), s.most(timeAndMore.Match) && (!s.headRepeats() || s.firstFieldRises()):
		return false
	case s.passing(spaced.Match) <= 1+len(s.head)/10:
		return !s.most(spaced.Match)
	}
	if s.tabular && 5*s.guessed.Agreeing >= 4*len(s.guessed.Rows) {
		return s.fixedWords() != nil || s.everyWordVaries()
	}
	// Titles differ in their number of words, seldom hold numbers, and come again. A log's lines do not.
	// In a large catalogue the first repeat may lie beyond the head.
	return 4*s.passing(hasNumber.Match) <= len(s.head) && (s.headRepeats() || len(s.head) >= table.HeadRows)
}

// firstFieldRises reports whether what stands before the first colon could be a time.
func (s *source) firstFieldRises() bool {
	var previous int64
	for _, line := range s.head {
		field, _, _ := bytes.Cut(bytes.TrimSpace(line.Text), []byte(":"))
		at, _ := parseDecimal(field, false)
		if at.whole < previous {
			return false
		}
		previous = at.whole
	}
	return true
}

// distinctIn counts the values that the first rows have in a column, counted from 0.
func (s *source) distinctIn(column int) int {
	seen := map[string]bool{}
	for _, row := range s.guessed.Below(s.guessed.Header.Line) {
		if column < len(row.Cells) {
			seen[row.Cells[column]] = true
		}
	}
	return len(seen)
}

// fixedWords knows names such as "video 17", which differ in one word only, so that there is no column to
// choose. It gives their words with "" for that one, or nil. A fixed number might be a time that has yet to change.
func (s *source) fixedWords() []string {
	if !s.tabular || s.guessed.Separator != table.Spaces || s.guessed.Agreeing < len(s.guessed.Rows) || s.guessed.Header.Line > 0 {
		return nil
	}
	words, varying := slices.Clone(s.guessed.Rows[0].Cells), 0
	for column, word := range words {
		if s.distinctIn(column) > 1 {
			words[column], varying = "", varying+1
		} else if hasNumber.MatchString(word) {
			return nil
		}
	}
	if varying != 1 || words[0] == "" && hasNumber.MatchString(s.guessed.Rows[0].Cells[0]) || s.distinctIn(slices.Index(words, "")) < 3 {
		return nil
	}
	return words
}

// everyWordVaries knows names such as "Ann Lee": no word is a number, a path or one of a few operations.
func (s *source) everyWordVaries() bool {
	const moreThanOperations = 12
	for column := range s.guessed.Width {
		if s.distinctIn(column) < moreThanOperations {
			return false
		}
	}
	return s.most(onlyWords.Match)
}

// watchFixedWords warns if the words that were the same in the first rows change further down.
func (s *source) watchFixedWords(names rowReader, fixed []string) rowReader {
	kept := func(word, fixed string) bool { return fixed == "" || word == fixed }
	return func() (*row, error) {
		r, err := names()
		if err == nil && fixed != nil && !slices.EqualFunc(strings.Fields(string(r.name)), fixed, kept) {
			fixed = nil
			s.warn("each line was read as one name, but line %d, %s, is unlike the first; set name_column, or format: lines if that is right", r.line, quote(r.name))
		}
		return r, err
	}
}

func (s *source) headRepeats() bool {
	seen := map[string]bool{}
	for _, line := range s.head {
		seen[string(bytes.TrimSpace(line.Text))] = true
	}
	return len(seen) < len(s.head)
}

// shortcutBareLines takes the lines that are a name as they stand, and leaves the others to the reader of tables.
func (s *source) shortcutBareLines(others rowReader) rowReader {
	var current row
	return func() (*row, error) {
		line, bare := s.lines.NextBare()
		if !bare {
			return others()
		}
		current.line, current.name = line.Number, line.Text
		return &current, nil
	}
}

func openLines(s *source) (rowReader, error) {
	layout, _ := s.guessTable(table.WholeLine)
	s.recordHeader(layout)
	c, err := s.tableColumns(layout)
	if err != nil {
		return nil, err
	}
	names, err := s.readTable(layout, c)
	if c.name == 0 && max(c.time, c.client, c.method) == noColumn {
		names = s.shortcutBareLines(names)
	}
	if fixed := s.fixedWords(); fixed != nil && s.guessing() {
		names = s.watchFixedWords(names, fixed)
	}
	// The first mark of a LIRS trace may come at any line.
	blocksSoFar := s.guessing()
	return func() (*row, error) {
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
