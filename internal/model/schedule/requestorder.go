package schedule

import (
	"context"
	"time"

	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/model/workload"
)

// requestOrder merges the requests of all clients by time, and by client where times tie. It is a heap of
// each client's next request. Clients that wait for Data have no times of their own, so all are taken to
// have one round trip, which has them take turns whatever the policy.
type requestOrder struct {
	clients []upcomingRequest
	last    time.Duration // of the last request taken
}

type upcomingRequest struct {
	at     time.Duration
	client int32
	left   int64 // chunks not yet taken; 1 unless it is a file
	source *workload.Source
	files  *workload.Files
	ready  time.Duration // when a client that waits for Data would ask again
	pace   time.Duration // between the requests of such a client
}

func newRequestOrder(p *plan.Plan) *requestOrder {
	o := new(requestOrder)
	var roundTrips, closed float64
	for i := range p.Clients {
		if p.Clients[i].Spec.Arrivals.WaitForData() {
			roundTrips, closed = roundTrips+float64(p.Clients[i].RoundTrip), closed+1
		}
	}
	roundTrip := max(1, time.Duration(roundTrips/max(1, closed)))
	for i := range p.Clients {
		client := &p.Clients[i]
		r := upcomingRequest{client: int32(i), source: p.NewWorkload(int32(i)), files: client.Files, pace: roundTrip}
		if client.Spec.Window != nil {
			inFlight := max(1, client.Rate*client.RoundTrip.Seconds())
			r.pace = max(1, time.Duration(float64(roundTrip)/inFlight))
		}
		if r.draw() {
			o.clients = append(o.clients, r)
		}
	}
	for i := o.Len()/2 - 1; i >= 0; i-- {
		o.sink(i)
	}
	return o
}

func (r *upcomingRequest) draw() bool {
	at, name, more := r.source.Next(r.ready)
	r.at, r.left = at, int64(r.files.Chunks(name))
	r.ready = min(at+time.Duration(min(float64(r.pace)*float64(r.left), workload.Farthest)), workload.Farthest)
	return more
}

// next is the time of the next request, or just after the last one if none is left.
func (o *requestOrder) next() time.Duration {
	if o.Len() == 0 {
		return o.last + 1
	}
	return o.clients[0].at
}

func (o *requestOrder) advance() {
	if o.last = o.clients[0].at; !o.clients[0].draw() {
		o.clients[0] = o.clients[o.Len()-1]
		o.clients = o.clients[:o.Len()-1]
	}
	o.sink(0)
}

// take passes on so many requests, or all that are left, and gives the time of the next.
func (o *requestOrder) take(ctx context.Context, requests int64, give func(client int32, requests int64)) time.Duration {
	for requests > 0 && o.Len() > 0 && ctx.Err() == nil {
		first := &o.clients[0]
		n := min(requests, first.left)
		give(first.client, n)
		if requests, first.left, o.last = requests-n, first.left-n, first.at; first.left == 0 {
			o.advance()
		}
	}
	return o.next()
}

// Len counts the clients that have requests left.
func (o *requestOrder) Len() int { return len(o.clients) }

// sink moves a request down the heap until those below it are later.
func (o *requestOrder) sink(at int) {
	all := o.clients
	for child := 2*at + 1; child < len(all); at, child = child, 2*child+1 {
		if child+1 < len(all) && all[child+1].before(&all[child]) {
			child++
		}
		if !all[child].before(&all[at]) {
			return
		}
		all[at], all[child] = all[child], all[at]
	}
}

func (r *upcomingRequest) before(other *upcomingRequest) bool {
	return r.at < other.at || r.at == other.at && r.client < other.client
}
