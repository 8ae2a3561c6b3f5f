package actors

import (
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/flat"
	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// request is one that a client waits for.
type request struct {
	name        caching.Name
	start, sent time.Duration // of its first Interest and its last
	serial      uint64
	retries     int16 // left
	stage       metrics.Stage
	download    int32 // of a chunk: its position among the client's downloads
	// Links are positions in openRequests.all; 0 is none.
	earlier, later int32 // by the time sent
	older, younger int32 // among requests for the same name
}

// openRequests finds a client's requests by name and by the time sent. One timeout holds for all of them,
// so they time out in the order of a plain queue.
type openRequests struct {
	all    []request                       // position 0 joins the two ends of the queue
	spare  int32                           // free list, through later
	byName flat.Table[caching.Name, int32] // the youngest
}

// add queues a request last.
func (o *openRequests) add(r request) {
	if len(o.all) == 0 {
		o.all = make([]request, 1, 4)
	}
	position := o.spare
	if position == 0 {
		position, o.all = int32(len(o.all)), ram.Append(o.all, request{})
	}
	o.spare = o.all[position].later
	youngest, _ := o.byName.Put(r.name)
	r.earlier, r.later, r.older, r.younger = o.all[0].earlier, 0, *youngest, 0
	o.all[position] = r
	o.all[r.earlier].later, o.all[0].earlier = position, position
	o.all[r.older].younger, *youngest = position, position
}

// next is the position of the request that was sent longest ago, or 0.
func (o *openRequests) next() int32 {
	if len(o.all) == 0 {
		return 0
	}
	return o.all[0].later
}

// find is the position of a request for name, or 0.
func (o *openRequests) find(name caching.Name) int32 {
	if o.byName.Len() == 0 {
		return 0
	}
	if at := o.byName.Find(name); at >= 0 {
		return *o.byName.At(at)
	}
	return 0
}

// findUpTo is like find, but passes over the requests that were made after the one with a serial.
func (o *openRequests) findUpTo(name caching.Name, serial uint64) int32 {
	position := o.find(name)
	for position != 0 && o.all[position].serial > serial {
		position = o.all[position].older
	}
	return position
}

// setAside takes a request out of the queue, and links it to itself. Data still finds it.
func (o *openRequests) setAside(position int32) {
	r := &o.all[position]
	o.all[r.earlier].later, o.all[r.later].earlier = r.later, r.earlier
	r.earlier, r.later = position, position
}

func (o *openRequests) isAside(position int32) bool { return o.all[position].later == position }

func (o *openRequests) take(position int32) request {
	r := o.all[position]
	o.all[r.earlier].later, o.all[r.later].earlier = r.later, r.earlier
	o.all[r.older].younger = r.younger
	switch {
	case r.younger != 0:
		o.all[r.younger].older = r.older
	case r.older != 0:
		*o.byName.At(o.byName.Find(r.name)) = r.older
	default:
		o.byName.Delete(r.name)
	}
	o.all[position].serial, o.all[position].later, o.spare = 0, o.spare, position
	return r
}
