package caching

import (
	"fmt"
	"maps"
	"regexp"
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
	// UsesHost lets the policy call Router.Host. All routers of the topology then take part in the run from its start,
	// and the Host takes one of the run's packet tags.
	UsesHost bool
	// RunsWithoutCache also puts a placement with UsesHost on the routers that have no cache. There its Capacity is 0,
	// only OnInterest and Keep are called, and Keep's answer is ignored.
	RunsWithoutCache bool
	// Counters names what a policy with UsesHost counts, in small letters, digits and _. Each is summed over all routers
	// and policies, and is the metric counters_NAME.
	Counters []string
}

// Policy is a registered Placement or Eviction. New is called once for each caching router. For a program's own
// policy it is also called once before the run, to check the hooks of what it returns.
type Policy[P any] struct {
	Info
	New func(router *Router, args Args) P
}

// Bind checks parameter values, fills in defaults, and gives the policy's tags the packet fields from
// firstTag on.
func (i Info) Bind(values map[string]string, firstTag Tag) (Args, error) {
	if err := i.checkHostNeeds(); err != nil {
		return Args{}, err
	}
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

var counterName = regexp.MustCompile(`^[a-z][a-z0-9_]{0,39}$`)

func (i Info) checkHostNeeds() error {
	if !i.UsesHost && (i.RunsWithoutCache || len(i.Counters) > 0) {
		return fmt.Errorf("%s needs UsesHost, as it has Counters or RunsWithoutCache", i.Name)
	}
	for _, name := range i.Counters {
		if !counterName.MatchString(name) {
			return fmt.Errorf("%s cannot have a counter %q: write up to 40 small letters, digits and _, a letter first", i.Name, name)
		}
	}
	return nil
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
