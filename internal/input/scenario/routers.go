package scenario

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
)

// Routers holds the settings of every router.
type Routers struct {
	Capacity  Capacity `yaml:"capacity" default:"100"`
	Budget    *Budget  `yaml:"budget,omitempty"` // in place of Capacity
	Placement Policy   `yaml:"placement" default:"lce"`
	Eviction  Policy   `yaml:"eviction" default:"lru"`
	Strategy  Policy   `yaml:"strategy" default:"best-route"`
	// Forwarder is NFD, or else the simple one.
	Forwarder string `yaml:"forwarder,omitempty" oneof:"simple nfd"`
	// PITSize is in entries, and 0 for no limit.
	PITSize int `yaml:"pit_size,omitempty" min:"1" max:"1000000000"`
	// Classes are prefixes as written; Scenario.Classes fills in their default.
	Classes      []string      `yaml:"classes,omitempty"`
	Partition    *Partition    `yaml:"partition,omitempty"`
	Reservations []Reservation `yaml:"reservations,omitempty"`
	Memory       *Memory       `yaml:"memory,omitempty"`
	Overrides    []Override    `yaml:"overrides,omitempty"`
}

// Override changes the settings that it names on some routers. Later ones win.
type Override struct {
	At        Selector   `yaml:"at" example:"[r0, r1]"`
	Capacity  *Capacity  `yaml:"capacity,omitempty"`
	Placement *Policy    `yaml:"placement,omitempty"`
	Eviction  *Policy    `yaml:"eviction,omitempty"`
	Partition *Partition `yaml:"partition,omitempty"`
	Memory    *Memory    `yaml:"memory,omitempty"`
	Strategy  *Policy    `yaml:"strategy,omitempty"`
}

// NFD is the Forwarder that follows NFD's rules.
const NFD = "nfd"

// Policy is a registered policy with a checked value for each of its parameters.
type Policy struct {
	Name   string            `yaml:"name,short" example:"POLICY"`
	Params map[string]string `yaml:",inline"`
}

func (r *Routers) check(c cursor) error {
	return cmp.Or(r.checkBudget(c), checkPolicies(c, &r.Placement, &r.Eviction), r.Strategy.bind(c.child("strategy"), forwarding.Strategies()))
}

func (o *Override) check(c cursor) error {
	if o.Capacity == nil && o.Placement == nil && o.Eviction == nil && o.Partition == nil && o.Memory == nil && o.Strategy == nil {
		return c.errorf("add capacity, placement, eviction, partition, memory or strategy", "the override changes nothing")
	}
	return cmp.Or(checkPolicies(c, o.Placement, o.Eviction), o.Strategy.bind(c.child("strategy"), forwarding.Strategies()))
}

func checkPolicies(c cursor, placement, eviction *Policy) error {
	for _, key := range []string{"placement", "eviction"} {
		if policy := c.child(key); policy.value != nil && policy.value.capitals {
			policy.notef("YAML reads NULL as the default policy; for Icarus's NULL cache write `placement: none`")
		}
	}
	if err := placement.bind(c.child("placement"), caching.Placements()); err != nil {
		return err
	}
	return eviction.bind(c.child("eviction"), caching.Evictions())
}

// bind checks a policy, if there is one, against the registry and fills in its defaults.
func (p *Policy) bind(c cursor, registered []caching.Info) error {
	if p == nil {
		return nil
	}
	names := make([]string, len(registered))
	for i, info := range registered {
		if names[i] = info.Name; info.Name == p.Name {
			return p.bindParams(c, info)
		}
	}
	// Papers write LRU and MAPC.
	if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, p.Name) }); i >= 0 {
		p.Name = names[i]
		return p.bindParams(c, registered[i])
	}
	c.at = c.child("name").at
	return c.errorf(c.valueRemedy(p.Name, names), "unknown policy %s", quote(p.Name))
}

func (p *Policy) bindParams(c cursor, info caching.Info) error {
	names := make([]string, len(info.Params))
	for i, param := range info.Params {
		names[i] = param.Name
	}
	for _, name := range slices.Sorted(maps.Keys(p.Params)) {
		if !slices.Contains(names, name) {
			c.at = c.child(name).at
			return c.errorf(c.keyRemedy(name, names), "%s has no parameter %s", p.Name, quote(name))
		}
	}
	for _, param := range info.Params {
		value, given := p.Params[param.Name]
		if !given {
			value = param.Default
		}
		if !param.List && c.child(param.Name).value.is(list) {
			return c.child(param.Name).refuse(oneValueRemedy)
		}
		checked, err := param.Check(value)
		if err != nil && param.List {
			return c.child(param.Name).errorf(err.Error(), "%s of %s cannot be %s", param.Name, p.Name, quote(value))
		}
		if err != nil {
			return c.child(param.Name).refuse(err.Error())
		}
		p.Params[param.Name] = checked
	}
	return nil
}
