package trace

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/ndnemu/ndnemu/internal/badinput"
	"github.com/ndnemu/ndnemu/internal/flat"
)

// request is one row of a trace, on its way to its client's part of the spool.
type request struct {
	client uint64
	at     int64 // nanoseconds from the file's first row
	serial uint64
	key    key
}

const requestSize = 32

// scan is what one pass over a trace found.
type scan struct {
	job              Job
	sorted           runs[request]
	requests         int64
	earliest, latest int64
	backwards        int64
	users            flat.Table[key, uint32]
	notes            []string
}

func scanTrace(job Job, names *nameCounter, work *workspace) (*scan, error) {
	if job.Clients < 1 || job.Clients > math.MaxInt32 {
		return nil, badinput.At(job.Path, 0, "place at least one client", "cannot spread a trace over %d clients", job.Clients)
	}
	in, err := openInput(job.Path)
	if err != nil {
		return nil, err
	}
	defer in.close()
	rows, err := newRowReader(in, job)
	if err != nil {
		return nil, err
	}
	s := &scan{job: job, sorted: runs[request]{
		compare: compareRequests, encode: encodeRequest, decode: decodeRequest,
		file: work.newScratch(), budget: work.budget,
	}}
	if err := s.readAll(rows, names); err != nil {
		return nil, err
	}
	if s.requests == 0 {
		return nil, noRequests(job.Path)
	}
	s.notes = append(rows.notes(), s.remarks()...)
	return s, nil
}

func noRequests(path string) error {
	return badinput.At(path, 0, "give a file with one request a line", "the trace holds no requests")
}

func (s *scan) readAll(rows rowReader, names *nameCounter) error {
	var batch []request
	var previous int64
	for {
		row, err := rows.next()
		if errors.Is(err, io.EOF) {
			return s.sorted.spill(batch)
		} else if err != nil {
			return err
		}
		k, err := names.count(row.name)
		if err != nil {
			return err
		}
		if row.at < previous {
			s.backwards++
		}
		previous, s.earliest, s.latest = row.at, min(s.earliest, row.at), max(s.latest, row.at)
		batch = append(batch, request{s.clientOf(row.user), row.at, uint64(s.requests), k})
		s.requests++
		if len(batch)*requestSize >= s.sorted.budget {
			if err := s.sorted.spill(batch); err != nil {
				return err
			}
			batch = batch[:0]
		}
	}
}

// maxUsers bounds the table of the client column's values. Later ones are spread by their hash.
const maxUsers = 1 << 19

func (s *scan) clientOf(user []byte) uint64 {
	clients := uint64(s.job.Clients)
	if user == nil {
		return uint64(s.requests) % clients
	}
	k := keyOf(user)
	if position := s.users.Find(k); position >= 0 {
		return uint64(*s.users.At(position))
	}
	seen := uint64(s.users.Len())
	if seen == maxUsers {
		return k.content() * 0x9e3779b97f4a7c15 >> 32 % clients
	}
	client, _ := s.users.Put(k)
	*client = uint32(seen % clients)
	return seen % clients
}

func (s *scan) remarks() (notes []string) {
	if s.backwards > 0 {
		notes = append(notes, fmt.Sprintf("time goes backwards at %d of %d requests; they are replayed in order of time", s.backwards, s.requests))
	}
	switch users, clients := s.users.Len(), s.job.Clients; {
	case users == maxUsers:
		notes = append(notes, fmt.Sprintf("the client column has %d values or more, which share %d clients", users, clients))
	case users > clients:
		notes = append(notes, fmt.Sprintf("the client column has %d values, which share %d clients", users, clients))
	case users > 0 && users < clients:
		notes = append(notes, fmt.Sprintf("the client column has %d values, so %d of %d clients ask for nothing", users, clients-users, clients))
	}
	s.users = flat.Table[key, uint32]{}
	return notes
}

func compareRequests(a, b request) int {
	switch {
	case a.client != b.client:
		return cmp.Compare(a.client, b.client)
	case a.at != b.at:
		return cmp.Compare(a.at, b.at)
	default:
		return cmp.Compare(a.serial, b.serial)
	}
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
