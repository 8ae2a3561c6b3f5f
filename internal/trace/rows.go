package trace

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/badinput"
)

// row is one request as the file has it. Its slices hold until the next row is read.
type row struct {
	name []byte
	user []byte // nil without a client column
	at   int64  // nanoseconds from the first row; 0 unless the job needs times
}

type rowReader interface {
	// next gives io.EOF after the last row.
	next() (row, error)
	notes() []string
}

// The values of scenario.Trace.Format, in lower case.
const (
	formatAuto        = "auto"
	formatLines       = "lines"
	formatCSV         = "csv"
	formatTSV         = "tsv"
	formatWebcachesim = "webcachesim"
	formatOracle      = "oraclegeneral"
)

func newRowReader(in *input, job Job) (rowReader, error) {
	format := strings.ToLower(job.Spec.Format)
	if format == "" {
		format = formatAuto
	}
	switch format {
	case formatAuto, formatLines, formatCSV, formatTSV, formatWebcachesim, formatOracle:
	default:
		return nil, badinput.At(job.Path, 0, "write auto, lines, csv, tsv, webcachesim or oracleGeneral", "unknown trace format %q", job.Spec.Format)
	}
	if format != formatOracle && (format != formatAuto || !looksLikeOracle(in.head(100*oracleSize))) {
		in.decodeText()
		return newTable(newLineReader(in), job, format)
	}
	if job.Spec.NameColumn+job.Spec.TimeColumn+job.Spec.ClientColumn != "" {
		return nil, badinput.At(job.Path, 0, "remove name_column, time_column and client_column", "an oracleGeneral trace has no columns to choose")
	}
	return &oracleReader{in: in, clock: newClock(job)}, nil
}

// oracleSize is the length of a record of libCacheSim's oracleGeneral format: a uint32 time, a uint64
// id, a uint32 size and the int64 position of the next request for the same id.
const oracleSize = 24

// looksLikeOracle tests the last field of each record, which no eight bytes of text can pass.
func looksLikeOracle(head []byte) bool {
	if len(head) < oracleSize || bytes.Count(head, []byte{0}) == len(head) && len(head) > oracleSize {
		return false
	}
	for ; len(head) >= oracleSize; head = head[oracleSize:] {
		next := int64(binary.LittleEndian.Uint64(head[16:]))
		if next != math.MaxInt64 && (next < -2 || next >= 1<<35) {
			return false
		}
	}
	return true
}

type oracleReader struct {
	in    *input
	clock clock
	count int64
	name  []byte
}

func (r *oracleReader) next() (row, error) {
	record, err := r.in.Peek(oracleSize)
	r.count++
	switch {
	case errors.Is(err, io.EOF) && len(record) == 0:
		return row{}, io.EOF
	case errors.Is(err, io.EOF):
		return row{}, badinput.At(r.in.path, 0, "copy the file again, or check its format",
			"oracleGeneral record %d has %d of its %d bytes", r.count, len(record), oracleSize)
	case err != nil:
		return row{}, r.in.unreadable(0, err)
	}
	at, fits := r.clock.since(instant{whole: int64(binary.LittleEndian.Uint32(record))})
	if !fits {
		return row{}, badinput.At(r.in.path, 0, timeUnitRemedy, "record %d is over %d years from the first", r.count, maxYears)
	}
	r.name = strconv.AppendUint(r.name[:0], binary.LittleEndian.Uint64(record[4:]), 10)
	_, err = r.in.Discard(oracleSize)
	return row{name: r.name, at: at}, err
}

func (r *oracleReader) notes() []string { return nil }
