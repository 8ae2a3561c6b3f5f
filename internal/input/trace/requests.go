package trace

import (
	"bufio"
	"cmp"
	"encoding/binary"
)

// request is one row of a trace, on its way to its client's part of the spool.
type request struct {
	client uint64
	at     int64 // nanoseconds from the file's first row
	serial uint64
	key    key
}

const requestSize = 32

// requestSorter sorts any number of requests. Call flush before merge.
type requestSorter struct {
	runs[request]
	batch []request
}

func newRequestSorter(work *workspace, order func(a, b request) int) *requestSorter {
	return &requestSorter{runs: runs[request]{
		compare: order, encode: encodeRequest, decode: decodeRequest, file: work.newScratch(), budget: work.budget,
	}}
}

func (s *requestSorter) add(r request) error {
	if s.batch = append(s.batch, r); len(s.batch)*requestSize < s.budget {
		return nil
	}
	full := s.batch
	s.batch = s.batch[:0]
	return s.spill(full)
}

func (s *requestSorter) flush() error {
	rest := s.batch
	s.batch = nil
	return s.spill(rest)
}

func byTime(a, b request) int {
	if a.at != b.at {
		return cmp.Compare(a.at, b.at)
	}
	return cmp.Compare(a.serial, b.serial)
}

func byClient(a, b request) int {
	if a.client != b.client {
		return cmp.Compare(a.client, b.client)
	}
	return byTime(a, b)
}

func encodeRequest(buffer []byte, r request) []byte {
	for _, number := range [...]uint64{r.client, uint64(r.at), r.serial, uint64(r.key)} {
		buffer = binary.AppendUvarint(buffer, number)
	}
	return buffer
}

func decodeRequest(from *bufio.Reader) (request, error) {
	var numbers [4]uint64
	err := readUvarints(from, numbers[:])
	return request{numbers[0], int64(numbers[1]), numbers[2], key(numbers[3])}, err
}
