package scenario

import (
	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/input/units"
)

// LoadServed is Load for a run that real applications attach to. It needs no clients, producers or duration.
func LoadServed(path string, sets []string) (*Study, error) {
	source, err := Open(path)
	if err != nil {
		return nil, err
	}
	source.served = true
	return source.Study(sets)
}

// checkServed comes before the other rules, since it takes the duration away.
func (s *Scenario) checkServed(root cursor) error {
	if !root.served {
		return nil
	}
	if err := s.refuseBesideRealTraffic(root); err != nil {
		return err
	}
	for i := range s.Events {
		if e := &s.Events[i]; e.IsRandom() && e.Until == 0 && s.Duration.Time != 0 {
			e.Until = s.Warmup.Time + s.Duration.Time
			root.child(eventsKey).item(i).notef("it ends with the scenario's duration, at %s; give it `until` for longer", units.FormatDuration(e.Until))
		}
	}
	if s.Warmup.Time != 0 {
		root.child("warmup").notef("results leave out the first %s, real traffic too", s.Warmup)
	}
	// An application may ask for anything from any face, so all of the network is wired, as for stepping.
	s.Served, s.Steppable, s.Duration, s.StoppedAt = true, true, Length{}, 0
	return nil
}

func (s *Scenario) refuseBesideRealTraffic(root cursor) error {
	routers := root.child("routers")
	switch strategy, _ := forwarding.FindStrategy(s.Routers.Strategy.Name); {
	case s.Warmup.Requests != 0:
		return root.child("warmup").errorf("write a time", "the requests of real applications cannot be counted out beforehand")
	case strategy.OffPath:
		return routers.child("strategy").errorf("choose an on-path strategy, such as best-route",
			"%s finds a cache by a content's exact name, which a real Interest need not have", strategy.Name)
	case s.Routers.hasPartition() || s.Routers.Classes != nil:
		return routers.errorf("remove partition and classes", "real traffic belongs to no class, so it would have no part of a divided store")
	case s.Routers.Reservations != nil && s.Clients == nil:
		return routers.child("reservations").errorf("remove them", "they are for the files of synthetic clients, and there are none")
	}
	if err := refuseForesight(routers, &s.Routers.Eviction); err != nil {
		return err
	}
	for i, override := range s.Routers.Overrides {
		if err := refuseForesight(routers.child("overrides").item(i), override.Eviction); err != nil {
			return err
		}
	}
	return nil
}

func refuseForesight(parent cursor, eviction *Policy) error {
	if eviction == nil {
		return nil
	}
	if policy, _ := caching.FindEviction(eviction.Name); policy.NeedsFuture {
		return parent.child("eviction").errorf("choose another", "%s needs to know all requests beforehand, and those of real applications are not known", policy.Name)
	}
	return nil
}
