package trace

import (
	"encoding/binary"
	"errors"
	"slices"
	"time"
)

// VMware's vscsiStats traces, as libCacheSim reads them: a request is for its first logical block.
var vscsiFormat = format{name: "vscsi", binary: true, open: openVscsi, fits: func(s *source) bool {
	_, found := findVscsiVersion(s)
	return found
}}

// vscsiVersion gives the size of a record and the offsets of the fields that move between versions. Both
// have the uint64 block at 16 and the uint64 time, in microseconds, at 24. All is little-endian.
type vscsiVersion struct {
	number                         byte
	size, command, version, length int
}

var vscsiVersions = []vscsiVersion{
	{number: 2, size: 40, command: 0, version: 2, length: 8},
	{number: 1, size: 32, command: 12, version: 14, length: 4},
}

// marks reports whether a record has this version's number in the high byte of its uint16 version, and a
// SCSI command, which fits the low byte of its field.
func (v vscsiVersion) marks(raw []byte) bool {
	return raw[v.version+1] == v.number && raw[v.command+1] == 0
}

func findVscsiVersion(s *source) (vscsiVersion, bool) {
	for _, v := range vscsiVersions {
		head := s.in.head(headRecords * v.size)
		fits := len(head) == v.size || len(head) >= 2*v.size
		for raw := range slices.Chunk(head, v.size) {
			fits = fits && (len(raw) < v.size || v.marks(raw))
		}
		if fits {
			return v, true
		}
	}
	return vscsiVersion{}, false
}

var errVscsiVersion = errors.New("its vscsi version is not that of the first record")

func openVscsi(s *source) (rowReader, error) {
	v, found := findVscsiVersion(s)
	if !found {
		return nil, s.fault(0, "check the format", "the first records are not all of vscsi version 1, nor all of version 2")
	}
	return s.readRecords(v.size, func(raw []byte) (record, error) {
		if !v.marks(raw) {
			return record{}, errVscsiVersion
		}
		order := binary.LittleEndian
		micros := order.Uint64(raw[24:])
		at := instant{whole: int64(micros / 1e6), billionths: int64(micros % 1e6 * 1e3), dateTick: time.Microsecond}
		return record{id: order.Uint64(raw[16:]), time: at, size: order.Uint32(raw[v.length:])}, nil
	})
}
