package trace

import (
	"encoding/binary"
	"math"
	"slices"
)

// libCacheSim's oracleGeneral has little-endian records of a uint32 time, a uint64 id, a uint32 size and
// the int64 position of the next request for the same id.
var oracleFormat = format{name: "oracleGeneral", binary: true, fits: fitsOracle, open: func(s *source) (rowReader, error) {
	return s.readRecords(oracleSize, func(raw []byte) (record, error) { return decodeOracle(raw), nil })
}}

const oracleSize = 24

func decodeOracle(raw []byte) record {
	order := binary.LittleEndian
	return record{time: instant{whole: int64(order.Uint32(raw))}, id: order.Uint64(raw[4:]), size: order.Uint32(raw[12:])}
}

// fitsOracle tests the positions, which no eight bytes of text can pass, and the times and sizes, which
// a file of bare integers fails.
func fitsOracle(s *source) bool {
	var previous record
	records, falls, sized := 0, 0, false
	for raw := range slices.Chunk(s.in.head(headRecords*oracleSize), oracleSize) {
		if len(raw) < oracleSize {
			break
		}
		if next := int64(binary.LittleEndian.Uint64(raw[16:])); next != math.MaxInt64 && (next < -2 || next >= 1<<35) {
			return false
		}
		r := decodeOracle(raw)
		if r.time.whole < previous.time.whole {
			falls++
		}
		previous, records, sized = r, records+1, sized || r.size > 0
	}
	return sized && mostlyInOrder(falls, records)
}
