package actors

import "github.com/ndnemu/ndnemu/internal/base/ram"

// slab holds what an entity has in progress. Timers refer to an item by its position, which is used again
// once the item is removed.
type slab[T any] struct {
	items []T
	spare []int32
}

// add gives the position of an item with stale contents.
func (s *slab[T]) add() int32 {
	last := len(s.spare) - 1
	if last < 0 {
		var item T
		s.items = ram.Append(s.items, item)
		return int32(len(s.items) - 1)
	}
	position := s.spare[last]
	s.spare = s.spare[:last]
	return position
}

func (s *slab[T]) remove(position int32) { s.spare = append(s.spare, position) }
