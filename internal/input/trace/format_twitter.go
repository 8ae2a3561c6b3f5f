package trace

import (
	"bytes"
	"errors"
	"slices"

	"github.com/ndnemu/ndnemu/internal/input/table"
)

// Twitter's traces of its memcached clusters (Yang, Yue and Rashmi, OSDI 2020), which have no header:
//
//	0,nz:u:eeW511W3dcH3de3d15ec,26,113,7,get,0
var twitterFormat = format{
	name: "twitter",
	fits: func(s *source) bool { return s.most(cutter(cutTwitter).cuts) && !s.headerNamesColumns() },
	open: func(s *source) (rowReader, error) { return s.openCut(cutTwitter, twitterHeadings[:]...) },
}

var (
	twitterHeadings   = [...]string{"time", "key", "key_size", "size", "client", "operation", "ttl"}
	twitterOperations = []string{"get", "gets", "set", "add", "replace", "cas", "append", "prepend", "delete", "incr", "decr"}
	errTwitter        = errors.New("the line is cut off, or not in the format of Twitter's traces")
)

// cutTwitter works from both ends, since a key may hold commas and is not quoted.
func cutTwitter(cells [][]byte, line table.Line) ([][]byte, error) {
	cells = slices.Grow(cells, len(twitterHeadings))[:len(twitterHeadings)]
	var rest []byte
	cells[0], rest, _ = bytes.Cut(line.Text, []byte(","))
	for column := len(cells) - 1; column > 1; column-- {
		comma := bytes.LastIndexByte(rest, ',')
		if comma < 0 {
			return cells, errTwitter
		}
		cells[column], rest = bytes.TrimSpace(rest[comma+1:]), rest[:comma]
	}
	cells[1] = bytes.TrimSpace(rest)
	known := slices.ContainsFunc(twitterOperations, func(operation string) bool { return operation == string(cells[5]) })
	if !known || !isWhole(cells[0]) || !isWhole(cells[2]) || !isWhole(cells[3]) || len(cells[6]) == 0 {
		return cells, errTwitter
	}
	return cells, nil
}
