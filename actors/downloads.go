package actors

import (
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/workload"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// giveUpAt fails a download that would go on for decades, before its times overflow.
const giveUpAt = 2 * scenario.MaxTime

// downloads turns each request of a client's workload into one request for every chunk of a file.
type downloads struct {
	client *client
	files  *workload.Files
	guides []caching.Guide
	all    slab[download]
	latest int32 // the position of the one that began last
}

type download struct {
	first         caching.Name  // chunk 0
	number        int64         // of chunk 0 among the client's requests
	stage         metrics.Stage // of chunk 0
	start         time.Duration
	chunks        int
	asked, ended  int
	paced, failed bool               // paced: the timer of the next chunk is set
	guided        []caching.Download // by guide
	window        *window            // nil unless it has one of its own
}

func (s *downloads) begin(name caching.Name, number int64) {
	c, position := s.client, s.all.add()
	d := &s.all.items[position]
	*d = download{first: workload.FirstChunk(name), number: number, stage: c.stage(number, c.shard.Now), start: c.shard.Now, chunks: s.files.Chunks(name), guided: d.guided[:0]}
	c.opened(d.stage, 1)
	for range s.guides {
		d.guided = append(d.guided, caching.Download{Chunks: d.chunks})
	}
	if s.latest = position; c.spec.Window == nil || c.window != nil {
		s.ask(position)
		return
	}
	d.window = newWindow(c.spec.Window)
	c.fillWindow(position)
}

func (d *download) hasMoreToAsk() bool { return !d.failed && d.asked < d.chunks }

// askInWindow asks for a download's next chunk, if it has one. In the client's own window only the latest can.
func (s *downloads) askInWindow(position int32) bool {
	if s.client.window != nil {
		position = s.latest
	}
	more := s.all.items[position].hasMoreToAsk()
	if more {
		s.ask(position)
	}
	return more
}

func (s *downloads) ask(position int32) {
	c, d := s.client, &s.all.items[position]
	r := c.newRequest(d.first+caching.Name(d.asked), d.number+int64(d.asked))
	r.download = position
	c.express(r, false)
	if d.asked++; d.asked < d.chunks && c.spec.ChunkRate != 0 {
		d.paced = true
		c.setTimer(chunkTimer, position, d.start+time.Duration(float64(d.asked)*float64(time.Second)/float64(c.spec.ChunkRate)))
	}
}

// pace is the timer of a download at a constant rate.
func (s *downloads) pace(position int32) {
	s.all.items[position].paced = false
	s.proceed(position, true)
}

func (s *downloads) chunkEnded(position int32, failed bool) {
	d := &s.all.items[position]
	d.ended++
	d.failed = d.failed || failed
	s.proceed(position, s.client.spec.ChunkRate == 0)
}

// proceed asks for the next chunk if it is due, or ends a download that waits for nothing more.
func (s *downloads) proceed(position int32, due bool) {
	c, d := s.client, &s.all.items[position]
	d.failed = d.failed || c.shard.Now > giveUpAt
	if c.spec.Window != nil {
		c.fillWindow(position)
	} else if due && d.hasMoreToAsk() {
		s.ask(position)
	}
	if !d.paced && d.ended == d.asked && !d.hasMoreToAsk() {
		if c.opened(d.stage, -1); d.stage == metrics.Measured {
			c.shard.recorder.Downloads.Add(c.shard.Now-d.start, d.failed)
		}
		s.all.remove(position)
		if c.waits {
			c.afterAnswer(d.start)
		}
	}
}

func (s *downloads) guide(position int32, interest *caching.Packet) {
	for i, guide := range s.guides {
		guide.Ask(&s.all.items[position].guided[i], interest)
	}
}

func (s *downloads) learn(position int32, data *caching.Packet) {
	for i, guide := range s.guides {
		guide.Learn(&s.all.items[position].guided[i], data)
	}
}
