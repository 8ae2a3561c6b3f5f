package graphfile

import (
	"hash/maphash"
	"strings"
)

// census counts routers and records of links without keeping them, so that a file past the limits
// is refused before it has filled the memory.
type census struct {
	seed           maphash.Seed
	fingerprints   []uint32 // open addressing; 0 is free
	routers, links int
	standIn        Router
}

// takeCensus runs a reader dry, if the file is long enough to hold too many routers.
func takeCensus(file sourceFile, read func(*fileReader)) error {
	statements := max(strings.Count(file.Content, "\n"), strings.Count(file.Content, "{"), strings.Count(file.Content, ";")/2)
	if statements < MaxRouters/2 && strings.Count(file.Content, "node") <= MaxRouters {
		return nil
	}
	r := newFileReader(file)
	r.census = &census{seed: maphash.MakeSeed(), fingerprints: make([]uint32, 2*MaxRouters)}
	read(r)
	return r.err
}

// count may take two routers for one, which is safe: the reading proper counts again.
func (c *census) count(id string) {
	hash := maphash.String(c.seed, id)
	fingerprint := uint32(hash>>32) | 1
	for slot := int(uint32(hash) % (2 * MaxRouters)); c.fingerprints[slot] != fingerprint; slot = (slot + 1) % (2 * MaxRouters) {
		if c.fingerprints[slot] == 0 {
			c.fingerprints[slot] = fingerprint
			c.routers++
			return
		}
	}
}
