package trace

import (
	"bytes"
	"errors"

	"github.com/ndnemu/ndnemu/internal/input/table"
)

// Squid's native access.log:
//
//	1286536309.450 93 192.0.2.1 TCP_MISS/200 507 GET http://example.org/a - HIER_DIRECT/192.0.2.9 text/html
var squidFormat = format{
	name: "squid", timed: true,
	fits: func(s *source) bool {
		return 2*s.passing(cutter(cutSquid).cuts) >= len(s.head) && !s.headerNamesColumns()
	},
	open: func(s *source) (rowReader, error) {
		return s.openCut(func(cells [][]byte, line table.Line) ([][]byte, error) {
			cells, err := cutSquid(cells, line)
			if err == nil && (bytes.HasPrefix(cells[squidURL], []byte("error:")) || string(cells[squidURL]) == "-") {
				s.odd("skipped for asking for no URL", line.Number)
				return cells, errNoRequest
			}
			return cells, err
		}, "time", "elapsed", "client", "result", "size", "method", "url", "user")
	},
}

const squidURL = 6

var errSquid = errors.New("the line is cut off, or not in Squid's format")

// cutSquid needs the field after the URL, which shows that the URL is whole.
func cutSquid(cells [][]byte, line table.Line) ([][]byte, error) {
	if cells = appendFields(cells, line.Text, ""); len(cells) <= squidURL+1 {
		return cells, errSquid
	}
	_, isTime := parseDecimal(cells[0], false)
	result, status, _ := bytes.Cut(cells[3], []byte("/"))
	if !isTime || len(result) == 0 || result[0] < 'A' || result[0] > 'Z' || !isWhole(status) || !isWhole(cells[4]) {
		return cells, errSquid
	}
	return cells, nil
}
