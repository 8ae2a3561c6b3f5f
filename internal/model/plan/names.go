package plan

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/network"
)

// mostStored bounds the packets that one event stores.
const mostStored = 1_000_000

// storeLists are the contents that an event names.
type storeLists struct{ stored, dropped []caching.Name }

func (p *Plan) storeListsOf(e *network.Event) (lists storeLists, err error) {
	if lists.stored, err = p.contentsOf(e.Item, "store", e.Store); err == nil && !slices.Equal(e.Drop, []string{string(scenario.All)}) {
		lists.dropped, err = p.contentsOf(e.Item, "drop", e.Drop)
	}
	return lists, err
}

func (p *Plan) contentsOf(item int, action string, texts []string) (contents []caching.Name, err error) {
	if texts == nil {
		return nil, nil
	}
	finder, key := p.newNameFinder(texts), func(i int) string { return fmt.Sprintf("events.%d.%s.%d", item, action, i) }
	for i, text := range texts {
		names, remedy := finder.find(text)
		if names == nil {
			return nil, p.Scenario.Errorf(key(i), remedy, "no client can ask for %.200q", text)
		}
		if contents = append(contents, names...); len(contents) > mostStored {
			return nil, p.Scenario.Errorf(key(i), action+" fewer", "the event passes the limit of %d packets", mostStored)
		}
	}
	return contents, nil
}

// nameFinder reads names as the request log writes them: a client's prefix, and then a content's number or a
// trace's name.
type nameFinder struct {
	*Plan
	clients map[string]*Client        // one for each prefix
	traced  map[int]map[string]uint64 // by group of clients
	texts   []string
}

func (p *Plan) newNameFinder(texts []string) *nameFinder {
	f := &nameFinder{p, map[string]*Client{}, map[int]map[string]uint64{}, texts}
	for i := range p.Clients {
		if client := &p.Clients[i]; client.Member == 0 {
			f.clients[client.Spec.Prefix] = client
		}
	}
	return f
}

func under(prefix, text string) string {
	return strings.TrimPrefix(strings.TrimPrefix(text, prefix), "/")
}

// find gives one name, or all chunks of a file, or else what to write instead.
func (f *nameFinder) find(text string) (names []caching.Name, remedy string) {
	if len(f.Clients) == 0 {
		return nil, "add a client that asks for it"
	}
	remedy = fmt.Sprintf("write a client's prefix and then a content, such as %s/1", strings.TrimSuffix(f.Clients[0].Spec.Prefix, "/"))
	if !strings.HasPrefix(text, "/") {
		return nil, remedy
	}
	for prefix := range scenario.Ancestors(text) {
		client := f.clients[prefix]
		switch {
		case client == nil:
		case client.Spec.Trace == nil:
			return numbered(client, under(prefix, text))
		default:
			for _, label := range []string{under(prefix, text), "/" + under(prefix, text)} {
				if content, known := f.inTrace(client)[label]; known {
					return []caching.Name{caching.ContentName(client.Prefix, content)}, ""
				}
			}
			remedy = "write the prefix and then a name that the trace has"
		}
	}
	return nil, remedy
}

func (f *nameFinder) inTrace(client *Client) map[string]uint64 {
	if f.traced[client.Group] == nil {
		var labels []string
		for _, text := range f.texts {
			labels = append(labels, under(client.Spec.Prefix, text), "/"+under(client.Spec.Prefix, text))
		}
		f.traced[client.Group] = f.Inputs.Traces[client.Group].Contents(labels)
	}
	return f.traced[client.Group]
}

func numbered(client *Client, text string) (names []caching.Name, remedy string) {
	number, chunk, hasChunk := strings.Cut(text, "/")
	content, err := strconv.ParseUint(number, 10, 64)
	last := client.Contents
	if client.Spec.HasShotNoise() {
		last = caching.MaxContent
	}
	if err != nil || content < 1 || content > last || hasChunk && client.Files == nil {
		return nil, fmt.Sprintf("write a number from 1 to %d after %s", last, client.Spec.Prefix)
	}
	if client.Files == nil {
		return []caching.Name{caching.ContentName(client.Prefix, content)}, ""
	}
	chunks := client.Files.Chunks(caching.ChunkName(client.Prefix, content, 0))
	for i := range chunks {
		if !hasChunk || chunk == strconv.Itoa(i) {
			names = append(names, caching.ChunkName(client.Prefix, content, i))
		}
	}
	return names, fmt.Sprintf("write a chunk from 0 to %d, or none for the whole file", chunks-1)
}

// Data is the packet that a producer would answer a name with.
func (p *Plan) Data(name caching.Name) forwarding.Packet {
	data := forwarding.Packet{IsData: true, Size: p.Payload(name) + uint32(p.Scenario.Packets.DataOverhead)}
	if data.Name = name; p.Rules.Periods != nil {
		data.Freshness = p.Freshness(p.ProducersOf(name.Prefix())[0])
	}
	return data
}
