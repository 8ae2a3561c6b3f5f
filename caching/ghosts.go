package caching

import "github.com/ndnemu/ndnemu/internal/base/flat"

// ghosts remembers the names of evicted packets, in order of eviction. The zero value is empty.
type ghosts struct {
	queue
	places  flat.Table[Name, Slot]
	entries pool[ghost]
}

type ghost struct {
	name   Name
	weight int64
}

func (g *ghosts) add(name Name, weight int64) {
	place := g.entries.add(ghost{name, weight})
	*g.places.Add(name) = place
	g.push(place, weight)
}

// addWithin is add for a list that may weigh no more than a limit.
func (g *ghosts) addWithin(limit int64, name Name, weight int64) {
	if weight <= limit {
		g.trim(limit - weight)
		g.add(name, weight)
	}
}

// forget reports whether the name was there.
func (g *ghosts) forget(name Name) bool {
	position := g.places.Find(name)
	if position < 0 {
		return false
	}
	place := *g.places.At(position)
	g.places.DeleteAt(position)
	g.remove(place, g.entries.items[place].weight)
	g.entries.free(place)
	return true
}

// trim forgets the oldest until the rest weigh no more than a limit.
func (g *ghosts) trim(limit int64) {
	for g.weight > max(0, limit) {
		g.forget(g.entries.items[g.oldest()].name)
	}
}

// comeback carries from Admit to Inserted that the newcomer was a ghost. Ghosts are looked up when the Data
// is offered, and not at the miss: other packets pass in between, and the placement may decline it.
type comeback struct {
	name Name
	set  bool
}

func (c *comeback) note(name Name)    { *c = comeback{name, true} }
func (c *comeback) is(name Name) bool { return c.set && c.name == name }

// take answers as is does, and ends the comeback.
func (c *comeback) take(name Name) bool {
	was := c.is(name)
	c.set = false
	return was
}

// pool numbers items as a store numbers its slots, so that a slotList can order them.
type pool[T any] struct {
	items []T
	spare []Slot
}

func (p *pool[T]) add(item T) Slot {
	place := Slot(len(p.items))
	if last := len(p.spare) - 1; last >= 0 {
		place, p.spare = p.spare[last], p.spare[:last]
	}
	p.items = reach(p.items, place)
	p.items[place] = item
	return place
}

func (p *pool[T]) free(place Slot) { p.spare = append(p.spare, place) }
