package caching

import (
	"math/rand/v2"

	"github.com/ndnemu/ndnemu/internal/base/flat"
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

type fileEviction struct {
	// order is an ordinary eviction whose slots are positions in files.
	order    Eviction
	rand     *rand.Rand
	droptail bool
	index    flat.Table[Name, Slot]
	files    [][]Slot // each a heap with the last chunk on top, under droptail
	spare    []Slot
	chunks   []storedChunk // by slot
}

type storedChunk struct {
	name     Name
	file     Slot
	position int32 // in its file's heap
}

func newFileEviction(router *Router, args Args) Eviction {
	f := &fileEviction{order: &lru{}, rand: router.Rand, droptail: args.Text("chunk") == "droptail"}
	if args.Text("victim") == "random" {
		f.order = &random{rand: router.Rand}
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
		if f.index.Len() > 1 {
			f.order.Removed(file)
			other := f.order.Admit(newcomer, true)
			f.order.Inserted(file, newcomer)
			file = other
		} else if f.droptail && newcomer > f.chunks[f.files[file][0]].name {
			return Refuse
		}
	}
	if f.droptail {
		return f.files[file][0]
	}
	return f.files[file][f.rand.IntN(len(f.files[file]))]
}

func (f *fileEviction) Inserted(slot Slot, name Name) {
	file, added := f.index.Put(name.File())
	if added {
		*file = f.takeSpare()
		f.order.Inserted(*file, name)
	} else {
		f.order.Hit(*file)
	}
	f.chunks = reach(f.chunks, slot)
	f.chunks[slot] = storedChunk{name: name, file: *file}
	f.files[*file] = append(f.files[*file], slot)
	f.settle(f.files[*file], len(f.files[*file])-1, slot)
}

func (f *fileEviction) takeSpare() Slot {
	last := len(f.spare) - 1
	if last < 0 {
		f.files = append(f.files, nil)
		return Slot(len(f.files) - 1)
	}
	file := f.spare[last]
	f.spare = f.spare[:last]
	return file
}

func (f *fileEviction) Hit(slot Slot) { f.order.Hit(f.chunks[slot].file) }

func (f *fileEviction) Removed(slot Slot) {
	chunk := f.chunks[slot]
	heap := f.files[chunk.file]
	last := heap[len(heap)-1]
	heap = heap[:len(heap)-1]
	f.files[chunk.file] = heap
	if last != slot {
		f.settle(heap, int(chunk.position), last)
	} else if len(heap) == 0 {
		f.order.Removed(chunk.file)
		f.index.Delete(chunk.name.File())
		f.spare = append(f.spare, chunk.file)
	}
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
