package caching

import (
	"math"

	"github.com/ndnemu/ndnemu/internal/base/flat"
)

// metacache ranks names by climb, and reads a name's popularity off its position.
type metacache struct {
	positions flat.Table[Name, int32]
	places    []metaPlace
	size      int
	alpha     float64
}

type metaPlace struct {
	name       Name
	popularity int
}

// fullPopularity stands for 1. Whole numbers let a router take off a sum exactly what it added.
const fullPopularity = 1 << 40

// request moves a name up one place, or gives it the last, and answers its popularity there.
func (m *metacache) request(name Name) int {
	if found := m.positions.Find(name); found >= 0 {
		position := m.positions.At(found)
		if *position > 0 {
			overtaken := m.places[*position-1].name
			*m.positions.At(m.positions.Find(overtaken)) = *position
			m.places[*position].name = overtaken
			*position--
			m.places[*position].name = name
		}
		return m.places[*position].popularity
	}
	if len(m.places) < m.size {
		popularity := math.Round(fullPopularity / math.Pow(float64(len(m.places)+1), m.alpha))
		m.places = append(m.places, metaPlace{popularity: int(popularity)})
	} else {
		m.positions.Delete(m.places[m.size-1].name)
	}
	last := len(m.places) - 1
	position, _ := m.positions.Put(name)
	*position, m.places[last].name = int32(last), name
	return m.places[last].popularity
}

// popularity is that of a name that was requested. One that has dropped out did so from the last place.
func (m *metacache) popularity(name Name) int {
	if found := m.positions.Find(name); found >= 0 {
		return m.places[*m.positions.At(found)].popularity
	}
	return m.places[len(m.places)-1].popularity
}
