package metrics

import (
	"iter"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/flat"
)

// Settings say what a run measures.
type Settings struct {
	Period
	SampleEvery time.Duration // 0 lets it grow with the run
	MostSamples int           // of a run with no end that sets SampleEvery
	Bins        Bins
	// CeilingNames is the MostSparse of the Demand. With 0, none is counted.
	CeilingNames int
	Groups       int // of clients
}

// Recorder counts for the entities of one shard, from that shard's goroutine.
type Recorder struct {
	Totals
	// Counts covers the warm-up too, for Live.
	Counts Counts

	ended        Outcomes // warm-up included
	bins         Bins
	groups       int
	cached       flat.Table[caching.Name, struct{}]
	storesFrozen bool
	demand       demandCounter
	sample       *Sample
	sampleEnd    time.Duration
	contents     []*Content // by bin
}

// NewRecorder makes an empty Recorder.
func NewRecorder(settings Settings) Recorder {
	return Recorder{
		Totals:   Totals{Period: settings.Period, Series: newSeries(settings)},
		bins:     settings.Bins,
		demand:   newDemandCounter(settings),
		groups:   settings.Groups,
		contents: make([]*Content, settings.Bins.Prefixes*settings.Bins.perPrefix()),
	}
}

// FreezeStores stops counting what enters and leaves stores, so that copies stand as they do now.
func (r *Recorder) FreezeStores() { r.storesFrozen = true }

// Holding notes the names in one store at the end.
func (r *Recorder) Holding(names iter.Seq[caching.Name]) {
	for name := range names {
		r.cached.Put(name)
	}
}

// sampleAt gives the last sample for all times after the end.
func (r *Recorder) sampleAt(now time.Duration) *Sample {
	if now >= r.sampleEnd {
		r.sample, r.sampleEnd = r.Series.at(min(now, r.Period.End-1))
	}
	return r.sample
}

func (r *Recorder) content(name caching.Name) *Content {
	bin := r.bins.of(name)
	if r.contents[bin] == nil {
		r.contents[bin] = new(Content)
	}
	return r.contents[bin]
}

// Routed counts what a router did with a packet. Level counts from 0 and is below Levels.
func (r *Recorder) Routed(now time.Duration, router *Routed, level uint8, packet *forwarding.Packet, effects *forwarding.Effects) {
	cell := &r.content(packet.Name).Levels[level%Levels]
	if effects.Searched {
		r.searched(now, packet.Measured, effects.Outcome == forwarding.Hit)
	} else if effects.Stored {
		r.copied(now, cell, 1)
	}
	if effects.Evicted || effects.Released {
		r.lost(now, router, level, packet.Measured && effects.Evicted, effects.Victim)
		for _, name := range effects.MoreVictims() {
			r.lost(now, router, level, packet.Measured, name)
		}
	}
	if !packet.Measured {
		return
	}
	router.count(effects)
	cell.count(effects)
	if len(effects.Others) > 0 {
		router.countOthers(effects)
		cell.countOthers(effects)
	}
	if effects.Outcome == forwarding.Aggregated {
		router.Aggregated++
	}
	if effects.Outcome == forwarding.PITFull {
		r.Add(PITDrops, 1)
	}
}

// lost counts a name that left a store.
func (r *Recorder) lost(now time.Duration, router *Routed, level uint8, measuredEviction bool, name caching.Name) {
	if r.copied(now, &r.content(name).Levels[level%Levels], -1); measuredEviction {
		router.Evictions++
	}
}

func (r *Recorder) searched(now time.Duration, measured, hit bool) {
	var hits int64
	if hit {
		hits = 1
	}
	r.Counts.Lookups++
	r.Counts.Hits += hits
	if measured || now < r.Period.End {
		sample := r.sampleAt(now)
		sample.Lookups++
		sample.Hits += hits
	}
}

func (r *Recorder) copied(now time.Duration, cell *ContentLevel, change int64) {
	if r.storesFrozen {
		return
	}
	r.sampleAt(now).Growth += change
	cell.Copies += change
	cell.Stayed.Add(time.Duration(-change) * max(0, now-r.Period.Start))
	r.LastEvent = now
}

