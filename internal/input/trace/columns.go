package trace

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/table"
)

const noColumn = -1

// Headings that say what a column holds, the surest first, in the form of table.Heading.
var (
	nameHeadings = []string{
		"name", "url", "uri", "key", "object", "objectid", "objid", "content", "contentid", "contentname",
		"lbn", "item", "itemid", "path", "file", "requesturi", "requesturl", "cachekey", "anonymizedkey",
		"hashedpathquery", "hashedhostpathquery", "movieid", "videoid", "id",
	}
	timeHeadings   = []string{"time", "timestamp", "ts", "datetime", "date", "@timestamp", "relativeunix", "timelocal", "timeiso8601"}
	sizeHeadings   = []string{"size", "bytes", "objsize", "objectsize", "responsesize", "bodybytessent"}
	methodHeadings = []string{"method", "requestmethod", "operation", "op"}
	// likelierThanID are too vague to be chosen unasked, but an id beside them is often a row's or a user's.
	likelierThanID = []string{"page", "request", "resource", "filename", "title", "video", "movie", "query"}
	usualHeadings  = slices.Concat(nameHeadings, timeHeadings, []string{"client", "clientid", "user", "userid", "size"})
)

// columns says where the rows of a text keep what. Columns count from 0.
type columns struct {
	line     int      // of the header, or else the first row
	headings []string // nil if there are none
	width    int

	name, time, client, size, method int
}

// chooseColumns takes the columns that the scenario names, and finds the others by their headings.
func (s *source) chooseColumns(line int, headings []string, width int) (c columns, err error) {
	c = columns{line: line, headings: headings, width: width, size: noColumn, method: noColumn}
	if c.name, err = s.chosen(c, "name_column", s.spec.NameColumn); err != nil {
		return c, err
	}
	if c.time, err = s.chosen(c, "time_column", s.spec.TimeColumn); err != nil {
		return c, err
	}
	if c.client, err = s.chosen(c, "client_column", s.spec.ClientColumn); err != nil {
		return c, err
	}
	if c.size, err = s.chosen(c, "size_column", s.spec.SizeColumn); err != nil {
		return c, err
	}
	if c.name == noColumn {
		c.name = c.free(nameHeadings)
	}
	if c.time == noColumn && s.readsTimes {
		c.time = c.free(timeHeadings)
	}
	if c.size == noColumn {
		c.size = c.free(sizeHeadings)
	}
	c.method = c.free(methodHeadings)
	return c, nil
}

// chosen finds the column that the scenario names under a key.
func (s *source) chosen(c columns, key, column string) (int, error) {
	if column == "" {
		return noColumn, nil
	}
	if number, err := strconv.Atoi(column); err == nil {
		if number < 1 || number > c.width {
			return 0, s.fault(c.line, fmt.Sprintf("write a number from 1 to %d", c.width), "%s is %d, but the rows have %s", key, number, countOf(c.width, "column"))
		}
		return number - 1, nil
	}
	found := table.Column(c.headings, column)
	switch {
	case c.headings == nil:
		return 0, s.fault(0, "give columns as numbers from 1", "with header: false no column is called %q", column)
	case found == noColumn:
		return 0, s.fault(c.line, "write one of those, or a number from 1", "%s is %q, but the columns are %s", key, column, quoteAll(c.headings))
	case slices.Contains(c.headings[found+1:], c.headings[found]):
		return 0, s.fault(c.line, "give "+key+" as a number from 1", "the header has %q twice", column)
	}
	return found, nil
}

// free finds a column that has one of some headings and is not in use. The last part of a nested
// heading counts too, as uri does in request.uri, unless it is as vague as the name in user.name.
func (c columns) free(wanted []string) int {
	for _, nested := range []bool{false, true} {
		for _, heading := range wanted {
			found := table.Column(c.headings, heading)
			if nested && heading != "name" && heading != "id" {
				found = slices.IndexFunc(c.headings, func(h string) bool { return strings.HasSuffix(strings.ToLower(h), "."+heading) })
			}
			if found != noColumn && found != c.name && found != c.time && found != c.client && found != c.size {
				return found
			}
		}
	}
	return noColumn
}

// key is the value of a scenario key that chooses a column: its heading if that is unmistakable.
func (c columns) key(column int) string {
	if column < len(c.headings) {
		heading := c.headings[column]
		if _, err := strconv.Atoi(heading); err != nil && heading != "" && slices.Index(c.headings, heading) == column && !slices.Contains(c.headings[column+1:], heading) {
			return heading
		}
	}
	return strconv.Itoa(column + 1)
}

func (c columns) describe(column int) string {
	if column < len(c.headings) && c.headings[column] != "" {
		return "column " + quote(c.headings[column])
	}
	return fmt.Sprint("column ", column+1)
}

// recordColumns writes guessed columns into the reading, for formats whose columns differ from file to file.
func (s *source) recordColumns(c columns) {
	if s.spec.NameColumn == "" && c.name != noColumn {
		s.reading.Spec.NameColumn = c.key(c.name)
		chosen, rivals := "", nameHeadings
		if c.name < len(c.headings) {
			chosen = table.Heading(c.headings[c.name])
		}
		if chosen == "id" {
			rivals = slices.Concat(rivals, likelierThanID)
		}
		if rival := c.free(rivals); rival != noColumn {
			tell := s.note
			// Beside a URL or a key, a name is often a person's.
			if chosen == "id" || chosen == "name" && table.Heading(c.headings[rival]) != "id" {
				tell = s.warn
			}
			tell("the names are taken from %s, but might be in %s; set name_column to choose", c.describe(c.name), c.describe(rival))
		}
	}
	if s.spec.TimeColumn == "" && c.time != noColumn {
		s.reading.Spec.TimeColumn = c.key(c.time)
	}
}

const setNameColumn = "set name_column to a heading or a number from 1, or format: lines if each line is one name"

func (s *source) whichColumn(line int, cells []string) *badinput.Error {
	return s.fault(line, setNameColumn, "cannot tell which of these columns holds the names: %s", quoteAll(cells))
}
