package trace

import (
	"cmp"
	"encoding/binary"
)

// request is one row of a trace, on its way to its client's part of the spool.
type request struct {
	client uint64
	at     int64 // nanoseconds from the file's first row
	key    key
}

// requestStream visits the requests of a trace in some order. It may be called more than once.
type requestStream func(visit func(request)) error

const maxEncodedRequest = 8 + 2*binary.MaxVarintLen64

func appendRequest(buffer []byte, r request) []byte {
	buffer = binary.LittleEndian.AppendUint64(buffer, uint64(r.key))
	buffer = binary.AppendUvarint(buffer, r.client)
	return binary.AppendUvarint(buffer, uint64(r.at))
}

func decodeRequest(raw []byte) (r request, size int) {
	client, clientSize := binary.Uvarint(raw[8:])
	at, atSize := binary.Uvarint(raw[8+clientSize:])
	return request{client, int64(at), key(binary.LittleEndian.Uint64(raw))}, 8 + clientSize + atSize
}

// requestBlock gathers requests on their way to a file, since names are counted faster many at a time.
type requestBlock struct {
	counter  *nameCounter
	sizes    *sizeSorter // nil unless they are needed
	out      *scratch
	size     int
	requests [blockRequests]request
	names    [blockRequests]lookup
	bytes    [blockRequests]uint32
	texts    []byte
}

const blockRequests = 256

func (b *requestBlock) add(name []byte, client uint64, at int64, bytes uint32) {
	b.requests[b.size], b.bytes[b.size] = request{client: client, at: at}, bytes
	b.texts = b.names[b.size].set(name, b.counter.seed, b.texts)
	b.size++
}

func (b *requestBlock) full() bool { return b.size == blockRequests || len(b.texts) >= maxLine }

func (b *requestBlock) drain() (err error) {
	b.counter.warm(b.names[:b.size])
	for i, r := range b.requests[:b.size] {
		if r.key, err = b.counter.count(&b.names[i]); err != nil {
			return err
		}
		if b.sizes != nil {
			b.sizes.add(r.key, b.bytes[i])
		}
		b.out.extend(appendRequest(b.out.pending, r))
	}
	b.size, b.texts = 0, b.texts[:0]
	return nil
}

// requestsIn streams a file that appendRequest filled.
func requestsIn(file *scratch) requestStream {
	return func(visit func(request)) error {
		from := file.reader()
		for {
			if err := from.fill(maxEncodedRequest); err != nil || len(from.unread) == 0 {
				return err
			}
			r, size := decodeRequest(from.unread)
			from.unread = from.unread[size:]
			visit(r)
		}
	}
}

func (stream requestStream) withoutTimes() requestStream {
	return func(visit func(request)) error {
		return stream(func(r request) {
			r.at = 0
			visit(r)
		})
	}
}

// sortedBy sorts a stream of count requests on disk. Those that tie keep their order.
func (stream requestStream) sortedBy(work *workspace, count int64, sortKey func(request) uint64) (requestStream, error) {
	const bytesInBatch = 2 * 32 // a keyed request, and its spare place for sorting
	room := min(count, int64(work.budget/bytesInBatch)+1)
	sorted, batch, spare := newRuns(work), make([]keyed[request], 0, room), make([]keyed[request], room)
	var failure error
	endRun := func() {
		failure, batch = cmp.Or(failure, spill(sorted, batch, spare, appendRequest)), batch[:0]
	}
	err := stream(func(r request) {
		if batch = append(batch, keyed[request]{sortKey(r), r}); len(batch) == cap(batch) {
			endRun()
		}
	})
	endRun()
	return func(visit func(request)) error {
		return sorted.merge(func(_ uint64, payload []byte) {
			r, _ := decodeRequest(payload)
			visit(r)
		})
	}, cmp.Or(err, failure)
}
