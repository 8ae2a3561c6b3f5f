package trace

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/badinput"
)

const (
	noColumn = -1
	// maxTitleRows is how far down a header is looked for.
	maxTitleRows = 10
)

// findHeader gives the header row, which has the number 0 if there is none.
func findHeader(job Job, lines []line, s sampled) (sampledRow, error) {
	var wanted []string
	for _, column := range []string{job.Spec.NameColumn, job.Spec.TimeColumn, job.Spec.ClientColumn} {
		if _, err := strconv.Atoi(column); err != nil && column != "" {
			wanted = append(wanted, column)
		}
	}
	if job.Spec.Header == "false" {
		if len(wanted) > 0 {
			return sampledRow{}, badinput.At(job.Path, 0, "give columns as numbers from 1", "with header: false no column is called %q", wanted[0])
		}
		return sampledRow{}, nil
	}
	if len(wanted) > 0 {
		for _, l := range lines {
			// A header is often written as a comment.
			fields, _ := s.separator.split(nil, bytes.TrimPrefix(l.text, []byte("#")))
			if !slices.ContainsFunc(wanted, func(name string) bool { return findHeading(fields, name) == noColumn }) {
				return sampledRow{l.number, fields}, nil
			}
		}
	}
	// Rows of one field above a wider table are its title.
	first := 0
	for first < min(len(s.rows)-1, maxTitleRows) && s.width > 1 && s.isTitle(first) {
		first++
	}
	if len(wanted) > 0 || job.Spec.Header == "true" || s.looksLikeHeader(first) {
		return s.rows[first], nil
	}
	return sampledRow{}, nil
}

func (s sampled) isTitle(position int) bool {
	fields := s.rows[position].fields
	return filled(fields) == 1 || s.separator == spaces && len(fields) != s.width
}

func findHeading(header [][]byte, name string) int {
	if exact := slices.IndexFunc(header, func(field []byte) bool { return string(field) == name }); exact >= 0 {
		return exact
	}
	return slices.IndexFunc(header, func(field []byte) bool { return heading(string(field)) == heading(name) })
}

// chosen finds the column that the scenario names under a key.
func (t *table) chosen(key, column string) (int, error) {
	if column == "" {
		return noColumn, nil
	}
	if number, err := strconv.Atoi(column); err == nil {
		if number < 1 || number > t.width {
			return 0, t.fault(t.firstLine, fmt.Sprintf("write a number from 1 to %d", t.width), "%s is %d, but the rows have %s", key, number, countOf(t.width, "column"))
		}
		return number - 1, nil
	}
	found := findHeading(t.header.fields, column)
	if found == noColumn {
		return 0, t.fault(t.header.number, "write one of those, or a number from 1", "%s is %q, but the header has %s", key, column, quoteAll(t.header.fields))
	}
	if slices.ContainsFunc(t.header.fields[found+1:], func(other []byte) bool { return bytes.Equal(other, t.header.fields[found]) }) {
		return 0, t.fault(t.header.number, "give "+key+" as a number from 1", "the header has %q twice", column)
	}
	return found, nil
}

// guess finds a column that is still free by its heading, and says so.
func (t *table) guess(key string, headings []string) int {
	for _, name := range headings {
		if found := findHeading(t.header.fields, name); found != noColumn && found != t.name && found != t.time && found != t.user {
			t.remark("%s is not set; using %s", key, quote(t.header.fields[found]))
			return found
		}
	}
	return noColumn
}

func (t *table) chooseColumns(job Job, webcachesim bool) (err error) {
	if t.name, err = t.chosen("name_column", job.Spec.NameColumn); err != nil {
		return err
	}
	if t.time, err = t.chosen("time_column", job.Spec.TimeColumn); err != nil {
		return err
	}
	if t.user, err = t.chosen("client_column", job.Spec.ClientColumn); err != nil {
		return err
	}
	if t.name == noColumn && t.width > 1 {
		t.name = t.guess("name_column", nameHeadings)
	}
	if t.time == noColumn && job.NeedTimes {
		t.time = t.guess("time_column", timeHeadings)
	}
	if t.name == noColumn && t.width == 1 {
		t.name = 0
	}
	if webcachesim {
		t.takeWebcachesimColumns()
	}
	if t.name == noColumn {
		return t.fault(t.firstLine, "set name_column to a heading or a number from 1, or format: lines if each line is one name",
			"cannot tell which of %d columns holds the names", t.width)
	}
	if t.time == noColumn && job.NeedTimes {
		return t.fault(t.firstLine, "set time_column, or give the clients other arrivals", "arrivals: trace needs times, and no column is known to hold them")
	}
	return nil
}

func (t *table) takeWebcachesimColumns() {
	if t.name == noColumn {
		t.name = 1
	}
	if t.name != 1 {
		return
	}
	if t.time == noColumn && t.user != 0 {
		t.time = 0
	}
	if t.user == noColumn && t.time == 0 {
		t.size = 2
	}
}

func countOf(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// quote keeps a user's text short, and harmless to a terminal.
func quote(text []byte) string {
	const most = 60
	if len(text) > most {
		return strconv.Quote(string(text[:most])) + "..."
	}
	return strconv.Quote(string(text))
}

func quoteAll(fields [][]byte) string {
	const most = 20
	var quoted []string
	for _, field := range fields[:min(len(fields), most)] {
		quoted = append(quoted, quote(field))
	}
	if len(fields) > most {
		quoted = append(quoted, "...")
	}
	return strings.Join(quoted, ", ")
}
