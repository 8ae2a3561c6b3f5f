package trace

import (
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// format is one way to write a trace. To add one, write its file, list it in formats, and add its name
// to scenario.Trace.Format.
type format struct {
	name   string
	binary bool
	// timed formats are logs of people's activity. If the scenario gives no arrivals, they are replayed at
	// their own times, provided that this keeps the file's order.
	timed bool
	// fits looks for positive evidence at the start of a file. That the file would parse is not enough.
	fits func(*source) bool
	open func(*source) (rowReader, error)
}

// formats are tried in this order: the binary ones, those with a layout of their own, then plain tables.
var formats = []format{
	vscsiFormat, oracleFormat,
	jsonLinesFormat, commonLogFormat, squidFormat, movieLensFormat, twitterFormat, wikimediaFormat, wikibenchFormat, arcFormat,
	webcachesimFormat, tsvFormat, csvFormat, columnsFormat, lirsFormat, linesFormat,
}

// row is one request as the file has it. It holds until the next row is read.
type row struct {
	line   int // 0 in a binary file
	name   []byte
	client []byte  // nil without a client column
	time   instant // zero unless the source reads times
	size   int64   // in bytes; 0 if the file gives none
}

// rowReader gives the next row, or io.EOF. After a table.Malformed error it can go on.
type rowReader func() (*row, error)

// openRows settles the format, and whether the times are used.
func (s *source) openRows() (rowReader, error) {
	chosen, err := s.chooseFormat()
	if err != nil {
		return nil, err
	}
	s.reading.Spec.Format = chosen.name
	s.readsTimes = s.job.NeedTimes || chosen.timed && s.spec.NameColumn == ""
	s.reading.Timed = s.job.NeedTimes || s.readsTimes && s.job.ArrivalsOpen
	rows, err := chosen.open(s)
	if err == nil && len(s.spec.Methods) > 0 && !s.hasMethods {
		return nil, s.fault(0, "remove methods", "methods is set, but no column is known to hold them")
	}
	return rows, err
}

func (s *source) chooseFormat() (format, error) {
	for _, f := range formats {
		if !s.guessing() && !strings.EqualFold(f.name, s.spec.Format) {
			continue
		}
		if !f.binary && s.lines == nil {
			if err := s.startText(); err != nil {
				return f, err
			}
		}
		if !s.guessing() || f.fits(s) {
			return f, nil
		}
	}
	if !s.guessing() {
		return format{}, s.fault(0, "write auto, or one of "+strings.Join(formatNames(), ", "), "unknown trace format %q", s.spec.Format)
	}
	return format{}, s.unknownLayout()
}

func formatNames() (names []string) {
	for _, f := range formats {
		names = append(names, f.name)
	}
	slices.Sort(names)
	return names
}

func (s *source) unknownLayout() *badinput.Error {
	first := s.head[0]
	if isMarkup(first.Text) {
		return s.fault(first.Number, "write one request a line, as CSV or JSON Lines; or set format: lines if each line is one name",
			"this starts like a JSON or XML document, which is not a trace format")
	}
	if rows := s.guessed.Below(s.guessed.Header.Line); s.tabular && len(rows) > 0 {
		return s.whichColumn(rows[0].Line, rows[0].Cells)
	}
	return s.fault(first.Number, setNameColumn, "the format is not a known one, and nothing shows that %s is one name", quote(first.Text))
}
