package caching

import (
	"math"
	"sync"

	"github.com/ndnemu/ndnemu/internal/base/portable"
	"github.com/ndnemu/ndnemu/internal/base/prefetch"
)

// metacache ranks names by climb, and reads a name's popularity off its position.
type metacache struct {
	ranked       nameTable // a name's slot is its position
	popularities []int     // by position; shared, and perhaps shorter than size
	size         int
	alpha        float64
}

// fullPopularity stands for 1. Whole numbers let a router take off a sum exactly what it added.
const fullPopularity = 1 << 40

func newMetacache(size int, alpha float64) metacache {
	return metacache{ranked: newNameTable(size), size: size, alpha: alpha}
}

func (m *metacache) last() Slot { return Slot(len(m.ranked.names) - 1) }

// request moves a name up one place, or gives it the last, and answers its popularity there.
func (m *metacache) request(name Name) int {
	if position := m.ranked.find(name); position != Vacant {
		if position > 0 {
			m.ranked.swap(position, position-1)
			position--
		}
		return m.popularities[position]
	}
	position := m.last()
	if len(m.ranked.names) == m.size {
		m.ranked.empty(position)
	} else if position++; int(position) == len(m.popularities) {
		m.popularities = popularities(m.alpha, min(m.size, 2*int(position)+mostNamesScanned))
	}
	m.ranked.put(position, name)
	return m.popularities[position]
}

// popularity is that of a name that was requested. One that has dropped out did so from the last place.
func (m *metacache) popularity(name Name) int {
	if position := m.ranked.find(name); position != Vacant {
		return m.popularities[position]
	}
	// A policy that an event has started afresh can meet Data before any Interest.
	if m.last() == Vacant {
		return 0
	}
	return m.popularities[m.last()]
}

// foresee expects a name near the last place, where most are.
func (m *metacache) foresee(l *prefetch.List) {
	m.ranked.foreseeSearch(l)
	fetchAt(l, m.ranked.names, m.last())
	fetchAt(l, m.ranked.names, Vacant)
}

// popularityTables serves all routers, so that it stays in the processor's cache. Its tables only grow.
var popularityTables = struct {
	sync.Mutex
	byAlpha map[float64][]int
}{byAlpha: map[float64][]int{}}

// popularities gives those of the first positions. They must not be written.
func popularities(alpha float64, positions int) []int {
	popularityTables.Lock()
	defer popularityTables.Unlock()
	table := popularityTables.byAlpha[alpha]
	for len(table) < positions {
		table = append(table, int(math.Round(fullPopularity/portable.Pow(float64(len(table)+1), alpha))))
	}
	popularityTables.byAlpha[alpha] = table
	return table[:positions]
}
