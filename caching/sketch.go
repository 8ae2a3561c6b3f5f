package caching

import "github.com/ndnemu/ndnemu/internal/base/seeded"

// sketch estimates how often names were seen lately. It is TinyLFU's counting Bloom filter: a name has a few
// counters of four bits, the least of which is its estimate, and all are halved after each sample.
type sketch struct {
	words           []uint64 // a power of two of them
	packets         int      // the most that the store has held
	samplePerPacket int
	added           int
}

const (
	countersPerName  = 4
	countersPerWord  = 16
	countersPerAdded = 4 // in a sample
	fullCounter      = 15
)

func newSketch(samplePerPacket int) sketch {
	s := sketch{words: make([]uint64, 32), samplePerPacket: samplePerPacket}
	s.serve(1)
	return s
}

// serve grows the sketch with its store. A second copy of the counters leaves every estimate as it was.
func (s *sketch) serve(packets int) {
	s.packets = max(s.packets, packets)
	for len(s.words)*countersPerWord < s.packets*s.samplePerPacket*countersPerAdded {
		s.words = append(s.words, s.words...)
	}
}

func (s *sketch) counter(hash uint64, which int) (word *uint64, shift uint64) {
	at := hash + uint64(which)*(hash>>32|1)
	return &s.words[at/countersPerWord&uint64(len(s.words)-1)], at % countersPerWord * 4
}

func (s *sketch) of(name Name) uint64 {
	least, hash := uint64(fullCounter), seeded.Mix(uint64(name))
	for which := range countersPerName {
		word, shift := s.counter(hash, which)
		least = min(least, *word>>shift&fullCounter)
	}
	return least
}

// add raises only those of a name's counters that are at its estimate, since the others are too high already.
func (s *sketch) add(name Name) {
	least, hash := s.of(name), seeded.Mix(uint64(name))
	for which := range countersPerName {
		if word, shift := s.counter(hash, which); least < fullCounter && *word>>shift&fullCounter == least {
			*word += 1 << shift
		}
	}
	if s.added++; s.added < s.packets*s.samplePerPacket {
		return
	}
	s.added = 0
	for i := range s.words {
		s.words[i] = s.words[i] >> 1 & 0x7777_7777_7777_7777
	}
}
