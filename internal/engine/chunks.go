package engine

import (
	"unsafe"

	"github.com/ndnemu/ndnemu/internal/base/ram"
)

// Buckets keep their events in chunks, so that they need no room to grow into, and the memory that one has
// just left, still in the processor's cache, is the next to be filled.
const (
	chunkEvents = 16
	pageChunks  = 64
)

type chunk [chunkEvents]event

// chunkPool numbers its chunks from 0. It holds no pointers but those to its pages.
type chunkPool struct {
	pages []*[pageChunks]chunk
	next  []int32 // by chunk: the following one of its bucket
	free  []int32
}

func (p *chunkPool) at(number int32) *chunk {
	return &p.pages[uint32(number)/pageChunks][uint32(number)%pageChunks]
}

func (p *chunkPool) take() int32 {
	if last := len(p.free) - 1; last >= 0 {
		number := p.free[last]
		p.free = p.free[:last]
		return number
	}
	if len(p.next)%pageChunks == 0 {
		ram.Expect(int(unsafe.Sizeof(chunk{})) * pageChunks)
		p.pages = append(p.pages, new([pageChunks]chunk))
	}
	p.next = append(p.next, 0)
	return int32(len(p.next) - 1)
}

// tagPool holds the tags of waiting events, at positions from 1.
type tagPool struct {
	all  []tags
	free []int32
}

func (p *tagPool) put(t *tags) int32 {
	last := len(p.free) - 1
	if last < 0 {
		p.all = ram.Append(p.all, *t)
		return int32(len(p.all))
	}
	position := p.free[last]
	p.all[position-1], p.free = *t, p.free[:last]
	return position
}

func (p *tagPool) take(position int32, into *tags) {
	*into, p.free = p.all[position-1], append(p.free, position)
}
