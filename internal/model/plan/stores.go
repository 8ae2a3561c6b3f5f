package plan

import (
	"fmt"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/partition"
)

// divideStores works out the classes and reservations, and checks them against the routers on routes.
func (p *Plan) divideStores() error {
	if p.Classes = p.Scenario.Classes(); p.Classes != nil {
		p.ClassOf = make([]uint8, p.Prefixes.Len())
		for prefix := range p.ClassOf {
			p.ClassOf[prefix] = uint8(max(0, scenario.ClassOf(p.Classes, p.Prefixes.Text(caching.Prefix(prefix)))))
		}
	}
	for _, r := range p.Scenario.Routers.Reservations {
		prefix, _ := p.Prefixes.Find(r.Prefix)
		p.Reservations = append(p.Reservations, &partition.Reservation{Prefix: prefix, Files: slices.Sorted(slices.Values(r.Files)), Capacity: r.Capacity})
	}
	if p.Classes == nil && p.Reservations == nil {
		return nil
	}
	checked := map[*bound[caching.Placement]]bool{}
	for _, entity := range p.Entities {
		if entity.Kind == RouterKind && p.Capacity(entity.Index) > 0 {
			if err := p.checkStore(entity.Index, checked); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *Plan) checkStore(router int32, checked map[*bound[caching.Placement]]bool) error {
	reservations, left := p.reservationsAt(router)
	name, key := p.Network.Graph.Routers[router].Name, "routers.partition"
	if len(reservations) > 0 {
		key = fmt.Sprintf("routers.reservations.%d.capacity", slices.Index(p.Reservations, reservations[len(reservations)-1]))
	} else if p.Partition(router) == nil {
		return nil
	}
	if p.CountsBytes(router) {
		return p.Scenario.Errorf(key, "give that router a capacity in packets", "the store of %q is counted in bytes, and only a store of packets can be divided", name)
	}
	if left < 0 {
		return p.Scenario.Errorf(key, "reserve less, or raise the router's capacity or the reservation's extra",
			"%d slots are reserved at %q, which has %d", p.Capacity(router)-left, name, p.Capacity(router))
	}
	// Each area, and each trial of a split, has an eviction of its own, and all of them would act and count.
	if eviction := p.caches.of(router).eviction; eviction.UsesHost {
		return p.Scenario.Errorf(key, "use another eviction there", "the store of %q cannot be divided, as %s acts on its own", name, eviction.Name)
	}
	if placement := p.caches.of(router).placement; !checked[placement] {
		checked[placement] = true
		if _, evicts := p.detached(placement).(caching.Eviction); evicts {
			return p.Scenario.Errorf(key, "use another placement there", "the store of %q cannot be divided, as %s does its own evicting", name, placement.Name)
		}
	}
	return nil
}

// reservationsAt gives the reservations of a router of the graph, and the room that they leave.
func (p *Plan) reservationsAt(router int32) (reservations []*partition.Reservation, left int) {
	left = p.UsualPackets(router)
	for i, reservation := range p.Reservations {
		if _, here := slices.BinarySearch(p.Network.Reservations[i], router); here {
			reservations, left = append(reservations, reservation), left-reservation.Capacity
		}
	}
	return reservations, left
}

// Partition is that of a router of the graph, or nil if its classes share the store.
func (p *Plan) Partition(router int32) *scenario.Partition {
	if chosen := p.caches.of(router).partition; chosen != nil && chosen.Name != scenario.Shared {
		return chosen
	}
	return nil
}

// StoreLayout is how the store of a caching router of the graph is divided when the run starts.
func (p *Plan) StoreLayout(router int32) partition.Layout {
	reservations, left := p.reservationsAt(router)
	layout := partition.Layout{Sizes: []int{left}, Reservations: reservations}
	if chosen := p.Partition(router); chosen != nil {
		shares := make([]float64, len(p.Classes))
		copy(shares, chosen.Shares)
		layout.ClassOf, layout.Sizes = p.ClassOf, partition.Proportional(left, shares)
	}
	return layout
}

// newEviction makes the scenario's eviction, or for a divided store one that has such for each area.
func (p *Plan) newEviction(entity int32, policy *bound[caching.Eviction], site *caching.Router) caching.Eviction {
	router := p.Entities[entity].Index
	chosen, layout := p.Partition(router), p.StoreLayout(router)
	if chosen == nil && layout.Reservations == nil {
		return policy.New(site, policy.args)
	}
	store := partition.NewStore(layout, func() caching.Eviction { return policy.New(site, policy.args) })
	if chosen == nil || chosen.Name == scenario.Static {
		return store
	}
	how := partition.Learning{
		Split: partition.MinMiss, Verify: true, Epoch: p.epoch(chosen), Epochs: chosen.Epochs, Drift: chosen.Drift, Until: p.Metrics.End,
		Clock: site.State, Rand: seeded.Stream(p.Scenario.Seed, "partition", p.Name(entity)),
	}
	if chosen.Name == scenario.Fair {
		how.Split, how.Verify = partition.Fair, false
	}
	store.Learn(how)
	return store
}

// epoch by default lets the trials, and one epoch of the chosen split, fill the warm-up.
func (p *Plan) epoch(chosen *scenario.Partition) time.Duration {
	warmup, duration := p.ExpectedTime(p.Scenario.Warmup), p.ExpectedTime(p.Scenario.Duration)
	switch parts := time.Duration(chosen.Epochs + 1); {
	case chosen.Epoch != 0:
		return chosen.Epoch
	case warmup != 0:
		return max(1, warmup/parts)
	case duration != 0:
		return max(1, duration/2/parts)
	default:
		return time.Second
	}
}