func (t *Traffic) countOthers(effects *forwarding.Effects) {
	for i := range effects.Others {
		if other := &effects.Others[i].Packet; other.IsData {
			t.DataOut++
		} else if other.Nack == forwarding.NoNack {
			t.InterestsOut++
		}
	}
}

func (t *Traffic) count(effects *forwarding.Effects) {
	sent := int64(len(effects.Faces))
	if effects.Outcome.OfData() {
		t.DataIn++
		t.DataOut += sent
		return
	}
	if effects.Outcome == forwarding.Nacked {
		return
	}
	t.InterestsIn++
	if effects.Searched {
		t.Lookups++
	}
	if effects.Outcome != forwarding.Hit {
		t.InterestsOut += sent
		return
	}
	t.Hits++
	t.DataOut += sent
	if effects.Refreshing {
		t.InterestsOut++
	}
}

// Produced counts an Interest that reached a producer.
func (r *Recorder) Produced(interest *forwarding.Packet) {
	if interest.Measured {
		r.ProducerInterests++
		r.content(interest.Name).ProducerInterests++
	}
}

// Sent counts a packet that was put on a link, which it kept busy for some time.
func (r *Recorder) Sent(now time.Duration, link *Crossings, packet *forwarding.Packet, busy time.Duration, arrives bool) {
	r.Conservation.Sent++
	if r.Period.Contains(now) {
		link.Busy += busy
	}
	if packet.Nack != forwarding.NoNack && now < r.Period.End {
		r.sampleAt(now).Nacks++
	}
	if !arrives {
		r.Dropped(now, packet.Measured)
	}
	switch {
	case !packet.Measured:
	case !arrives:
		r.countDrop(link, packet)
	default:
		link.add(packet)
	}
}

func (c *Crossings) add(packet *forwarding.Packet) {
	if c.Bytes.AddInt(int64(packet.Size)); packet.IsData {
		c.Data++
	} else if packet.Nack != forwarding.NoNack {
		c.Nacks++
	} else {
		c.Interests++
	}
}

// Dropped counts a packet that a link dropped or lost.
func (r *Recorder) Dropped(now time.Duration, measured bool) {
	r.Conservation.Dropped++
	if measured || now < r.Period.End {
		r.sampleAt(now).Drops++
	}
}

// Requested counts a new request.
func (r *Recorder) Requested(stage Stage) {
	r.Counts.Requests++
	if stage == Measured {
		r.Requests++
	}
}

// Ended counts a request that got its Data or failed.
func (r *Recorder) Ended(client *Client, request *Request, stage Stage) {
	if stage == Tail {
		return
	}
	// Reaching the end first means that finding the start cannot move the samples.
	r.sampleAt(request.End)
	r.LastEvent = request.End
	began, _ := r.Series.at(min(request.Start, r.Period.End-1))
	began.Add(request)
	r.ended.Add(request)
	r.demand.count(request.Name, stage)
	if stage == Warmup {
		return
	}
	client.Add(request)
	r.content(request.Name).Add(request)
	if request.Source != Failed {
		r.Delays.Add(request.End - request.Start)
		r.Hops = grown(r.Hops, int(request.Hops)+1)
		r.Hops[request.Hops]++
	}
}

// Delivered counts the payload of a measured request that has ended.
func (r *Recorder) Delivered(group *Group, source Source, payload int64) {
	switch r.AddFor(group, BytesRequested, payload); source {
	case FromCache:
		r.AddFor(group, BytesFromCache, payload)
	case FromProducer:
		r.AddFor(group, BytesFromProducer, payload)
	case Failed:
	}
}

// Finish gives the totals. The entities must have added their own by then.
func (r *Recorder) Finish() *Totals {
	totals := r.Totals
	totals.Demand = r.demand.finish()
	totals.Contents = map[int]*Content{}
	for bin, content := range r.contents {
		if content != nil {
			totals.Contents[bin] = content
		}
	}
	for name := range r.cached.All() {
		totals.Cached = append(totals.Cached, name)
	}
	slices.Sort(totals.Cached)
	for _, group := range totals.Groups {
		group.finish()
	}
	return &totals
}
