package trace

import (
	"encoding/binary"
	"hash/crc32"
)

// A spool is, in this order and little-endian:
//
//	records     by client; each is two uvarints, the time since the one before and the content
//	starts      a uint64 offset into records for each client, and one for the end
//	dictionary  entries sorted by content
//	labels      the names that the entries point to
//	sizes       only under sizedSpoolMagic; for each content two uvarints, its number and its bytes
//	footer
//	checksum    CRC-32C of all the above
type footer struct {
	Clients, Requests, Span     int64
	Records, Dictionary, Labels int64 // sizes in bytes
	Magic                       [8]byte
}

const (
	footerSize   = 56
	checksumSize = 4
	entrySize    = 24
)

var (
	spoolMagic = [8]byte{'n', 'd', 'n', 's', 'p', 'o', 'o', '2'}
	// A spool without sizes must stay as it is, since result folders hold its digest.
	sizedSpoolMagic = [8]byte{'n', 'd', 'n', 's', 'p', 'o', 'o', '3'}
	castagnoli      = crc32.MakeTable(crc32.Castagnoli)
)

type dictionaryEntry struct{ content, offset, length uint64 }

func (e dictionaryEntry) appendTo(raw []byte) []byte {
	raw = binary.LittleEndian.AppendUint64(raw, e.content)
	raw = binary.LittleEndian.AppendUint64(raw, e.offset)
	return binary.LittleEndian.AppendUint64(raw, e.length)
}

func decodeEntry(raw []byte) dictionaryEntry {
	at := binary.LittleEndian.Uint64
	return dictionaryEntry{at(raw[0:]), at(raw[8:]), at(raw[16:])}
}
