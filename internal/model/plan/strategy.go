package plan

import (
	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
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
