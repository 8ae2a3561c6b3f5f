package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/registry"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/topologies"
)

// caches holds the scenario's cache settings, and those of the routers that overrides select.
type caches struct {
	usual      cacheChoice
	overridden map[int32]cacheChoice
	firstTags  map[tagOwner]caching.Tag
	tagsUsed   caching.Tag
	tagged     []*bound[caching.Placement] // the first use of each placement that has tags
	fromUser   bool                        // some policy is not built in
	unchecked  []ownPolicy
	hosts      hostNeeds
}

// tagOwner has no parameters, so that a policy's routers agree on its tags whatever theirs are.
type tagOwner struct {
	role Role
	name string
}

type cacheChoice struct {
	capacity  *scenario.Capacity // nil leaves it to the topology, then to routers.capacity
	placement *bound[caching.Placement]
	eviction  *bound[caching.Eviction]
	partition *scenario.Partition
	memory    *scenario.Memory
}

type bound[P any] struct {
	caching.Policy[P]
	args    caching.Args
	builtIn bool
	key     string // of the scenario, that chose it
}

func (p *Plan) chooseCaches() (caches, error) {
	routers := &p.Scenario.Routers
	c := caches{overridden: map[int32]cacheChoice{}, firstTags: map[tagOwner]caching.Tag{}}
	var err error
	if c.usual, err = p.bindPolicies(&c, "routers", &routers.Placement, &routers.Eviction); err != nil {
		return c, err
	}
	c.usual.partition, c.usual.memory = routers.Partition, routers.Memory
	for i, override := range routers.Overrides {
		change, err := p.bindPolicies(&c, fmt.Sprintf("routers.overrides.%d", i), override.Placement, override.Eviction)
		if err != nil {
			return c, err
		}
		change.capacity, change.partition, change.memory = override.Capacity, override.Partition, override.Memory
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
		cmp.Or(change.partition, c.partition), cmp.Or(change.memory, c.memory),
	}
}

func (p *Plan) bindPolicies(c *caches, key string, placement, eviction *scenario.Policy) (choice cacheChoice, err error) {
	if placement != nil {
		tagsBefore := c.tagsUsed
		if choice.placement, err = bind(p, c, key, AsPlacement, placement, caching.FindPlacement); err != nil {
			return choice, err
		}
		if c.tagsUsed > tagsBefore {
			c.tagged = append(c.tagged, choice.placement)
		}
	}
	if eviction != nil {
		choice.eviction, err = bind(p, c, key, AsEviction, eviction, caching.FindEviction)
	}
	return choice, err
}

func bind[P any](p *Plan, c *caches, key string, role Role, chosen *scenario.Policy, find func(string) (caching.Policy[P], bool)) (*bound[P], error) {
	key += "." + string(role)
	policy, known := find(chosen.Name)
	if !known {
		return nil, p.Scenario.Errorf(key, "see `ndnemu policies`", "this program has no policy %q", chosen.Name)
	}
	args, err := c.bindArgs(p, key, role, policy.Info, chosen)
	builtIn := registry.BuiltIn(policy.New)
	if !builtIn {
		c.fromUser, policy.New = true, withHookCheck(p, c, ownPolicy{key: key, role: role, info: policy.Info}, policy.New, args)
	}
	return &bound[P]{policy, args, builtIn, key}, err
}

// HasUserPolicies reports whether some placement or eviction of the run is not built in.
func (p *Plan) HasUserPolicies() bool { return p.caches.fromUser }

// bindArgs checks a policy's parameters and gives it its packet tags.
func (c *caches) bindArgs(p *Plan, key string, role Role, info caching.Info, chosen *scenario.Policy) (caching.Args, error) {
	if info.UsesHost {
		if err := c.noteHost(p, key, &info); err != nil {
			return caching.Args{}, err
		}
	}
	owner := tagOwner{role, info.Name}
	if _, given := c.firstTags[owner]; !given && len(info.Tags) > 0 {
		c.firstTags[owner] = c.tagsUsed
		c.tagsUsed += caching.Tag(len(info.Tags))
	}
	args, err := info.Bind(chosen.Params, c.firstTags[owner])
	if err != nil {
		return args, p.Scenario.Errorf(key, "mix fewer placements in one run", "%v", err)
	}
	return args, nil
}

// detached makes a placement that runs on no router, to see what else it is.
func (p *Plan) detached(placement *bound[caching.Placement]) caching.Placement {
	return placement.New(p.detachedSite(0, 1, &placement.Info), placement.args)
}

func (p *Plan) findGuides() {
	for _, placement := range p.caches.tagged {
		if guide, guides := p.detached(placement).(caching.Guide); guides {
			p.Guides = append(p.Guides, guide)
		}
	}
}

// Policies names the placement and the eviction of a router of the graph, and gives the placement's
// parameters.
func (p *Plan) Policies(router int32) (placement string, args caching.Args, eviction string) {
	choice := p.caches.of(router)
	return choice.placement.Name, choice.placement.args, choice.eviction.Name
}

// KnownPolicies names the placement and the eviction of a router of the graph, for code that knows what a
// built-in name stands for. A program's own policy may have such a name, and so gets another.
func (p *Plan) KnownPolicies(router int32) (placement, eviction string) {
	choice := p.caches.of(router)
	return choice.placement.knownName(), choice.eviction.knownName()
}

func (b *bound[P]) knownName() string {
	if b.builtIn {
		return b.Name
	}
	return "this program's " + b.Name
}

// Memory is the memory design of a router of the graph, or nil if it takes no time.
func (p *Plan) Memory(router int32) *scenario.Memory {
	if memory := p.caches.of(router).memory; memory != nil && memory.Name != scenario.Instant {
		return memory
	}
	return nil
}

// Capacity is the cache size of a router of the graph, with the extra that its reservations bring.
// It is in packets, or in bytes of payload where CountsBytes says so.
func (p *Plan) Capacity(router int32) int {
	capacity := p.OwnCapacity(router)
	for i, routers := range p.Network.Reservations {
		if _, here := slices.BinarySearch(routers, router); here && capacity > 0 {
			capacity += p.Scenario.Routers.Reservations[i].Extra
		}
	}
	return capacity
}

// OwnCapacity is Capacity without the extra.
func (p *Plan) OwnCapacity(router int32) int { return p.givenCapacity(router).Amount }

// CountsBytes reports whether the capacity of a router of the graph is in bytes of payload.
func (p *Plan) CountsBytes(router int32) bool { return p.givenCapacity(router).InBytes }

// givenCapacity is a share of the budget, else an override's capacity, else the topology's, else the scenario's.
func (p *Plan) givenCapacity(router int32) scenario.Capacity {
	if p.Budget != nil {
		return p.Budget.shareOf(router)
	}
	if capacity := p.caches.of(router).capacity; capacity != nil {
		return *capacity
	}
	if capacity := p.Network.Graph.Routers[router].Capacity; capacity != topologies.Unset {
		return scenario.Capacity{Amount: capacity}
	}
	return p.Scenario.Routers.Capacity
}

// EvictionName names what evicts at the routers without an override, as far as policies declare it.
func (p *Plan) EvictionName() string {
	if p.caches.usual.placement.Evicts {
		return p.caches.usual.placement.Name
	}
	return p.caches.usual.eviction.Name
}
