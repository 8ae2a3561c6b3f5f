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
	byKey   flat.Table[caching.Name, []outRecord]
	spare   [][]outRecord
}

type outRecord struct {
	name caching.Name
	face Face
	sent time.Duration
}

func (o *outRecords) sent(now time.Duration, interest *Packet, faces ...Face) {
	records, added := o.byKey.Put(interest.key())
	if last := len(o.spare) - 1; added && last >= 0 {
		*records, o.spare = o.spare[last], o.spare[:last]
	}
	for _, face := range faces {
		*records = append(slices.DeleteFunc(*records, func(r outRecord) bool { return r.face == face }), outRecord{interest.Name, face, now})
	}
}

func (o *outRecords) answered(now time.Duration, key caching.Name, from Face) {
	for _, record := range o.take(key) {
		if record.face == from {
			o.watcher.OnRoundTrip(record.name, from, now-record.sent)
		}
	}
}

func (o *outRecords) expired(key caching.Name) {
	for _, record := range o.take(key) {
		o.watcher.OnTimeout(record.name, record.face)
	}
}

// take removes an entry's records, which hold until the next Interest is sent.
func (o *outRecords) take(key caching.Name) []outRecord {
	position := o.byKey.Find(key)
	if position < 0 {
		return nil
	}
	records := *o.byKey.At(position)
	o.byKey.DeleteAt(position)
	o.spare = append(o.spare, records[:0])
	return records
}
