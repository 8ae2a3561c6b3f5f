package trace

import (
	"bytes"
	"errors"
	"slices"

	"github.com/ndnemu/ndnemu/internal/input/table"
)

// Wikimedia's cache traces of 2019, between tabs. Only the upload trace has the image type, and a piece
// cut from a file has no header:
//
//	relative_unix  hashed_path_query  image_type  response_size  time_firstbyte
//	0              -889152392         jpeg        17446          1.88E-4
var wikimediaFormat = format{name: "wikimedia", fits: fitsWikimedia, open: func(s *source) (rowReader, error) {
	if s.guessed.Header.Line > 0 {
		return s.openTable(s.guessed)
	}
	if s.guessed.Width == 5 {
		return s.openCut(cutWikimedia(5), "time", "name", "image_type", "size", "time_firstbyte")
	}
	return s.openCut(cutWikimedia(4), "time", "name", "size", "time_firstbyte")
}}

var errWikimedia = errors.New("the line is cut off, or not in the format of Wikimedia's traces")

func fitsWikimedia(s *source) bool {
	if s.guessed.Header.Line > 0 {
		return s.headerHas("relative_unix") && (s.headerHas("hashed_path_query") || s.headerHas("hashed_host_path_query"))
	}
	// The evidence is a hash with a sign, which no size, count or plain id has.
	signed := slices.ContainsFunc(s.guessed.Rows, func(row table.Sampled) bool {
		return len(row.Cells) > 1 && len(row.Cells[1]) > 8 && row.Cells[1][0] == '-'
	})
	width := s.guessed.Width
	return signed && s.guessed.Separator == '\t' && (width == 4 || width == 5) && s.most(cutWikimedia(width).cuts)
}

func cutWikimedia(width int) cutter {
	return func(cells [][]byte, line table.Line) ([][]byte, error) {
		for cell := range bytes.SplitSeq(line.Text, []byte("\t")) {
			cells = append(cells, cell)
		}
		if len(cells) != width || !isWhole(cells[0]) || !isWhole(cells[width-2]) || len(bytes.Trim(cells[1], "-0123456789")) > 0 {
			return cells, errWikimedia
		}
		return cells, nil
	}
}

// WikiBench's traces of Wikipedia in 2007: a counter, the Unix time, the URL, and "save" for an edit.
//
//	929840891 1190146243.303 http://en.wikipedia.org/wiki/Cache -
var wikibenchFormat = format{
	name: "wikibench",
	fits: func(s *source) bool { return s.most(cutter(cutWikibench).cuts) && !fitsColumns(s) },
	open: func(s *source) (rowReader, error) { return s.openCut(cutWikibench, "counter", "time", "url", "save") },
}

var errWikibench = errors.New("the line is cut off, or not in WikiBench's format")

func cutWikibench(cells [][]byte, line table.Line) ([][]byte, error) {
	if cells = appendFields(cells, line.Text, ""); len(cells) != 4 {
		return cells, errWikibench
	}
	if at, _ := parseDecimal(cells[1], false); at.whole < 1e9 || !isWhole(cells[0]) || string(cells[3]) != "-" && string(cells[3]) != "save" {
		return cells, errWikibench
	}
	return cells, nil
}
