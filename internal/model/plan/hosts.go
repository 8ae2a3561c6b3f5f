package plan

import (
	"iter"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/sealed"
)

// Role is what a policy does on its router.
type Role string

// The roles.
const (
	AsPlacement Role = "placement"
	AsEviction  Role = "eviction"
	AsStrategy  Role = "strategy"
)

// Hosts serves the policies of one router that have UsesHost.
type Hosts interface {
	NewHost(role Role, info *caching.Info) caching.Host
	// RunWithoutCache hands over the placement of a router that has no store.
	RunWithoutCache(placement caching.Placement)
}

// hostNeeds is what the policies with UsesHost need of a run.
type hostNeeds struct {
	key, policy string // the first of them, and the scenario's key that chose it
	tag         caching.Tag
	counters    []string
}

// Hosted reports whether some policy or strategy of the run has UsesHost. All routers then take part.
func (p *Plan) Hosted() bool { return p.caches.hosts.key != "" }

// HostedPolicy names the first such policy, and the key that chose it.
func (p *Plan) HostedPolicy() (name, key string) { return p.caches.hosts.policy, p.caches.hosts.key }

// HostTag is the packet field that marks fetches and tries of a neighbour's store, in a Hosted run.
func (p *Plan) HostTag() caching.Tag { return p.caches.hosts.tag }

// Counters names those that the run's policies declare, in order.
func (p *Plan) Counters() []string {
	return slices.Compact(slices.Sorted(slices.Values(p.caches.hosts.counters)))
}

// noteHost takes in a policy that has UsesHost.
func (c *caches) noteHost(p *Plan, key string, info *caching.Info) error {
	switch s := p.Scenario; {
	case s.Served:
		return s.Errorf(key, "choose another", "%s acts on its own, which it cannot do among real applications", info.Name)
	case s.Steppable && s.Endless():
		return s.Errorf(key, "give the scenario a duration", "%s acts on its own, so a stepped run needs to know its end", info.Name)
	case c.hosts.key != "":
	case p.Entities != nil:
		return s.Errorf(key, "let some router start with it", "%s acts on its own, which a stepped run must know from its start", info.Name)
	case c.tagsUsed >= caching.MaxTags:
		return s.Errorf(key, "mix fewer placements in one run", "%s needs one packet tag for its Host, and all %d are taken", info.Name, caching.MaxTags)
	default:
		c.hosts.key, c.hosts.policy, c.hosts.tag = key, info.Name, c.tagsUsed
		c.tagsUsed++
	}
	c.hosts.counters = slices.Concat(c.hosts.counters, info.Counters)
	return nil
}

// HasContent reports whether a name is in the catalogue of a prefix that clients ask under. A trace has no
// catalogue, so there any number is.
func (p *Plan) HasContent(name caching.Name) bool {
	client := p.catalogues()[name.Prefix()]
	switch {
	case client == nil || name.Private() || name.Chunked() != (client.Files != nil):
		return false
	case client.Spec.Trace != nil:
		return true
	}
	return name.Content()-1 < client.Contents && (client.Files == nil || name.Chunk() < client.Files.Chunks(name))
}

// clientsByPrefix picks the client that can ask for most under each prefix.
func (p *Plan) clientsByPrefix() map[caching.Prefix]*Client {
	widest := map[caching.Prefix]*Client{}
	for i := range p.Clients {
		client := &p.Clients[i]
		if known := widest[client.Prefix]; known == nil || client.Spec.Trace != nil || known.Spec.Trace == nil && client.Contents > known.Contents {
			widest[client.Prefix] = client
		}
	}
	return widest
}

// hosted gives a policy that has UsesHost a site of its own.
func hosted(site *caching.Router, hosts Hosts, role Role, info *caching.Info) *caching.Router {
	if !info.UsesHost {
		return site
	}
	own := *site
	if own.Host = (noHost{declared: true}); hosts != nil {
		own.Host = hosts.NewHost(role, info)
	}
	return &own
}

// noHost is the Host of a policy that declared none, and then panics. For a policy that is made only to be looked
// at, it does nothing, but has neighbours, since a constructor may count on them.
type noHost struct {
	sealed.Seal
	declared   bool
	neighbours []caching.Neighbour
}

type undeclaredHost string

func (h noHost) use() {
	if !h.declared {
		panic(undeclaredHost("a policy that calls its Router.Host must set UsesHost in its Info"))
	}
}

func (h noHost) Faces() int                                 { h.use(); return len(h.neighbours) }
func (h noHost) Neighbours() []caching.Neighbour            { h.use(); return h.neighbours }
func (h noHost) Link(caching.Face) caching.Link             { h.use(); return caching.Link{} }
func (h noHost) Arrival() caching.Arrival                   { h.use(); return caching.Arrival{Face: caching.NoFace} }
func (h noHost) Stored() iter.Seq[caching.Name]             { h.use(); return func(func(caching.Name) bool) {} }
func (h noHost) Copy(caching.Name) (caching.Copy, bool)     { h.use(); return caching.Copy{}, false }
func (h noHost) After(time.Duration, func())                { h.use() }
func (h noHost) Send(caching.Face, caching.Message)         { h.use() }
func (h noHost) Listen(func(caching.Face, caching.Message)) { h.use() }
func (h noHost) Fetch(caching.Name)                         { h.use() }
func (h noHost) FetchFrom(caching.Face, caching.Name)       { h.use() }
func (h noHost) Drop(caching.Name)                          { h.use() }
func (h noHost) TryNeighbour(caching.Face)                  { h.use() }
func (h noHost) Count(string, int)                          { h.use() }
