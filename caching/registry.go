package caching

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ndnemu/ndnemu/internal/base/registry"
)

// Info describes a policy to users and to the scenario reader.
type Info struct {
	Name    string
	Summary string // the rule, in one line
	Source  string // the paper that defines it
	Params  []Param
	// Tags names the packet fields that a placement needs.
	Tags []string
	// MaxRouters, if not 0, refuses larger topologies before a run starts.
	MaxRouters int
	// Evicts says that a placement is also an Eviction, so that users hear that theirs is not used.
	Evicts bool
	// WithoutFiles names the policy that this one comes down to when no content is a file of chunks.
	WithoutFiles string
	// NeedsFuture has an eviction refused wherever Router.Future cannot be known beforehand.
	NeedsFuture bool
}

// Policy is a registered Placement or Eviction. New is called once for each caching router.
type Policy[P any] struct {
	Info
	New func(router *Router, args Args) P
}

// Bind checks parameter values, fills in defaults, and gives the policy's tags the packet fields from
// firstTag on.
func (i Info) Bind(values map[string]string, firstTag Tag) (Args, error) {
	args := Args{values: map[string]string{}, tags: map[string]Tag{}}
	for _, param := range i.Params {
		value, given := values[param.Name]
		if !given {
			value = param.Default
		}
		checked, err := param.Check(value)
		if err != nil {
			return Args{}, fmt.Errorf("%s: %s cannot be %q: %w", i.Name, param.Name, value, err)
		}
		args.values[param.Name] = checked
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if _, declared := args.values[name]; !declared {
			return Args{}, fmt.Errorf("%s has no parameter %q", i.Name, name)
		}
	}
	if int(firstTag)+len(i.Tags) > MaxTags {
		return Args{}, fmt.Errorf("with %s the placements of this run need more than %d packet tags", i.Name, MaxTags)
	}
	for offset, name := range i.Tags {
		args.tags[name] = firstTag + Tag(offset)
	}
	return args, nil
}

var (
	placements registry.Of[Policy[Placement]]
	evictions  registry.Of[Policy[Eviction]]
)

// RegisterPlacement makes a placement known to scenarios. Call it from an init function. It replaces
// a built-in one of its name, and panics if the program has one of that name already or the declaration is wrong.
func RegisterPlacement(info Info, build func(router *Router, args Args) Placement) {
	register(&placements, Policy[Placement]{info, build})
}

// RegisterEviction is RegisterPlacement for evictions.
func RegisterEviction(info Info, build func(router *Router, args Args) Eviction) {
	register(&evictions, Policy[Eviction]{info, build})
}

// FindPlacement looks a placement up by name.
func FindPlacement(name string) (Policy[Placement], bool) { return placements.Find(name) }

// FindEviction looks an eviction up by name.
func FindEviction(name string) (Policy[Eviction], bool) { return evictions.Find(name) }

// Placements lists the placements by name.
func Placements() []Info { return registry.List(&placements, Policy[Placement].info) }

// Evictions lists the evictions by name.
func Evictions() []Info { return registry.List(&evictions, Policy[Eviction].info) }

func (p Policy[P]) info() Info { return p.Info }

func register[P any](known *registry.Of[Policy[P]], policy Policy[P]) {
	if _, err := policy.Bind(nil, 0); err != nil {
		panic("caching: " + err.Error())
	}
	if policy.New == nil || !known.Add(policy.Name, policy, registry.BuiltIn(policy.New)) {
		panic(fmt.Sprintf("caching: policy %q needs a name of its own and a constructor", policy.Name))
	}
}
