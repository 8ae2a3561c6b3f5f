package plan

import (
	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// strategy is the run's forwarding strategy with its parameters.
type strategy struct {
	forwarding.RegisteredStrategy
	args caching.Args
}

func (p *Plan) chooseStrategy() (s strategy, err error) {
	var known bool
	if s.RegisteredStrategy, known = forwarding.FindStrategy(p.Scenario.Routers.Strategy.Name); !known {
		return s, p.Scenario.Errorf("routers.strategy", "see `ndnemu policies`", "this program has no strategy %q", p.Scenario.Routers.Strategy.Name)
	}
	if s.args, err = p.caches.bindArgs(p, "routers.strategy", s.Info, &p.Scenario.Routers.Strategy); err == nil && s.KnowsStores {
		p.NoticeDelay = s.args.Time(forwarding.NoticeDelay)
	}
	return s, err
}

// Strategy describes the run's.
func (p *Plan) Strategy() forwarding.StrategyInfo { return p.strategy.StrategyInfo }

// bindLaterStrategy is for one that an event sets. Routers have the next hops that it needs from the start.
func (p *Plan) bindLaterStrategy(key string, chosen *scenario.Policy) (s *strategy, err error) {
	s = new(strategy)
	var known bool
	if s.RegisteredStrategy, known = forwarding.FindStrategy(chosen.Name); !known {
		return nil, p.Scenario.Errorf(key, "see `ndnemu policies`", "this program has no strategy %q", chosen.Name)
	}
	if s.OffPath || p.strategy.OffPath {
		return nil, p.Scenario.Errorf(key, "compare separate runs", "an off-path strategy holds for the whole network and the whole run")
	}
	p.strategy.AllNextHops = p.strategy.AllNextHops || s.AllNextHops
	s.args, err = p.caches.bindArgs(p, key, s.Info, chosen)
	return s, err
}
