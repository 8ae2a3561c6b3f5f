package workload

import (
	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/portable"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// Files gives the lengths of one producer prefix's files. It is safe from any goroutine.
type Files struct {
	Spec   *scenario.Files
	key    uint64
	except map[uint64]int
}

// NewFiles fixes the lengths for one run.
func NewFiles(spec *scenario.Files, runSeed uint64, prefix string) *Files {
	f := &Files{Spec: spec, key: seeded.Seed(runSeed, "files", prefix), except: map[uint64]int{}}
	for _, exception := range spec.Except {
		for _, file := range exception.Files {
			f.except[file] = exception.Chunks
		}
	}
	return f
}

// Chunks is the length of the file that a content's name stands for. Without files, it is 1.
func (f *Files) Chunks(name caching.Name) int {
	if f == nil {
		return 1
	}
	if chunks, own := f.except[name.Content()]; own && !name.Private() {
		return chunks
	}
	if f.Spec.Lengths != scenario.Geometric || f.Spec.Chunks == 1 {
		return f.Spec.Chunks
	}
	// The length is a hash of the name, so a catalogue of any size needs no table.
	key := f.key
	if name.Private() {
		key = ^key
	}
	uniform := float64(seeded.Mix(key^seeded.Mix(name.Content()))>>11+1) / (1 << 53)
	return int(min(1+portable.Log(uniform)/portable.Log1p(-1/float64(f.Spec.Chunks)), caching.MaxChunks))
}

// UsualChunks is the mean length of the files that are no exception. Without files, it is 1.
func (f *Files) UsualChunks() float64 {
	if f == nil {
		return 1
	}
	return float64(f.Spec.Chunks)
}

// ChunksIn adds up the lengths of a range of files. Those of a long range are taken at their mean.
func (f *Files) ChunksIn(first, last uint64) (chunks float64) {
	const longRange = 1000
	if f == nil || last-first >= longRange {
		return float64(last-first+1) * f.UsualChunks()
	}
	for file := first; file <= last; file++ {
		chunks += float64(f.Chunks(caching.ContentName(0, file)))
	}
	return chunks
}

// FirstChunk names chunk 0 of the file that a content's name stands for. Adding n gives chunk n.
func FirstChunk(name caching.Name) caching.Name {
	first := caching.ChunkName(name.Prefix(), name.Content()&caching.MaxFile, 0)
	if name.Private() {
		first |= caching.PrivateName(name.Prefix(), 0)
	}
	return first
}

// ChunksInAll adds up the lengths of the files from 1 to a number. Past a million, files of geometric lengths
// are taken at their mean.
func (f *Files) ChunksInAll(files uint64) float64 {
	summed := uint64(0)
	if f.Spec.Lengths == scenario.Geometric {
		summed = min(files, 1_000_000)
	}
	chunks := int64(files-summed) * int64(f.Spec.Chunks)
	for file := uint64(1); file <= summed; file++ {
		chunks += int64(f.Chunks(caching.ContentName(0, file)))
	}
	for file, own := range f.except {
		if file > summed {
			chunks += int64(own - f.Spec.Chunks)
		}
	}
	return float64(chunks)
}
