package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/registry"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// strategy is a forwarding strategy with its parameters.
type strategy struct {
	forwarding.RegisteredStrategy
	args caching.Args
	key  string // of the scenario, that chose it
}

// otherStrategies are those that overrides and events choose.
type otherStrategies struct {
	all        []*strategy
	overridden map[int32]*strategy // by router of the graph
	// laterAllNextHops gives all routers the next hops that an event's strategy needs: from the start, or in an open
	// plan from that event on.
	laterAllNextHops bool
	fromUser         bool // some strategy of the run, the usual one included, is not built in
}

func (p *Plan) bindStrategy(key string, chosen *scenario.Policy) (s strategy, err error) {
	var known bool
	if s.RegisteredStrategy, known = forwarding.FindStrategy(chosen.Name); !known {
		return s, p.Scenario.Errorf(key, "see `ndnemu policies`", "this program has no strategy %q", chosen.Name)
	}
	builtIn := registry.BuiltIn(s.New)
	if !builtIn && (s.OffPath || s.DirectData || s.KnowsStores) {
		return s, p.Scenario.Errorf(key, "leave them out, and reach other stores with Host.TryNeighbour",
			"%s declares OffPath, DirectData or KnowsStores, which only built-in strategies can use", chosen.Name)
	}
	s.key = key
	s.args, err = p.caches.bindArgs(p, key, AsStrategy, s.Info, chosen)
	if !builtIn {
		p.others.fromUser, s.New = true, withHookCheck(p, &p.caches, ownPolicy{key: key, role: AsStrategy, info: s.Info}, s.New, s.args)
	}
	return s, err
}

func (p *Plan) chooseStrategies() (err error) {
	routers := &p.Scenario.Routers
	if p.strategy, err = p.bindStrategy("routers.strategy", &routers.Strategy); err != nil {
		return err
	}
	if p.strategy.KnowsStores {
		p.NoticeDelay = p.strategy.args.Time(forwarding.NoticeDelay)
	}
	p.others.overridden = map[int32]*strategy{}
	for i, override := range routers.Overrides {
		if override.Strategy == nil {
			continue
		}
		s, err := p.bindOtherStrategy(fmt.Sprintf("routers.overrides.%d.strategy", i), override.Strategy)
		if err != nil {
			return err
		}
		for _, router := range p.Network.Overrides[i] {
			p.others.overridden[router] = s
		}
	}
	if p.strategy.OffPath && routers.Forwarder == scenario.NFD {
		return p.Scenario.Errorf("routers.forwarder", "write simple, or choose another strategy",
			"%s sends an Interest through some routers twice, which NFD's rules take for a loop", p.strategy.Name)
	}
	return nil
}

func (p *Plan) bindOtherStrategy(key string, chosen *scenario.Policy) (*strategy, error) {
	s, err := p.bindStrategy(key, chosen)
	if err == nil && (s.OffPath || p.strategy.OffPath) {
		err = p.Scenario.Errorf(key, "compare separate runs", "an off-path strategy holds for the whole network and the whole run")
	}
	p.others.all = append(p.others.all, &s)
	return &s, err
}

// Strategy describes that of the routers without an override.
func (p *Plan) Strategy() forwarding.StrategyInfo { return p.strategy.StrategyInfo }

// HasUserStrategies reports whether some strategy of the run is not built in.
func (p *Plan) HasUserStrategies() bool { return p.others.fromUser }

// strategyOf is the one that a router of the graph starts with.
func (p *Plan) strategyOf(router int32) *strategy {
	return cmp.Or(p.others.overridden[router], &p.strategy)
}

func (p *Plan) needsEqualNextHops(router int32) bool {
	return p.strategyOf(router).AllNextHops || p.others.laterAllNextHops
}

// SpreadingStrategies gives the name and the scenario's key of each strategy that uses several next hops as a rule.
func (p *Plan) SpreadingStrategies() (names, keys []string) {
	for _, s := range slices.Concat([]*strategy{&p.strategy}, p.others.all) {
		if s.AllNextHops {
			names, keys = append(names, s.Name), append(keys, s.key)
		}
	}
	return names, keys
}

// checkCircles refuses to let Interests run in circles without Nacks. The PIT entries on a circle would wait
// for each other, and hold up every request for their name.
func (p *Plan) checkCircles() error {
	names, keys := p.SpreadingStrategies()
	if len(names) == 0 || !p.Strays {
		return nil
	}
	return p.checkCirclesOf(names[0], keys[0])
}

func (p *Plan) checkCirclesOf(name, key string) error {
	if p.Scenario.Routing.NextHops != scenario.AllNextHops || p.Scenario.Routers.Forwarder == scenario.NFD {
		return nil
	}
	return p.Scenario.Errorf(key, "write `forwarder: nfd` under routers, or `next_hops: shortest` under routing",
		"with all next hops, %s can send an Interest in a circle, and the simple forwarder has no Nacks to clear the PIT entries that it leaves", name)
}
