package trace

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/ndnemu/ndnemu/internal/badinput"
)

// table reads every text format. One name a line is a table of one column.
type table struct {
	lines     *lineReader
	separator separator
	width     int
	// extras allows fields past width, as webcachesim does.
	extras                 bool
	header                 sampledRow
	firstLine              int
	name, time, user, size int // columns from 0, or noColumn
	clock                  clock

	fields  [][]byte
	notUTF8 bool
	remarks []string
}

func newTable(lines *lineReader, job Job, format string) (*table, error) {
	start, err := lines.sample()
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(start, func(l line) bool { return !l.comment() }) {
		return nil, noRequests(job.Path)
	}
	var s sampled
	if by, hinted := excelHint(start); hinted && format != formatLines {
		start, lines.ahead = start[1:], lines.ahead[1:]
		s = splitSample(start, by)
	} else {
		s = chooseSeparator(start, format, job.Spec.NameColumn != "")
	}
	t := &table{lines: lines, separator: s.separator, width: s.width, clock: newClock(job), size: noColumn}
	if len(s.rows) > 0 {
		t.firstLine = s.rows[0].number
		if t.header, err = findHeader(job, start, s); err != nil {
			return nil, err
		}
	}
	if t.header.number > 0 {
		t.firstLine, t.width = t.header.number, max(t.width, filled(t.header.fields))
		if job.Spec.Header != "true" && job.Spec.NameColumn == "" || t.header.number > start[0].number {
			t.remark("line %d is the header; requests start below it", t.header.number)
		}
	}
	webcachesim := format == formatWebcachesim || format == formatAuto && s.looksLikeWebcachesim() && (t.header.number == 0 || s.separator == spaces)
	if webcachesim && s.separator == spaces {
		t.extras = true
		if format == formatWebcachesim {
			t.width = max(t.width, 3)
		}
	}
	return t, t.chooseColumns(job, webcachesim)
}

func (t *table) fault(line int, remedy, format string, args ...any) error {
	return badinput.At(t.lines.in.path, line, remedy, format, args...)
}

func (t *table) remark(format string, args ...any) {
	t.remarks = append(t.remarks, fmt.Sprintf(format, args...))
}

func (t *table) notes() []string {
	if t.lines.comments > 0 {
		t.remark("skipped %s starting with #", countOf(t.lines.comments, "line"))
	}
	return t.remarks
}

func (t *table) next() (row, error) {
	for {
		l, err := t.lines.next()
		switch {
		case err != nil:
			return row{}, err
		case l.number <= t.header.number:
			continue
		case l.comment():
			t.lines.comments++
			continue
		}
		if err := t.split(l); err != nil {
			return row{}, err
		}
		if filled(t.fields) > 0 && !sameFields(t.fields, t.header.fields) {
			return t.parse(l.number)
		}
	}
}

// split fills t.fields, and reads on while a quote is open.
func (t *table) split(first line) (err error) {
	const remedy = `put quotes around the whole field, and write a quote inside it as ""`
	t.fields, err = t.separator.split(t.fields[:0], first.text)
	if errors.Is(err, errOpenQuote) {
		joined := bytes.Clone(first.text)
		for errors.Is(err, errOpenQuote) && len(joined) <= maxLine {
			more, readErr := t.lines.next()
			if errors.Is(readErr, io.EOF) {
				break
			} else if readErr != nil {
				return readErr
			}
			joined = append(append(joined, '\n'), more.text...)
			if len(joined) <= maxLine && bytes.IndexByte(more.text, '"') >= 0 {
				t.fields, err = t.separator.split(t.fields[:0], joined)
			}
		}
	}
	if err != nil {
		return t.fault(first.number, remedy, "%v", err)
	}
	return nil
}

func (t *table) parse(number int) (row, error) {
	const mend = "mend or remove the line"
	if len(t.fields) < t.width || filled(t.fields) > t.width && !t.extras {
		return row{}, t.fault(number, mend, "the line has %s where %d belong", countOf(len(t.fields), "field"), t.width)
	}
	r := row{name: t.fields[t.name]}
	if len(r.name) == 0 {
		return row{}, t.fault(number, mend, "the name in column %d is empty", t.name+1)
	}
	if !t.notUTF8 && !utf8.Valid(r.name) {
		t.notUTF8 = true
		t.remark("line %d has a name that is not UTF-8; names are compared and printed as their bytes", number)
	}
	if t.user != noColumn {
		if r.user = t.fields[t.user]; len(r.user) == 0 {
			return row{}, t.fault(number, mend, "the client in column %d is empty", t.user+1)
		}
	}
	if t.size != noColumn && !isNumeric(t.fields[t.size]) {
		return row{}, t.fault(number, "write time, id and size", "the size %s is not a number", quote(t.fields[t.size]))
	}
	if t.time == noColumn {
		return r, nil
	}
	text := t.fields[t.time]
	at, ok := parseInstant(text, t.separator != ',')
	if !ok {
		return row{}, t.fault(number, "write a number such as 12.5, or a date such as 2024-05-31T12:00:00Z", "cannot read the time %s", quote(text))
	}
	if r.at, ok = t.clock.since(at); !ok {
		return row{}, t.fault(number, timeUnitRemedy, "the time %s is of another kind than the first, or over %d years from it", quote(text), maxYears)
	}
	return r, nil
}
