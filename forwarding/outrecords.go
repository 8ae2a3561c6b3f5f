package forwarding

import (
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/flat"
)

// outRecords says, for each PIT entry, by which faces its Interests went upstream and when.
type outRecords struct {
	watcher RoundTripWatcher
	byName  flat.Table[caching.Name, []outRecord]
	spare   [][]outRecord
}

type outRecord struct {
	face Face
	sent time.Duration
}

func (o *outRecords) sent(now time.Duration, name caching.Name, faces ...Face) {
	records, added := o.byName.Put(name)
	if last := len(o.spare) - 1; added && last >= 0 {
		*records, o.spare = o.spare[last], o.spare[:last]
	}
	for _, face := range faces {
		*records = append(slices.DeleteFunc(*records, func(r outRecord) bool { return r.face == face }), outRecord{face, now})
	}
}

func (o *outRecords) answered(now time.Duration, name caching.Name, from Face) {
	for _, record := range o.take(name) {
		if record.face == from {
			o.watcher.OnRoundTrip(name, from, now-record.sent)
		}
	}
}

func (o *outRecords) expired(name caching.Name) {
	for _, record := range o.take(name) {
		o.watcher.OnTimeout(name, record.face)
	}
}

// take removes a name's records, which hold until the next Interest is sent.
func (o *outRecords) take(name caching.Name) []outRecord {
	position := o.byName.Find(name)
	if position < 0 {
		return nil
	}
	records := *o.byName.At(position)
	o.byName.DeleteAt(position)
	o.spare = append(o.spare, records[:0])
	return records
}
