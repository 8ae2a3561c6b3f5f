package forwarding

import (
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/flat"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
)

// deadNonces is NFD's dead nonce list: a queue of hashes whose length is steered so that they stay for about
// deadNonceLifetime. A marker joins the queue at each tick, and the markers in it tell how long that is now.
type deadNonces struct {
	queue    []uint64 // from head on
	head     int
	copies   flat.Table[uint64, int32] // of each hash in the queue
	capacity int
	markers  int
	ticks    int64
	// Since the last resizing, some tick has found at most the markers that it should, or at least those.
	notTooLong, notTooShort bool
}

const (
	deadNonceLifetime = 6 * time.Second
	ticksPerLifetime  = 5
	deadNonceTick     = deadNonceLifetime / ticksPerLifetime
	marker            = 0

	firstDeadNonces, fewestDeadNonces, mostDeadNonces = 128, 8, 1 << 24
	mostForgottenAtOnce                               = 64
)

func newDeadNonces() deadNonces {
	return deadNonces{queue: make([]uint64, ticksPerLifetime), markers: ticksPerLifetime, capacity: firstDeadNonces}
}

func nonceHash(key caching.Name, nonce uint32) uint64 {
	return seeded.Mix(seeded.Mix(uint64(key))+uint64(nonce)) | 1
}

func (d *deadNonces) has(now time.Duration, key caching.Name, nonce uint32) bool {
	if d.copies.Len() == 0 {
		return false
	}
	d.advance(now)
	return d.copies.Find(nonceHash(key, nonce)) >= 0
}

func (d *deadNonces) add(now time.Duration, key caching.Name, nonce uint32) {
	d.advance(now)
	hash := nonceHash(key, nonce)
	copies, _ := d.copies.Put(hash)
	*copies++
	d.queue = append(d.queue, hash)
	d.trim()
}

// advance makes up for the ticks since the last call, so the list needs no timer.
func (d *deadNonces) advance(now time.Duration) {
	for due := int64(now / deadNonceTick); d.ticks < due; {
		if d.ticks++; d.ticks%ticksPerLifetime == 0 {
			d.resize()
			// An idle list ends up the same after each lifetime.
			if d.copies.Len() == 0 && d.markers == fewestDeadNonces && d.capacity == fewestDeadNonces {
				d.ticks = due - due%ticksPerLifetime
			}
		}
		d.queue, d.markers = append(d.queue, marker), d.markers+1
		d.notTooLong, d.notTooShort = d.notTooLong || d.markers <= ticksPerLifetime, d.notTooShort || d.markers >= ticksPerLifetime
	}
}

func (d *deadNonces) resize() {
	if !d.notTooLong {
		d.capacity = max(fewestDeadNonces, d.capacity*9/10)
	} else if !d.notTooShort {
		d.capacity = min(mostDeadNonces, d.capacity*12/10)
	}
	d.notTooLong, d.notTooShort = false, false
	d.trim()
}

func (d *deadNonces) trim() {
	for range min(len(d.queue)-d.head-d.capacity, mostForgottenAtOnce) {
		hash := d.queue[d.head]
		if d.head++; hash == marker {
			d.markers--
		} else if position := d.copies.Find(hash); *d.copies.At(position) > 1 {
			*d.copies.At(position)--
		} else {
			d.copies.DeleteAt(position)
		}
	}
	if 2*d.head > len(d.queue) {
		d.queue, d.head = d.queue[:copy(d.queue, d.queue[d.head:])], 0
	}
}
