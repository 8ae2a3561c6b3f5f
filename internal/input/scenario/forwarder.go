package scenario

import "github.com/ndnemu/ndnemu/forwarding"

// strategyThatNeedsNFD names one that could send Interests in a circle. It names none if some run has chosen its
// forwarder, or cannot have NFD's.
func (s *Study) strategyThatNeedsNFD() (name string) {
	for _, run := range s.Runs {
		for _, strategy := range run.Scenario.strategies() {
			if strategy.OffPath || run.Scenario.Routers.Forwarder != "" {
				return ""
			}
			if strategy.AllNextHops && run.Scenario.Routing.NextHops == AllNextHops {
				name = strategy.Name
			}
		}
	}
	return name
}

// strategies are those that some router may have at some time.
func (s *Scenario) strategies() (infos []forwarding.StrategyInfo) {
	add := func(chosen *Policy) {
		if chosen != nil {
			strategy, _ := forwarding.FindStrategy(chosen.Name)
			infos = append(infos, strategy.StrategyInfo)
		}
	}
	add(&s.Routers.Strategy)
	for _, override := range s.Routers.Overrides {
		add(override.Strategy)
	}
	for _, event := range s.Events {
		if event.Set != nil {
			add(event.Set.Strategy)
		}
	}
	return infos
}
