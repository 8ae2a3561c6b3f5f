package metrics

import (
	"cmp"
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

// Source says how a request ended.
type Source uint8

// The ends of a request.
const (
	FromProducer Source = iota
	FromCache
	Failed
)

// Request is one request that has ended. Its fields have fixed sizes, for encoding/binary.
type Request struct {
	Start, End time.Duration
	Name       caching.Name
	Serial     uint64 // of the client's requests
	Client     int32  // index into the plan's clients
	Server     int32  // the entity that served it, unless it failed
	Hops       int32
	Source     Source
}

// CompareRequests gives the order of the request log: by end, then client, then serial.
func CompareRequests(a, b Request) int {
	return cmp.Or(cmp.Compare(a.End, b.End), cmp.Compare(a.Client, b.Client), cmp.Compare(a.Serial, b.Serial))
}

// Outcomes adds up requests that have ended. Delay and Hops cover the satisfied ones.
type Outcomes struct {
	FromCache, FromProducer, Failed int64
	Hops                            int64
	Delay                           Sum
}

// Add counts one request.
func (o *Outcomes) Add(request *Request) {
	switch request.Source {
	case Failed:
		o.Failed++
		return
	case FromCache:
		o.FromCache++
	case FromProducer:
		o.FromProducer++
	}
	o.Hops += int64(request.Hops)
	o.Delay.Add(request.End - request.Start)
}

// Merge adds other Outcomes.
func (o *Outcomes) Merge(other *Outcomes) {
	o.FromCache += other.FromCache
	o.FromProducer += other.FromProducer
	o.Failed += other.Failed
	o.Hops += other.Hops
	o.Delay.Merge(other.Delay)
}

// Satisfied counts the requests that got their Data.
func (o *Outcomes) Satisfied() int64 { return o.FromCache + o.FromProducer }

// Ended counts all the requests.
func (o *Outcomes) Ended() int64 { return o.Satisfied() + o.Failed }
