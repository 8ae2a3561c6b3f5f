package forwarding

import (
	"math/rand/v2"
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

func init() {
	RegisterStrategy(StrategyInfo{Info: caching.Info{
		Name:    "neighbour-search",
		Summary: "try a neighbour's store first if the summary that it sent has the name, and then the best route",
		Source:  "After Fan, Cao, Almeida and Broder, Summary Cache, 2000",
		Params: []caching.Param{
			{Name: "every", Default: "1s", Time: true, Min: 1e-3, Max: 86400, Doc: "time between two summaries"},
			{Name: "size", Default: "256B", Size: true, Min: 1, Max: caching.MaxBody, Doc: "of a summary, which is a Bloom filter"},
		},
		UsesHost: true,
		Counters: []string{"neighbour_tries"},
	}}, func(router *caching.Router, args caching.Args) Strategy {
		s := &neighbourSearch{Router: router, every: args.Time("every"), size: args.Int("size"), heard: map[caching.Face]summary{}}
		s.Host.Listen(func(from caching.Face, m caching.Message) { s.heard[from] = summary{m.Body, s.State.Now()} })
		s.Host.After(s.every, s.announce)
		return s
	})
}

type neighbourSearch struct {
	*caching.Router
	every time.Duration
	size  int
	heard map[caching.Face]summary
}

type summary struct {
	filter []byte
	at     time.Duration
}

// summaryBits are the four bits that stand for a name in a filter of some bytes.
func summaryBits(name caching.Name, bytes int) (bits [4]uint64) {
	hashes := rand.NewPCG(uint64(name), uint64(name))
	for i := range bits {
		bits[i] = hashes.Uint64() % uint64(8*bytes)
	}
	return bits
}

func (s *neighbourSearch) announce() {
	filter, empty := make([]byte, s.size), true
	for name := range s.Host.Stored() {
		for _, bit := range summaryBits(name, s.size) {
			filter[bit/8], empty = filter[bit/8]|1<<(bit%8), false
		}
	}
	for i, all := 0, s.Host.Neighbours(); i < len(all) && !empty; i++ {
		s.Host.Send(all[i].Face, caching.Message{Body: filter})
	}
	s.Host.After(s.every, s.announce)
}

// mayHold forgets a neighbour that has been silent for three periods.
func (s *neighbourSearch) mayHold(face caching.Face, name caching.Name) bool {
	last, heard := s.heard[face]
	if !heard || s.State.Now()-last.at > 3*s.every {
		return false
	}
	for _, bit := range summaryBits(name, len(last.filter)) {
		if last.filter[bit/8]&(1<<(bit%8)) == 0 {
			return false
		}
	}
	return true
}

func (s *neighbourSearch) Choose(interest *Packet, from Face, nextHops, faces []Face) []Face {
	best, tried, towardsRouter := caching.Face(nextHops[0]), caching.NoFace, false
	for _, n := range s.Host.Neighbours() {
		if n.Face == best {
			towardsRouter = true
		} else if tried == caching.NoFace && n.Face != caching.Face(from) && s.mayHold(n.Face, interest.Name) {
			tried = n.Face
		}
	}
	// A retransmission may follow a try that was lost, so it makes none.
	if tried != caching.NoFace && towardsRouter && !interest.Retransmitted && !s.mayHold(best, interest.Name) {
		s.Host.TryNeighbour(tried)
		s.Host.Count("neighbour_tries", 1)
	}
	return append(faces, nextHops[0])
}
