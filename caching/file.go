package caching

import (
	"math/rand/v2"

	"github.com/ndnemu/ndnemu/internal/base/flat"
	"github.com/ndnemu/ndnemu/internal/base/prefetch"
)

func init() {
	RegisterEviction(Info{
		Name:         "file",
		Summary:      "choose a file other than the newcomer's, then evict one of its chunks",
		Source:       "Rezazad's thesis on CCndnS, 2014, section 6.2.4",
		WithoutFiles: "lru",
		Params: []Param{
			{Name: "victim", Default: "lru", Choices: []string{"lru", "random"}, Doc: "how the file is chosen"},
			{Name: "chunk", Default: "droptail", Choices: []string{"droptail", "random"},
				Doc: "whether the file's last stored chunk goes, or any"},
		},
	}, newFileEviction)
}

// fileEviction numbers the files that it holds. Content of one packet is a file to the order, but needs no
// heap, and no place in the index since no newcomer can belong to it.
type fileEviction struct {
	order    Eviction // an ordinary one whose slots are the numbers of files
	rand     *rand.Rand
	droptail bool
	held     int    // files
	fileOf   []Slot // by slot
	only     []Slot // by file: the slot of content of one packet, or Vacant
	spare    []Slot // numbers to use again

	index  flat.Table[Name, Slot]
	heaps  [][]Slot      // by file, with the last chunk on top under droptail
	chunks []storedChunk // by slot

	// Room for order and spare, which saves two trips to memory.
	recency    lru
	firstSpare [2]Slot
}

type storedChunk struct {
	name     Name
	position int32 // in its file's heap
}

func newFileEviction(router *Router, args Args) Eviction {
	f := &fileEviction{
		rand: router.Rand, droptail: args.Text("chunk") == "droptail",
		fileOf: newSlotTable[Slot](router.Capacity), only: newSlotTable[Slot](router.Capacity),
	}
	if f.order, f.spare = &f.recency, f.firstSpare[:0]; args.Text("victim") == "random" {
		f.order = newRandom(router)
	}
	return f
}

func (f *fileEviction) Admit(newcomer Name, full bool) Slot {
	if !full {
		return Vacant
	}
	// Taking from the newcomer's own file would leave the very gap that droptail is there to avoid.
	own, file := f.index.Find(newcomer.File()), f.order.Admit(newcomer, true)
	if own >= 0 && *f.index.At(own) == file {
		if f.held > 1 {
			f.order.Removed(file)
			other := f.order.Admit(newcomer, true)
			f.order.Inserted(file, newcomer)
			file = other
		} else if f.droptail && newcomer > f.chunks[f.heaps[file][0]].name {
			return Refuse
		}
	}
	slots := f.only[file:][:1]
	if slots[0] == Vacant {
		slots = f.heaps[file]
	}
	if f.droptail {
		return slots[0]
	}
	return slots[f.rand.IntN(len(slots))]
}

func (f *fileEviction) Inserted(slot Slot, name Name) {
	if f.fileOf = reach(f.fileOf, slot); !name.Chunked() {
		f.fileOf[slot] = f.addFile(name, slot)
		return
	}
	file, added := f.index.Put(name.File())
	if added {
		*file = f.addFile(name, Vacant)
	} else {
		f.order.Hit(*file)
	}
	f.chunks, f.heaps = reach(f.chunks, slot), reach(f.heaps, *file)
	f.fileOf[slot], f.chunks[slot].name = *file, name
	f.heaps[*file] = append(f.heaps[*file], slot)
	f.settle(f.heaps[*file], len(f.heaps[*file])-1, slot)
}

func (f *fileEviction) addFile(name Name, only Slot) Slot {
	file := Slot(len(f.only))
	if last := len(f.spare) - 1; last >= 0 {
		file, f.spare = f.spare[last], f.spare[:last]
	}
	f.only = reach(f.only, file)
	f.only[file] = only
	f.order.Inserted(file, name)
	f.held++
	return file
}

func (f *fileEviction) Hit(slot Slot) { f.order.Hit(f.fileOf[slot]) }

func (f *fileEviction) Removed(slot Slot) {
	file := f.fileOf[slot]
	if f.only[file] == Vacant {
		heap := f.heaps[file]
		last := heap[len(heap)-1]
		if f.heaps[file] = heap[:len(heap)-1]; last != slot {
			f.settle(f.heaps[file], int(f.chunks[slot].position), last)
		}
		if len(heap) > 1 {
			return
		}
		f.index.Delete(f.chunks[slot].name.File())
	}
	f.order.Removed(file)
	f.spare = append(f.spare, file)
	f.held--
}

// foresee expects content of one packet, whose number as a file is usually that of its slot.
func (f *fileEviction) foresee(l *prefetch.List, newcomer Name, full bool) Slot {
	file := Vacant
	if full {
		file = f.recency.foresee(l, newcomer, full)
	}
	fetchAt(l, f.only, file)
	fetchAt(l, f.fileOf, file)
	return file
}

// settle fills a hole in a file's heap with slot. The names of one file compare as their chunks do.
func (f *fileEviction) settle(heap []Slot, hole int, slot Slot) {
	name := f.chunks[slot].name
	fill := func(with Slot) { heap[hole], f.chunks[with].position = with, int32(hole) }
	for parent := (hole - 1) / 2; f.droptail && hole > 0 && f.chunks[heap[parent]].name < name; parent = (hole - 1) / 2 {
		fill(heap[parent])
		hole = parent
	}
	for child := 2*hole + 1; f.droptail && child < len(heap); child = 2*hole + 1 {
		if child+1 < len(heap) && f.chunks[heap[child+1]].name > f.chunks[heap[child]].name {
			child++
		}
		if f.chunks[heap[child]].name < name {
			break
		}
		fill(heap[child])
		hole = child
	}
	fill(slot)
}
