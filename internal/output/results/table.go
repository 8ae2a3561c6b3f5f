package results

import (
	"bufio"
	"context"
	"encoding/csv"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// DamagedRemedy is what to do about a file of a result folder that cannot be used.
const DamagedRemedy = "restore the folder, or run its scenario.yaml again with this folder as --out"

// Row is the current row of a scan. Its cells are numbered as the columns were asked for.
type Row struct {
	header  []string
	record  []string
	indexes []int
	bad     int // the index in record of a cell that is no number, or -1
}

// Columns names the cells.
func (r *Row) Columns() []string {
	names := make([]string, len(r.indexes))
	for column, index := range r.indexes {
		names[column] = r.header[index]
	}
	return names
}

// Raw is a cell as it stands in the file.
func (r *Row) Raw(column int) string {
	if r.indexes[column] < 0 {
		return ""
	}
	return r.record[r.indexes[column]]
}

// Empty reports whether a cell has no value.
func (r *Row) Empty(column int) bool { return r.Raw(column) == "" }

// Text is the text of a cell. Clone it to keep it, or its whole row stays in memory.
func (r *Row) Text(column int) string { return UnquoteText(r.Raw(column)) }

// Signed is a number, or 0 for an empty cell. Any other cell fails the scan.
func (r *Row) Signed(column int) float64 {
	text := r.Raw(column)
	if text == "" || text == "0" {
		return 0
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		r.bad = r.indexes[column]
		return 0
	}
	return value
}

// Number is like Signed, for counts and measures, which are never negative.
func (r *Row) Number(column int) float64 {
	value := r.Signed(column)
	if value < 0 || value > math.MaxInt64 {
		r.bad = r.indexes[column]
		return 0
	}
	return value
}

// ScanTable streams a CSV file of a result folder. Columns names those that are wanted, separated by
// spaces, or is empty for all. A name that ends in ? is of a column that not every folder has, whose cells
// are then empty.
func ScanTable(ctx context.Context, path, columns string, visit func(*Row)) error {
	opened, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return badinput.At(path, 0, DamagedRemedy, "is missing")
	} else if err != nil {
		return Damaged(path, err)
	}
	defer opened.Close()
	reader := csv.NewReader(bufio.NewReaderSize(opened, 1<<14))
	header, err := reader.Read()
	if err != nil {
		return Damaged(path, err)
	}
	reader.ReuseRecord = true
	current := Row{header: header, bad: -1}
	wanted := strings.Fields(columns)
	if len(wanted) == 0 {
		wanted = header
	}
	for _, name := range wanted {
		name, optional := strings.CutSuffix(name, "?")
		if !optional && !slices.Contains(header, name) {
			return badinput.At(path, 1, DamagedRemedy, "has no column %s", name)
		}
		current.indexes = append(current.indexes, slices.Index(header, name))
	}
	for rows := 0; rows%4096 != 0 || ctx.Err() == nil; rows++ {
		if current.record, err = reader.Read(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return Damaged(path, err)
		}
		if visit(&current); current.bad >= 0 {
			line, _ := reader.FieldPos(current.bad)
			return badinput.At(path, line, DamagedRemedy, "%.40q is no value for %s", current.record[current.bad], header[current.bad])
		}
	}
	return ctx.Err()
}

// Damaged explains a failure to read a file of a result folder.
func Damaged(path string, err error) error {
	if parse, is := errors.AsType[*csv.ParseError](err); is {
		return badinput.At(path, parse.Line, DamagedRemedy, "%v", parse.Err)
	}
	if errors.Is(err, io.EOF) {
		return badinput.At(path, 0, DamagedRemedy, "is empty")
	}
	if failed, is := errors.AsType[*fs.PathError](err); is {
		err = failed.Err
	}
	return badinput.At(path, 0, DamagedRemedy, "cannot be read: %v", err)
}

// QuoteText puts an apostrophe before text that a spreadsheet would run as a formula, and before text
// that starts with one, so that UnquoteText is exact.
func QuoteText(text string) string {
	if text != "" && strings.IndexByte("=+-@\t\r'", text[0]) >= 0 {
		return "'" + text
	}
	return text
}

// UnquoteText gives back the text of a cell.
func UnquoteText(cell string) string { return strings.TrimPrefix(cell, "'") }
