package trace

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/table"
	"github.com/ndnemu/ndnemu/internal/input/textfile"
)

const maxLine = 64 << 10

// source is an open trace: what a format looks at, reads from and reports to.
type source struct {
	job  Job
	spec scenario.Trace // as the scenario has it
	in   *input

	// Of a text:
	lines   *table.Lines
	head    []table.Line // the first lines, without comments
	guessed table.Layout // as a plain table
	tabular bool         // whether that guess fits

	reading    Reading
	readsTimes bool
	columns    []string // for the user: which column gave what
	timeColumn string   // the same, to be told only if the times are used
	hasMethods bool
	oddities   []oddity
}

func openSource(job Job) (*source, error) {
	in, err := openInput(job.Path)
	return &source{job: job, spec: job.Spec, in: in, reading: Reading{Spec: job.Spec}}, err
}

func (s *source) guessing() bool { return s.spec.Format == "" || s.spec.Format == "auto" }

func (s *source) columnsChosen() bool {
	return s.spec.NameColumn+s.spec.TimeColumn+s.spec.ClientColumn != ""
}

func (s *source) startText() error {
	s.in.readFrom(textfile.Stream(s.job.Path, s.in.Reader))
	if isBinary(s.in.head(4096)) {
		return s.fault(0, "save it as CSV, or set format to oracleGeneral or vscsi if it is one of those", "this is not text, nor a known binary format")
	}
	s.lines = table.NewLines(s.job.Path, s.in, table.Options{MaxBytes: maxLine})
	head, err := s.lines.Head()
	if err != nil {
		return err
	}
	for _, line := range head {
		if _, comment := s.lines.Comment(line); !comment {
			s.head = append(s.head, line)
		}
	}
	if len(s.head) == 0 {
		return noRequests(s.job.Path)
	}
	s.guessed, s.tabular = s.guessTable(slices.Concat(csvSeparators, []table.Separator{table.Spaces})...)
	return nil
}

// isBinary lets a few control bytes pass, so that they are reported with their line.
func isBinary(head []byte) bool {
	controls := 0
	for _, c := range head {
		if c < '\t' {
			controls++
		}
	}
	return controls > 8+len(head)/16
}

// most reports whether over half of the first lines pass a test. The others may be cut off or damaged.
func (s *source) most(test func(text []byte) bool) bool { return 2*s.passing(test) > len(s.head) }

func (s *source) passing(test func(text []byte) bool) (count int) {
	for _, line := range s.head {
		if test(bytes.TrimSpace(line.Text)) {
			count++
		}
	}
	return count
}

func (s *source) fault(line int, remedy, format string, args ...any) *badinput.Error {
	return badinput.At(s.job.Path, line, remedy, format, args...)
}

const mendLine = "mend or remove the line"

// malformed is a fault that skip_malformed passes over.
func (s *source) malformed(line int, remedy, format string, args ...any) error {
	return table.Malformed{Fault: s.fault(line, remedy, format, args...)}
}

func noRequests(path string) error {
	return badinput.At(path, 0, "give a file with one request a line", "the trace holds no requests")
}

func (s *source) note(format string, args ...any) {
	s.reading.Notes = append(s.reading.Notes, fmt.Sprintf(format, args...))
}

func (s *source) warn(format string, args ...any) {
	s.reading.Warnings = append(s.reading.Warnings, fmt.Sprintf(format, args...))
}

// oddity counts the lines of which the same is to be said.
type oddity struct {
	what         string
	lines, first int
}

func (s *source) odd(what string, line int) {
	at := slices.IndexFunc(s.oddities, func(o oddity) bool { return o.what == what })
	if at < 0 {
		at, s.oddities = len(s.oddities), append(s.oddities, oddity{what: what, first: line})
	}
	s.oddities[at].lines++
}

const skippedComment = "skipped for starting with #"

func (s *source) noteOddities() {
	for _, o := range s.oddities {
		if o.what == skippedComment {
			o.lines += s.lines.DroppedComments()
		}
		if o.lines == 1 {
			s.note("%s: line %d", o.what, o.first)
		} else {
			s.note("%s: %d lines, the first being line %d", o.what, o.lines, o.first)
		}
	}
}

func countOf[Count int | int64](n Count, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// quote keeps a user's text short, and harmless to a terminal.
func quote[Text string | []byte](text Text) string {
	const most = 60
	if len(text) > most {
		return strconv.Quote(string(text[:most])) + "..."
	}
	return strconv.Quote(string(text))
}

func quoteAll(cells []string) string {
	const most = 20
	var quoted []string
	for _, cell := range cells[:min(len(cells), most)] {
		quoted = append(quoted, quote(cell))
	}
	if len(cells) > most {
		quoted = append(quoted, "...")
	}
	return strings.Join(quoted, ", ")
}
