package table

import (
	"bytes"
	"slices"
)

// Layout is how a table is written.
type Layout struct {
	// Sample is the head of the text, split by the table's separator.
	Sample
	// Header is on line 0 if there is none.
	Header Sampled
	// Start is the first line that may hold a row, where there is a title but no header.
	Start int
	// Declared says that a sep= line gave the separator.
	Declared bool
}

// HeaderTest reports whether a row or a comment of a sample is the header.
type HeaderTest func(s Sample, row Sampled) bool

// Rules tell Guess what a kind of table looks like.
type Rules struct {
	// Separators are the candidates, in order of preference. The default is Usual.
	Separators []Separator
	// Headers know a header by its headings. The surest test comes first.
	Headers []HeaderTest
	// Score rates a separator where no header is known, and gives 0 if it does not fit. The default
	// is the number of rows of the same width in a Tabular sample.
	Score func(Sample) int
}

// Usual are the separators in order of preference. Commas and spaces come last, since they also occur
// inside cells: as decimal marks, and in names.
var Usual = []Separator{'\t', ';', '|', ',', Spaces}

// Guess works out the layout from the head of the text. A first line such as "sep=;", which Excel
// reads, settles the separator. Otherwise the first separator that shows a known header is taken or,
// failing that, the one with the best score; spaces count only if no other separator scores.
//
// If nothing fits, found is false and the layout is that of the first candidate.
func (l *Lines) Guess(rules Rules) (layout Layout, found bool, err error) {
	head, err := l.Head()
	if err != nil {
		return layout, false, err
	}
	separators := rules.Separators
	if separators == nil {
		separators = Usual
	}
	if by, declared := declaredSeparator(head); declared && !slices.Equal(separators, []Separator{WholeLine}) {
		head, separators, layout.Declared = head[1:], []Separator{by}, true
	}
	samples := make([]Sample, len(separators))
	for i, by := range separators {
		samples[i] = l.sample(head, by)
	}
	for _, test := range rules.Headers {
		for _, layout.Sample = range samples {
			if layout.Header, found = layout.FindHeader(test); found {
				return layout, true, nil
			}
		}
	}
	layout.Sample, found = best(samples, rules.Score)
	return layout, found, nil
}

func declaredSeparator(head []Line) (Separator, bool) {
	if len(head) == 0 {
		return 0, false
	}
	hint, found := bytes.CutPrefix(bytes.Trim(head[0].Text, `"`), []byte("sep="))
	if !found || len(hint) != 1 || hint[0] == '"' || hint[0] == byte(WholeLine) {
		return 0, false
	}
	return Separator(hint[0]), true
}

func best(samples []Sample, score func(Sample) int) (chosen Sample, found bool) {
	chosen, most := samples[0], 0
	for _, s := range samples {
		points := 0
		if score != nil {
			points = score(s)
		} else if s.Tabular() {
			points = s.Agreeing
		}
		if points > most && (most == 0 || s.Separator != Spaces) {
			chosen, most = s, points
		}
	}
	return chosen, most > 0
}

// FindHeader gives the first row that passes a test. A header is often written as a comment, so one
// that passes is taken too, unless the real header follows it.
func (s Sample) FindHeader(test HeaderTest) (Sampled, bool) {
	at := slices.IndexFunc(s.Rows, func(row Sampled) bool { return test(s, row) })
	for _, comment := range s.Comments {
		if at >= 0 && len(s.Below(comment.Line)) <= len(s.Rows)-at {
			break
		}
		if test(s, comment) {
			return comment, true
		}
	}
	if at < 0 {
		return Sampled{}, false
	}
	return s.Rows[at], true
}
