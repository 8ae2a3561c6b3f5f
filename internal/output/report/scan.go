package report

import (
	"bufio"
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
	"github.com/ndnemu/ndnemu/internal/output/results"
)

const damagedRemedy = "restore the folder, or run its scenario.yaml again with --overwrite"

// row is the current row of a scan. Its cells are numbered as the columns were asked for.
type row struct {
	record  []string
	indexes []int
	bad     int // the index in record of a cell that is no number, or -1
}

func (r *row) empty(column int) bool { return r.record[r.indexes[column]] == "" }

// text keeps its whole row in memory, unless it is cloned.
func (r *row) text(column int) string { return results.UnquoteText(r.record[r.indexes[column]]) }

// signed is a number, or 0 for an empty cell. Any other cell fails the scan.
func (r *row) signed(column int) float64 {
	text := r.record[r.indexes[column]]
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

// number is like signed, for counts and measures, which are never negative.
func (r *row) number(column int) float64 {
	value := r.signed(column)
	if value < 0 || value > math.MaxInt64 {
		r.bad = r.indexes[column]
		return 0
	}
	return value
}

// has reports whether a run has a file, for sections on what only some runs measure.
func (r run) has(file string) bool { return exists(r.folder.RunFile(r.ID, file)) }

// scan streams a CSV file of the run. Columns are named, and separated by spaces.
func (r run) scan(file, columns string, visit func(*row)) error {
	path := r.folder.RunFile(r.ID, file)
	opened, err := os.Open(path)
	if err != nil && !r.has(file) {
		return badinput.At(path, 0, damagedRemedy, "is missing")
	} else if err != nil {
		return damaged(path, err)
	}
	defer opened.Close()
	reader := csv.NewReader(bufio.NewReaderSize(opened, 1<<14))
	header, err := reader.Read()
	if err != nil {
		return damaged(path, err)
	}
	reader.ReuseRecord = true
	current := row{bad: -1}
	for _, name := range strings.Fields(columns) {
		if !slices.Contains(header, name) {
			return badinput.At(path, 1, damagedRemedy, "has no column %s", name)
		}
		current.indexes = append(current.indexes, slices.Index(header, name))
	}
	for rows := 0; rows%4096 != 0 || r.ctx.Err() == nil; rows++ {
		if current.record, err = reader.Read(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return damaged(path, err)
		}
		if visit(&current); current.bad >= 0 {
			line, _ := reader.FieldPos(current.bad)
			return badinput.At(path, line, damagedRemedy, "%.40q is no value for %s", current.record[current.bad], header[current.bad])
		}
	}
	return r.ctx.Err()
}

func damaged(path string, err error) error {
	if parse, is := errors.AsType[*csv.ParseError](err); is {
		return badinput.At(path, parse.Line, damagedRemedy, "%v", parse.Err)
	}
	if errors.Is(err, io.EOF) {
		return badinput.At(path, 0, damagedRemedy, "is empty")
	}
	if failed, is := errors.AsType[*fs.PathError](err); is {
		err = failed.Err
	}
	return badinput.At(path, 0, damagedRemedy, "cannot be read: %v", err)
}

// scan streams a file of each of the point's runs in turn.
func (p *point) scan(file, columns string, visit func(*row)) error {
	for _, r := range p.runs {
		if err := r.scan(file, columns, visit); err != nil {
			return err
		}
	}
	return nil
}
