package scenario

import (
	"fmt"
	"iter"
	"maps"
	"strings"

	"github.com/ndnemu/ndnemu/caching"
)

// Ancestors visits a normalised prefix and then each shorter one that matches it, down to "/".
func Ancestors(prefix string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest := prefix; yield(rest) && len(rest) > 1; {
			rest = rest[:max(1, strings.LastIndexByte(rest, '/'))]
		}
	}
}

// ProducerFor is the first producer group of the longest prefix that matches a client's prefix in
// whole components. It is never nil for a client of the scenario.
func (s *Scenario) ProducerFor(prefix string) *Producer {
	for ancestor := range Ancestors(prefix) {
		for i := range s.Producers {
			if s.Producers[i].Prefix == ancestor {
				return &s.Producers[i]
			}
		}
	}
	return nil
}

// normalisePrefix turns video/hd/ and ndn:/video/hd into /video/hd.
func normalisePrefix(c cursor, prefix *string) error {
	const longest = 1000
	if len(*prefix) > longest {
		return c.child("prefix").refuse(fmt.Sprintf("keep it within %d bytes", longest))
	}
	*prefix = normalPrefix(*prefix)
	return nil
}

func normalPrefix(prefix string) string {
	var components []string
	for component := range strings.SplitSeq(strings.TrimPrefix(prefix, "ndn:"), "/") {
		if component = strings.TrimSpace(component); component != "" {
			components = append(components, component)
		}
	}
	return "/" + strings.Join(components, "/")
}

func (s *Scenario) checkProducers(root cursor) error {
	contents := map[string]uint64{}
	for i := range s.Producers {
		p, c := &s.Producers[i], root.child("producers").item(i)
		if err := normalisePrefix(c, &p.Prefix); err != nil {
			return err
		}
		known := contents[p.Prefix]
		if known != 0 && p.Contents != 0 && known != p.Contents {
			return c.child("contents").refuse(fmt.Sprintf("write %d, as for the earlier producer of %s, or leave it out", known, quote(p.Prefix)))
		}
		if contents[p.Prefix] = max(known, p.Contents); len(contents) > caching.MaxPrefixes {
			return tooManyPrefixes(c)
		}
	}
	for i := range s.Producers {
		s.Producers[i].Contents = contents[s.Producers[i].Prefix]
	}
	return nil
}

func tooManyPrefixes(c cursor) error {
	return c.errorf("use fewer prefixes", "the scenario passes the limit of %d prefixes", caching.MaxPrefixes)
}

func (s *Scenario) checkClients(root cursor) error {
	prefixes := map[string]bool{}
	for _, p := range s.Producers {
		prefixes[p.Prefix] = true
	}
	served := maps.Clone(prefixes)
	for i := range s.Clients {
		client, c := &s.Clients[i], root.child("clients").item(i)
		if len(s.Producers) == 0 {
			return c.errorf("add a producer, or remove the clients", "synthetic clients cannot fetch from real applications, and there is no synthetic producer")
		}
		if client.Prefix == "" {
			if len(served) > 1 {
				return c.missing("prefix", s.Producers[0].Prefix, ", and producers serve several")
			}
			client.Prefix = s.Producers[0].Prefix
		}
		if err := normalisePrefix(c, &client.Prefix); err != nil {
			return err
		}
		if prefixes[client.Prefix] = true; len(prefixes) > caching.MaxPrefixes {
			return tooManyPrefixes(c)
		}
		producer := s.ProducerFor(client.Prefix)
		if producer == nil {
			remedy := "add a producer for it, or " + NameRemedy(client.Prefix, s.producerPrefixes)
			return c.child("prefix").errorf(remedy, "no producer serves %s", quote(client.Prefix))
		}
		if client.Popularity != nil && producer.Contents == 0 {
			return c.errorf("add for example `contents: 10000` to that producer", "a popularity needs the number of contents of the producer of %s", quote(producer.Prefix))
		}
	}
	return nil
}

func (s *Scenario) producerPrefixes(yield func(string) bool) {
	for i := range s.Producers {
		if !yield(s.Producers[i].Prefix) {
			return
		}
	}
}
