// Package memory is the time that a router's memories take, after chapter 6 of Rezazad's thesis on
// CCndnS (2014). Each memory is a first-come queue with a fixed service time. The model decides nothing:
// it is told what the pipeline did with a packet, and says when the packet may leave.
package memory

import (
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// Visit is one packet's way through the memories.
type Visit struct {
	arrived  time.Duration
	file     caching.Name
	outcome  forwarding.Outcome
	next     step
	stored   bool
	measured bool
}

type step uint8

const (
	searchStore step = iota
	searchTables
	leave
)

// NewVisit describes a packet that the pipeline has just handled.
func NewVisit(now time.Duration, packet *forwarding.Packet, effects *forwarding.Effects) Visit {
	v := Visit{arrived: now, file: packet.Name.File(), outcome: effects.Outcome, stored: effects.Stored, measured: packet.Measured}
	if !effects.Searched {
		v.next = searchTables
	}
	return v
}

// Model is the memories of one router.
type Model struct {
	Counts metrics.Memory

	settings scenario.Memory
	period   *metrics.Period
	freeAt   [metrics.Memories]time.Duration
	fibCache caching.Store // of files
}

// New makes idle memories, whose queues are measured in a period.
func New(settings scenario.Memory, period *metrics.Period) *Model {
	return &Model{
		settings: settings, period: period,
		fibCache: caching.NewStore(settings.FIBCacheEntries, caching.NewLRU()),
	}
}

// Step takes a visit as far as can be told now. Unless the packet leaves, it must be called again at
// the time given. Calls must come in order of time.
//
// The store is fed by its index alone, and the serial FIB by the PIT alone. Their packets come in the
// order in which they were queued before, so both queues are passed in one step.
func (m *Model) Step(now time.Duration, v *Visit) (next time.Duration, leaves bool) {
	switch v.next {
	case searchStore:
		next, v.next = m.access(metrics.IndexMemory, now, m.settings.Index), searchTables
		if v.outcome == forwarding.Hit {
			next, v.next = m.access(metrics.StoreMemory, next, m.settings.Store), leave
		}
	case searchTables:
		next, v.next = m.searchTables(now, v), leave
	case leave:
		m.leave(now, v)
		return now, true
	}
	return next, false
}

func (m *Model) searchTables(now time.Duration, v *Visit) time.Duration {
	s := &m.settings
	switch {
	case v.outcome.OfData(), v.outcome == forwarding.Nacked:
		return m.access(metrics.PITMemory, now, s.PIT)
	case s.Name == scenario.Serial:
		done := m.access(metrics.PITMemory, now, s.PIT)
		if v.outcome == forwarding.Forwarded || v.outcome == forwarding.NoRoute {
			return m.access(metrics.FIBMemory, done, s.FIB)
		}
		return done
	case s.FIBCache && m.knowsRoute(v.file):
		return m.access(metrics.PITMemory, now, s.PIT)
	default:
		// PIT and FIB are searched at once and share a queue, so the slower holds up both.
		return m.access(metrics.PITMemory, now, max(s.PIT, s.FIB))
	}
}

func (m *Model) knowsRoute(file caching.Name) bool {
	_, _, known := m.fibCache.Lookup(file)
	if !known {
		m.fibCache.Insert(file, 0)
	}
	return known
}

// leave writes kept Data behind its back: it holds up later packets, but does not wait itself.
func (m *Model) leave(now time.Duration, v *Visit) {
	switch {
	case v.stored:
		m.access(metrics.StoreMemory, m.access(metrics.IndexMemory, now, m.settings.Index), m.settings.Store)
	case v.measured && v.outcome == forwarding.Forwarded:
		m.Counts.Latency.Add(now - v.arrived)
	case v.measured && v.outcome == forwarding.Hit:
		m.Counts.StoreDelay.Add(now - v.arrived)
	}
}

// access queues for a memory and gives the time when it is done.
func (m *Model) access(memory int, now, service time.Duration) time.Duration {
	const horizon = 1 << 60 // keeps a backlog of decades clear of overflow
	start := max(now, m.freeAt[memory])
	m.freeAt[memory] = max(now, min(start+service, horizon))
	if m.period.Contains(now) {
		counts := &m.Counts.Queues[memory]
		counts.Waits.Add(start - now)
		counts.Work.Add(service)
	}
	return m.freeAt[memory]
}
