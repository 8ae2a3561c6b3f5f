package actors

import "github.com/ndnemu/ndnemu/forwarding"

// firstNumberedTimer and the faces below it are timers, each for the item at one position of a numbered.
const firstNumberedTimer forwarding.Face = -16

func numberedTimer(position int32) forwarding.Face {
	return firstNumberedTimer - forwarding.Face(position)
}

// numbered holds what an entity has in progress, at positions that are used again.
type numbered[T any] struct {
	items []T
	spare []int32
}

// add gives the position of an item with stale contents.
func (n *numbered[T]) add() int32 {
	last := len(n.spare) - 1
	if last < 0 {
		var item T
		n.items = append(n.items, item)
		return int32(len(n.items) - 1)
	}
	position := n.spare[last]
	n.spare = n.spare[:last]
	return position
}

func (n *numbered[T]) remove(position int32) { n.spare = append(n.spare, position) }
