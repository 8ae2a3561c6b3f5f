package plan

import (
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/lattice"
)

// Sites are what a run's routers are followed in over time. A site is one router, or in a large network a pool of
// routers that are close together. They depend on the plan alone, so all nodes find the same.
type Sites struct {
	// Of gives the site of each entity that is a router.
	Of  []int32
	All []Site
	// InUse counts those that are not of spare routers. They come first.
	InUse int

	plan *Plan
}

// Site is a router or a pool.
type Site struct {
	First   int32 // index into the graph's routers
	Routers int
}

// Sites takes time in proportion to the graph. There are at most twice lattice.Cells.
func (p *Plan) Sites() *Sites {
	var inUse, spare []int32
	for number := range int32(len(p.Entities)) {
		switch {
		case p.Entities[number].Kind != RouterKind:
		case p.Spare(number):
			spare = append(spare, number)
		default:
			inUse = append(inUse, number)
		}
	}
	// Spare routers are kept apart, so that a stepped run with no events has the sites of a plain one.
	s := &Sites{Of: make([]int32, len(p.Entities)), plan: p}
	s.add(inUse, len(inUse) > lattice.Cells)
	s.InUse = len(s.All)
	s.add(spare, len(inUse)+len(spare) > lattice.Cells)
	return s
}

// add pools routers by their coordinates. Without those it goes by their numbers, which are close on a route.
func (s *Sites) add(entities []int32, pooled bool) {
	routers, frame := s.plan.Network.Graph.Routers, lattice.Empty
	placed := func(index int32) bool {
		return routers[index].Placed && lattice.Usable(routers[index].X, routers[index].Y)
	}
	if pooled && !slices.ContainsFunc(entities, func(number int32) bool { return !placed(s.plan.Entities[number].Index) }) {
		for index := range int32(len(routers)) {
			if placed(index) {
				frame.Cover(routers[index].X, routers[index].Y)
			}
		}
	}
	siteOfCell := slices.Repeat([]int32{-1}, lattice.Cells)
	for i, number := range entities {
		index, cell := s.plan.Entities[number].Index, i/((len(entities)+lattice.Cells-1)/lattice.Cells)
		if frame.Size() > 0 {
			cell = frame.Cell(routers[index].X, routers[index].Y)
		}
		if siteOfCell[cell] < 0 {
			siteOfCell[cell], s.All = int32(len(s.All)), append(s.All, Site{First: index})
		}
		s.Of[number] = siteOfCell[cell]
		s.All[s.Of[number]].Routers++
	}
}

// Capacities gives a function for the capacity of each site just before a time.
func (s *Sites) Capacities() func(at time.Duration) []int64 {
	p, fixed := s.plan, make([]int64, len(s.All))
	var changing []int
	for number := range p.Entities {
		switch e := &p.Entities[number]; {
		case e.Kind != RouterKind:
		case p.refits.capacity[e.Index] != nil:
			changing = append(changing, number)
		default:
			fixed[s.Of[number]] += int64(p.Capacity(e.Index))
		}
	}
	return func(at time.Duration) []int64 {
		all := slices.Clone(fixed)
		for _, number := range changing {
			all[s.Of[number]] += int64(p.CapacityBefore(p.Entities[number].Index, at))
		}
		return all
	}
}
