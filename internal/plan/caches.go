package plan

import (
	"cmp"
	"fmt"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/scenario"
	"github.com/ndnemu/ndnemu/internal/seeded"
	"github.com/ndnemu/ndnemu/topologies"
)

// caches holds the scenario's cache settings, and those of the routers that overrides select.
type caches struct {
	usual      cacheChoice
	overridden map[int32]cacheChoice
	firstTags  map[string]caching.Tag // by placement, so that its routers agree whatever their parameters
	tagsUsed   caching.Tag
}

type cacheChoice struct {
	capacity  *int // nil leaves it to the topology, then to routers.capacity
	placement *bound[caching.Placement]
	eviction  *bound[caching.Eviction]
}

type bound[P any] struct {
	caching.Policy[P]
	args caching.Args
}

func (p *Plan) chooseCaches() (caches, error) {
	routers := &p.Scenario.Routers
	c := caches{overridden: map[int32]cacheChoice{}, firstTags: map[string]caching.Tag{}}
	var err error
	if c.usual, err = p.bindPolicies(&c, "routers", &routers.Placement, &routers.Eviction); err != nil {
		return c, err
	}
	for i, override := range routers.Overrides {
		change, err := p.bindPolicies(&c, fmt.Sprintf("routers.overrides.%d", i), override.Placement, override.Eviction)
		if err != nil {
			return c, err
		}
		change.capacity = override.Capacity
		for _, router := range p.Network.Overrides[i] {
			c.overridden[router] = c.of(router).with(change)
		}
	}
	return c, nil
}

func (c *caches) of(router int32) cacheChoice {
	if choice, overridden := c.overridden[router]; overridden {
		return choice
	}
	return c.usual
}

func (c cacheChoice) with(change cacheChoice) cacheChoice {
	return cacheChoice{
		cmp.Or(change.capacity, c.capacity), cmp.Or(change.placement, c.placement), cmp.Or(change.eviction, c.eviction),
	}
}

func (p *Plan) bindPolicies(c *caches, key string, placement, eviction *scenario.Policy) (choice cacheChoice, err error) {
	if placement != nil {
		if choice.placement, err = bind(p, c, key+".placement", placement, caching.FindPlacement); err != nil {
			return choice, err
		}
	}
	if eviction != nil {
		choice.eviction, err = bind(p, c, key+".eviction", eviction, caching.FindEviction)
	}
	return choice, err
}

func bind[P any](p *Plan, c *caches, key string, chosen *scenario.Policy, find func(string) (caching.Policy[P], bool)) (*bound[P], error) {
	policy, known := find(chosen.Name)
	if !known {
		return nil, p.Scenario.Errorf(key, "see `ndnemu policies`", "this program has no policy %q", chosen.Name)
	}
	if _, given := c.firstTags[policy.Name]; !given && len(policy.Tags) > 0 {
		c.firstTags[policy.Name] = c.tagsUsed
		c.tagsUsed += caching.Tag(len(policy.Tags))
	}
	args, err := policy.Bind(chosen.Params, c.firstTags[policy.Name])
	if err != nil {
		return nil, p.Scenario.Errorf(key, "mix fewer placements in one run", "%v", err)
	}
	return &bound[P]{policy, args}, nil
}

// Capacity is the cache size of a router of the graph: an override's, else the topology's, else the
// scenario's.
func (p *Plan) Capacity(router int32) int {
	if capacity := p.caches.of(router).capacity; capacity != nil {
		return *capacity
	}
	if capacity := p.Network.Graph.Routers[router].Capacity; capacity != topologies.Unset {
		return capacity
	}
	return p.Scenario.Routers.Capacity
}

// Equip makes the tables and policies of a router entity, in place, since its policies point to it.
func (p *Plan) Equip(entity int32, router *forwarding.Router) {
	*router = forwarding.NewRouter(entity, p.Prefixes)
	for _, route := range p.Entities[entity].Routes {
		router.AddRoute(route.Prefix, route.NextHops...)
	}
	index := p.Entities[entity].Index
	capacity, choice := p.Capacity(index), p.caches.of(index)
	if capacity == 0 {
		return
	}
	site := &caching.Router{
		Index: int(index), Capacity: capacity, Network: p.facts, State: router,
		Rand: seeded.Stream(p.Scenario.Seed, "policy", p.Name(entity)),
	}
	placement := choice.placement.New(site, choice.placement.args)
	eviction, own := placement.(caching.Eviction)
	if !own {
		eviction = choice.eviction.New(site, choice.eviction.args)
	}
	router.SetCache(capacity, placement, eviction)
}
