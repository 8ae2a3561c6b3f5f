package metrics

import (
	"time"
)

// Downloads counts the downloads of files that began in the measured time.
type Downloads struct {
	Times  Histogram // of those that got every chunk
	Failed int64
}

func (d *Downloads) merge(other *Downloads) {
	d.Times.Merge(&other.Times)
	d.Failed += other.Failed
}

// Add counts a download that has ended.
func (d *Downloads) Add(took time.Duration, failed bool) {
	if failed {
		d.Failed++
	} else {
		d.Times.Add(took)
	}
}

// Detail is what a router counts besides, in a run with files, traffic classes, a memory model or stores of bytes.
type Detail struct {
	Entity int32
	// Skips are the Interests that passed the store unsearched; SkipErrors those whose Data it held.
	Skips, SkipErrors int64
	CachedBytes       int64 // at the end
	Classes           []Class
	Learnt            Learnt
	Memory            *Memory // nil if the router takes no time
}

// Class holds the counts of one traffic class at one router.
type Class struct {
	Lookups, Hits     int64
	Size, CachedItems int64 // at the end; Size is Shared if the store is not partitioned
}

// Shared is the Size of a class that has no partition of its own.
const Shared = -1

// Learnt is what a store that chooses its own split has tried and found.
type Learnt struct {
	Epochs []Epoch
	Curves []Curve // by class, from the last fit; nil before the first
	Fits   int     // how often the trials ended in a choice
}

// Epoch is one period with a fixed split.
type Epoch struct {
	Start   time.Duration
	Trial   bool
	Classes []Class
}

// Curve is the miss ratio of a class by its size, as docs/chunks.md defines it. Strain is at its final size.
type Curve struct{ MStar, MB, PStar, PC, Strain float64 }

// The memories of a router.
const (
	IndexMemory = iota
	StoreMemory
	PITMemory
	FIBMemory
	Memories
)

// Memory holds the times of one router.
type Memory struct {
	Latency    Durations // of the Interests that it sent on
	StoreDelay Durations // of those that it answered
	Queues     [Memories]Queue
}

// Queue covers the accesses that came to one memory in the measured time.
type Queue struct {
	Waits Durations
	Work  Sum
}

// Durations sums up some durations.
type Durations struct {
	Bucket
	Max time.Duration
}

// Add counts one duration.
func (d *Durations) Add(duration time.Duration) {
	d.Count++
	d.Sum.Add(duration)
	d.Max = max(d.Max, duration)
}

// Merge adds other Durations.
func (d *Durations) Merge(other Durations) {
	d.Count += other.Count
	d.Sum.Merge(other.Sum)
	d.Max = max(d.Max, other.Max)
}
