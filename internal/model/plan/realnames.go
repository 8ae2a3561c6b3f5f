package plan

import (
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/workload"
	"github.com/ndnemu/ndnemu/internal/real/ndn"
)

// catalogue is the synthetic contents under one prefix.
type catalogue struct {
	prefix   caching.Prefix
	producer *scenario.Producer
	files    *workload.Files
}

// Synthetic is a real name that a synthetic producer answers.
type Synthetic struct {
	// Content is what the name stands for, if it is Listed. Otherwise it only decides the route and the size.
	Content caching.Name
	Listed  bool
	// Depth counts the components of the producer's prefix.
	Depth int
}

// Synthetic finds the producer of a real name. Names are listed as the request log writes them, such as /video/1 or,
// for a chunk, /video/1/0.
func (s *Served) Synthetic(name ndn.Name) (found Synthetic, isSynthetic bool) {
	const longestPrefix = 1000
	under, text, rest := s.catalogue["/"], "", []string(nil)
	for c := range name.Components() {
		// No prefix or number has a NUL, so it stands for all that text cannot hold.
		part := "\x00"
		if c.Type == ndn.Generic && len(c.Value) > 0 && !strings.Contains(string(c.Value), "/") {
			part = string(c.Value)
		}
		if rest = append(rest, part); len(text) > longestPrefix {
			break
		}
		if text += "/" + part; s.catalogue[text] != nil {
			under, rest = s.catalogue[text], rest[:0]
		}
	}
	if under == nil {
		return found, false
	}
	found.Depth = ndn.NameOf(under.producer.Prefix).Len()
	if found.Content, found.Listed = under.find(rest); !found.Listed {
		found.Content = caching.PrivateName(under.prefix, seeded.Seed(0, string(name)))
	}
	return found, true
}

func (c *catalogue) find(parts []string) (name caching.Name, listed bool) {
	var numbers []uint64
	for _, part := range parts {
		number, err := strconv.ParseUint(part, 10, 64)
		if numbers = append(numbers, number); err != nil || strconv.FormatUint(number, 10) != part {
			return 0, false
		}
	}
	switch {
	case len(numbers) == 0 || numbers[0] < 1 || numbers[0] > c.producer.Contents:
		return 0, false
	case c.files == nil:
		return caching.ContentName(c.prefix, numbers[0]), len(numbers) == 1
	case len(numbers) != 2 || numbers[1] >= uint64(c.files.Chunks(caching.ChunkName(c.prefix, numbers[0], 0))):
		return 0, false
	}
	return caching.ChunkName(c.prefix, numbers[0], int(numbers[1])), true
}
