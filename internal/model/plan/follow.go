package plan

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/model/workload"
	"github.com/ndnemu/ndnemu/internal/output/steps"
)

// Named gives the packets that a name stands for, written as in the request log: a content, a chunk, or a whole file.
// It gives none if no client could ask for it. A trace and a catalogue under one prefix may both have the name.
func (p *Plan) Named(text string) (named steps.Followed) {
	for i := range p.Clients {
		client := &p.Clients[i]
		rest, under := strings.CutPrefix(text, client.namesStart())
		// The members of a group differ only in the producers that they reach.
		if !under || client.Member > 0 && client.Contents == p.Clients[i-1].Contents {
			continue
		}
		for _, names := range p.namedUnder(client, rest) {
			if !slices.Contains(named, names) {
				named = append(named, names)
			}
		}
	}
	return named
}

func (c *Client) namesStart() string { return strings.TrimSuffix(c.Spec.Prefix, "/") + "/" }

func (p *Plan) namedUnder(client *Client, text string) (named steps.Followed) {
	for _, content := range p.contentsNamed(client, text) {
		first := content
		if client.Files != nil {
			first = workload.FirstChunk(content)
		}
		named = append(named, steps.Range{First: first, Last: first + caching.Name(client.Files.Chunks(content)-1)})
	}
	if cut := strings.LastIndex(text, "/"); cut >= 0 && client.Files != nil {
		chunk, err := strconv.ParseUint(text[cut+1:], 10, 32)
		for _, content := range p.contentsNamed(client, text[:cut]) {
			if name := workload.FirstChunk(content) + caching.Name(chunk); err == nil && chunk < uint64(client.Files.Chunks(content)) {
				named = append(named, steps.Range{First: name, Last: name})
			}
		}
	}
	return named
}

func (p *Plan) contentsNamed(client *Client, text string) (contents []caching.Name) {
	spec := client.Spec
	serial, private := strings.CutPrefix(text, "private/")
	number, err := strconv.ParseUint(serial, 10, 64)
	switch {
	case err != nil || number < 1 || number > caching.MaxContent:
	case private && spec.PrivateShare+spec.UnansweredShare > 0 && (client.Files == nil || number <= caching.MaxFile):
		contents = append(contents, caching.PrivateName(client.Prefix, number))
	case !private && spec.Trace == nil && (number <= client.Contents || spec.HasShotNoise()):
		contents = append(contents, caching.ContentName(client.Prefix, number))
	}
	if spec.Trace != nil {
		// The request log leaves out a label's first slash.
		labels := []string{"/" + text}
		if !strings.HasPrefix(text, "/") {
			labels = append(labels, text)
		}
		traced := p.Inputs.Traces[client.Group].Contents(labels)
		for _, label := range labels {
			if content, known := traced[label]; known {
				contents = append(contents, caching.ContentName(client.Prefix, content))
			}
		}
	}
	return contents
}

// NameLike gives a name that exists, under the same prefix as a text if there is one, and a client that can ask for it.
// The client is nil if none asks for anything.
func (p *Plan) NameLike(text string) (example caching.Name, asker *Client) {
	longest := -1
	for i := range p.Clients {
		client, shared := &p.Clients[i], 0
		if strings.HasPrefix(text+"/", client.namesStart()) {
			shared = len(client.namesStart())
		}
		if shared <= longest {
			continue
		}
		name, asks := caching.ContentName(client.Prefix, 1), true
		if client.Spec.Trace != nil || client.Spec.HasShotNoise() {
			_, name, asks = p.NewWorkload(int32(i)).Next(0)
		}
		if asks {
			example, asker, longest = name, client, shared
		}
	}
	return example, asker
}
