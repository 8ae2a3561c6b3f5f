package metrics

import (
	"math/bits"
	"sort"

	"github.com/ndnemu/ndnemu/caching"
)

// Levels is how many levels the per-content counts tell apart; the last takes all deeper ones.
const Levels = 16

// ranked is the highest content number that is a rank. Traces give their rare names higher ones.
const ranked = 1 << 40

// Bins bounds per-content counts: under each prefix the first Own contents have a bin each, later ones
// share four bins to each doubling, then come one bin for unranked and one for private names.
type Bins struct {
	Own      uint64
	Prefixes int
}

// BinKind says what a bin holds.
type BinKind uint8

// The kinds of bin.
const (
	RankedBin BinKind = iota
	UnrankedBin
	PrivateBin
)

// Bin describes the names of one bin. First and Last apply to a RankedBin.
type Bin struct {
	Prefix      caching.Prefix
	Kind        BinKind
	First, Last uint64
}

const (
	rangeBins  = 4 * 42
	sharedBins = rangeBins + 2
)

func (b Bins) perPrefix() int { return int(b.Own) + sharedBins }

func (b Bins) of(name caching.Name) int {
	first, content := int(name.Prefix())*b.perPrefix(), name.Content()
	switch {
	case name.Private():
		return first + b.perPrefix() - 1
	case content-1 >= ranked:
		return first + b.perPrefix() - 2
	}
	// Popular and rare contents come in no order, so this choice is written for a conditional move.
	bin := int(b.Own) + rangeOf(content)
	if content-1 < b.Own {
		bin = int(content - 1)
	}
	return first + bin
}

// rangeOf is the place of the leading bit and the two bits that follow it.
func rangeOf(content uint64) int {
	length := bits.Len64(content)
	return 4*length + int(content<<3>>length&3)
}

// Describe says what the bin at an index holds.
func (b Bins) Describe(index int) Bin {
	bin, local := Bin{Prefix: caching.Prefix(index / b.perPrefix())}, index%b.perPrefix()
	firstOfRange := func(r int) uint64 {
		return 1 + uint64(sort.Search(ranked, func(i int) bool { return rangeOf(uint64(i)+1) >= r }))
	}
	switch shared := local - int(b.Own); {
	case shared < 0:
		bin.First, bin.Last = uint64(local+1), uint64(local+1)
	case shared < rangeBins:
		bin.First, bin.Last = max(b.Own+1, firstOfRange(shared)), firstOfRange(shared+1)-1
	case shared == rangeBins:
		bin.Kind = UnrankedBin
	default:
		bin.Kind = PrivateBin
	}
	return bin
}

// Content holds the counts of one bin.
type Content struct {
	Levels [Levels]ContentLevel
	Outcomes
	ProducerInterests int64
}

// ContentLevel holds the counts of one bin over the routers of one level.
type ContentLevel struct {
	Traffic
	Copies int64 // held now
	// Stayed is the time from the warm-up's end to each removal, less that to each insertion.
	// Adding the measured time for each copy that is left makes it the time spent in caches.
	Stayed Sum
}

// Traffic counts the packets of a router, or of many.
type Traffic struct {
	InterestsIn, InterestsOut, DataIn, DataOut int64
	Lookups, Hits                              int64
}

// Merge adds other Traffic.
func (t *Traffic) Merge(other *Traffic) {
	t.InterestsIn += other.InterestsIn
	t.InterestsOut += other.InterestsOut
	t.DataIn += other.DataIn
	t.DataOut += other.DataOut
	t.Lookups += other.Lookups
	t.Hits += other.Hits
}

// Merge adds the counts of another bin, or of the same bin on another shard.
func (c *Content) Merge(other *Content) {
	c.Outcomes.Merge(&other.Outcomes)
	c.ProducerInterests += other.ProducerInterests
	for level := range c.Levels {
		c.Levels[level].Merge(&other.Levels[level].Traffic)
		c.Levels[level].Copies += other.Levels[level].Copies
		c.Levels[level].Stayed.Merge(other.Levels[level].Stayed)
	}
}
