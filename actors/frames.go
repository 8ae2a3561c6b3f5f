package actors

import (
	"slices"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// tally is what a router has no room for, and no measured packet needs.
type tally struct {
	unmeasured  metrics.Activity
	cachedItems int32 // at the end of the measured period
	site        int32 // position in the shard's sites
}

// siteReader reads the state of a shard's routers, site by site. It only looks, so it cannot change a result.
type siteReader struct {
	tallies  []tally // by router of the shard
	sites    []int32 // of the plan: those that have a router here
	position map[int32]int32
}

// enrol gives the slot of a new router's tally.
func (r *siteReader) enrol(site int32) int32 {
	position, known := r.position[site]
	if !known {
		position = int32(len(r.sites))
		r.position[site], r.sites = position, append(r.sites, site)
	}
	r.tallies = append(r.tallies, tally{site: position})
	return int32(len(r.tallies) - 1)
}

func (r *router) tally() *tally { return &r.shard.tallies[r.slot] }

// readSites leaves out the sites at which nothing has happened.
func (s *shard) readSites() []metrics.Reading {
	readings := make([]metrics.Reading, len(s.sites))
	for i := range s.routers {
		r := &s.routers[i]
		if !r.equipped {
			continue
		}
		store, tally := r.tables.Store(), &s.tallies[i]
		reading := &readings[tally.site]
		reading.Site = s.sites[tally.site]
		reading.Merge(tally.unmeasured)
		reading.Merge(metrics.Activity{Interests: r.counts.InterestsIn, Lookups: r.counts.Lookups, Hits: r.counts.Hits})
		if used, capacity := store.Bytes(); capacity > 0 {
			reading.Stored += used
		} else {
			reading.Stored += int64(store.Len())
		}
	}
	return slices.Clone(slices.DeleteFunc(readings, func(r metrics.Reading) bool { return r.Interests == 0 && r.Stored == 0 }))
}

// takeFrames is called before the first thing that can change a router at or after the time of a frame. Frames thus
// need no timer, and are the same however the routers are spread over shards.
func (s *shard) takeFrames() { s.nextFrame = s.recorder.Frames.Take(s.Now, s.readSites()) }
