package metrics

import (
	"iter"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/flat"
	"github.com/ndnemu/ndnemu/internal/base/prefetch"
)

// Demand counts the requests for each name, one-off content aside. A run's ceilings are worked out from it.
type Demand struct {
	// Dense holds the low content numbers, by prefix and then by number. Sparse holds all other names.
	Dense  [][]Asked
	Sparse []AskedName
	// MostSparse bounds Sparse. Past it nothing is kept, and TooMany is set, whichever shards saw the names.
	MostSparse int
	TooMany    bool
}

// Asked is the measured requests for a name, and in its top bit whether the warm-up asked for it.
type Asked uint32

const askedInWarmup Asked = 1 << 31

// MostAsked is the most measured requests that a run may have for its Demand to be right.
const MostAsked = int64(askedInWarmup - 1)

// Measured counts the measured requests.
func (a Asked) Measured() int64 { return int64(a &^ askedInWarmup) }

// InWarmup reports whether there was a request before the measured ones.
func (a Asked) InWarmup() bool { return a&askedInWarmup != 0 }

func (a *Asked) add(other Asked) { *a = (*a + other&^askedInWarmup) | other&askedInWarmup }

// AskedName is a name with its requests.
type AskedName struct {
	Name  caching.Name
	Asked Asked
}

// All visits every name that has a measured request, in no set order.
func (d *Demand) All() iter.Seq2[caching.Name, Asked] {
	return func(yield func(caching.Name, Asked) bool) {
		for prefix, contents := range d.Dense {
			for content, asked := range contents {
				if asked.Measured() > 0 && !yield(caching.ContentName(caching.Prefix(prefix), uint64(content)), asked) {
					return
				}
			}
		}
		for _, sparse := range d.Sparse {
			if sparse.Asked.Measured() > 0 && !yield(sparse.Name, sparse.Asked) {
				return
			}
		}
	}
}

func (d *Demand) merge(other *Demand) {
	both := demandCounter{Demand: Demand{Dense: grown(d.Dense, len(other.Dense)), MostSparse: max(d.MostSparse, other.MostSparse)}}
	for prefix, contents := range other.Dense {
		both.Dense[prefix] = grown(both.Dense[prefix], len(contents))
		for content, asked := range contents {
			both.Dense[prefix][content].add(asked)
		}
	}
	// Names come in the order of their hashes, which would crowd a table that was still growing.
	both.sparse.Reserve(len(d.Sparse) + len(other.Sparse))
	both.addSparse(d.Sparse)
	if both.addSparse(other.Sparse); d.TooMany || other.TooMany {
		both.giveUp()
	}
	*d = both.finish()
}

// demandCounter is the Demand of one shard while it runs.
type demandCounter struct {
	Demand
	denseEnd uint64 // the first content number that is sparse
	sparse   flat.Table[caching.Name, Asked]
	// waiting names are looked up together, so that their reads of memory overlap.
	waiting [2][]AskedName
}

// The lists of waiting names.
const denseName, sparseName = 0, 1

// mostDense bounds the dense counts of all prefixes together.
const mostDense = 1 << 21

func newDemandCounter(settings Settings) demandCounter {
	if settings.CeilingNames == 0 {
		return demandCounter{Demand: Demand{TooMany: true}}
	}
	prefixes := max(1, settings.Bins.Prefixes)
	return demandCounter{Demand: Demand{Dense: make([][]Asked, prefixes), MostSparse: settings.CeilingNames}, denseEnd: uint64(mostDense / prefixes)}
}

func (c *demandCounter) count(name caching.Name, stage Stage) {
	const batch = 128
	if c.TooMany || name.Private() {
		return
	}
	asked := Asked(1)
	if stage == Warmup {
		asked = askedInWarmup
	}
	// Popular and rare names come in no order, so this choice is written for a conditional move.
	kind := sparseName
	if uint64(name&^caching.ContentName(name.Prefix(), 0)) < c.denseEnd {
		kind = denseName
	}
	if c.waiting[kind] = append(c.waiting[kind], AskedName{name, asked}); len(c.waiting[kind]) == batch {
		c.flush()
	}
}

func (c *demandCounter) flush() {
	dense, sparse := c.waiting[denseName], c.waiting[sparseName]
	c.waiting[denseName], c.waiting[sparseName] = dense[:0], sparse[:0]
	var ahead prefetch.List
	c.foresee(&ahead, prefetch.Tables, sparse)
	for _, named := range dense {
		contents, content := &c.Dense[named.Name.Prefix()], int(named.Name&caching.MaxContent)
		if content >= len(*contents) {
			*contents = grown(*contents, content+1)
		}
		(*contents)[content].add(named.Asked)
	}
	c.foresee(&ahead, prefetch.Entries, sparse)
	c.addSparse(sparse)
}

func (c *demandCounter) foresee(ahead *prefetch.List, step prefetch.Step, names []AskedName) {
	for _, named := range names {
		c.sparse.Prefetch(ahead, step, named.Name, true)
	}
	ahead.Fetch()
}

func (c *demandCounter) addSparse(names []AskedName) {
	for _, named := range names {
		asked, _ := c.sparse.Put(named.Name)
		asked.add(named.Asked)
	}
	if c.sparse.Len() > c.MostSparse {
		c.giveUp()
	}
}

func (c *demandCounter) giveUp() { *c = demandCounter{Demand: Demand{TooMany: true}} }

func (c *demandCounter) finish() Demand {
	c.flush()
	demand := c.Demand
	demand.Sparse = make([]AskedName, 0, c.sparse.Len())
	for name, asked := range c.sparse.All() {
		demand.Sparse = append(demand.Sparse, AskedName{name, *asked})
	}
	return demand
}
