package trace

import (
	"fmt"
	"strconv"

	"github.com/ndnemu/ndnemu/internal/input/table"
)

// The .lis traces of the ARC paper (Megiddo and Modha, FAST 2003): the first block, the number of blocks,
// a field to ignore and the request's number. "800 3 0 0" asks for blocks 800, 801 and 802.
var arcFormat = format{name: "arc", fits: fitsARC, open: openARC}

const (
	arcBlockBytes = 512
	maxARCBlocks  = 1 << 16
)

var errARC = fmt.Errorf("the line is not four whole numbers, of which the second is at most %d blocks", maxARCBlocks)

func cutARC(cells [][]byte, line table.Line) ([][]byte, error) {
	if cells = appendFields(cells, line.Text, ""); len(cells) != 4 {
		return cells, errARC
	}
	if blocks, ok := wholeNumber(cells[1]); !ok || blocks > maxARCBlocks || !isWhole(cells[0]) || !isWhole(cells[2]) || !isWhole(cells[3]) {
		return cells, errARC
	}
	return cells, nil
}

// fitsARC needs a third field that never falls and a fourth that counts the rows, or both to stay 0, as in
// OLTP.lis. A first field that never falls might be a time followed by an id, so then each run must start
// where the last one ended or later.
func fitsARC(s *source) bool {
	var last [4]int64
	rows, falls, overlaps := 0, false, false
	for _, line := range s.head {
		cells, err := cutARC(nil, line)
		if err != nil {
			continue
		}
		var fields [4]int64
		for i, cell := range cells {
			fields[i], _ = wholeNumber(cell)
		}
		if rows > 0 && fields[2]+fields[3] > 0 && (fields[2] < last[2] || fields[3] <= last[3]) || len(s.head) == 1 && fields[2] > 0 {
			return false
		}
		falls, overlaps = falls || fields[0] < last[0], overlaps || fields[0] < last[0]+last[1]
		last, rows = fields, rows+1
	}
	return 2*rows > len(s.head) && (falls || !overlaps) && !s.columnsChosen() && s.guessed.Header.Line == 0
}

func openARC(s *source) (rowReader, error) {
	if s.columnsChosen() || s.reading.Timed {
		return nil, s.fault(0, "remove the keys that choose columns, and use arrivals other than trace", "an arc trace has only runs of blocks, with no times or clients")
	}
	s.columns = append(s.columns, "a request for each block of a row")
	s.noteOwnSizes()
	next := s.cutLines(cutARC)
	var current row
	var block, left int64
	return func() (*row, error) {
		for left == 0 {
			cells, err := next()
			if err != nil {
				return nil, err
			}
			current.line, current.size = cells.Line, arcBlockBytes
			block, _ = wholeNumber(cells.Cells[0])
			left, _ = wholeNumber(cells.Cells[1])
		}
		current.name = strconv.AppendInt(current.name[:0], block, 10)
		block, left = block+1, left-1
		return &current, nil
	}, nil
}
