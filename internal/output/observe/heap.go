package observe

import (
	"bytes"
	"runtime"
	"runtime/metrics"
	"runtime/pprof"
	"slices"
	"strings"
	"time"

	"github.com/google/pprof/profile"
)

const (
	heapPoll = 100 * time.Millisecond
	// heapGrowth is by how much the heap must pass its record to be worth a look, which costs a collection.
	heapGrowth = 1.25
)

// heapWatch makes a heap profile whose memory in use is that of the fullest moment. One taken only at the
// end would show nothing, because the routers are gone by then.
type heapWatch struct {
	first, fullest *profile.Profile
	record         heapSize
	quit, done     chan struct{}
}

func watchHeap() (*heapWatch, error) {
	runtime.GC()
	first, err := heapNow()
	if err != nil {
		return nil, err
	}
	w := &heapWatch{first: first, fullest: first, record: readHeapSize(), quit: make(chan struct{}), done: make(chan struct{})}
	go func() {
		defer close(w.done)
		ticker := time.NewTicker(heapPoll)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				w.look()
			case <-w.quit:
				return
			}
		}
	}()
	return w, nil
}

func (w *heapWatch) look() {
	size := readHeapSize()
	if size.live < heapGrowth*w.record.live && size.withGarbage < heapGrowth*w.record.withGarbage {
		return
	}
	w.record.withGarbage = max(w.record.withGarbage, size.withGarbage)
	// Without this the profile would be up to two collections old.
	runtime.GC()
	if live := readHeapSize().live; live > w.record.live {
		if now, err := heapNow(); err == nil {
			w.fullest, w.record.live = now, live
		}
	}
}

func (w *heapWatch) halt() {
	close(w.quit)
	<-w.done
}

// finish gives the allocations since the watch began, with the memory in use at its fullest.
func (w *heapWatch) finish() (*profile.Profile, error) {
	w.halt()
	w.look()
	runtime.GC()
	last, err := heapNow()
	if err != nil {
		return nil, err
	}
	all, err := profile.Merge([]*profile.Profile{weighted(last, 1, 0), weighted(w.first, -1, 0), weighted(w.fullest, 0, 1)})
	if err != nil {
		return nil, err
	}
	// The values are rounded estimates, so a difference may fall just below zero.
	for _, sample := range all.Sample {
		for i, value := range sample.Value {
			sample.Value[i] = max(0, value)
		}
	}
	all.Sample = slices.DeleteFunc(all.Sample, func(s *profile.Sample) bool { return slices.Max(s.Value) == 0 })
	return all, nil
}

func weighted(p *profile.Profile, allocated, inUse int64) *profile.Profile {
	p = p.Copy()
	for i, kind := range p.SampleType {
		weight := allocated
		if strings.HasPrefix(kind.Type, "inuse_") {
			weight = inUse
		}
		for _, sample := range p.Sample {
			sample.Value[i] *= weight
		}
	}
	return p
}

func heapNow() (*profile.Profile, error) {
	var out bytes.Buffer
	if err := pprof.WriteHeapProfile(&out); err != nil {
		return nil, err
	}
	return profile.Parse(&out)
}

// heapSize is in bytes: what the last collection found in use, and all objects now.
type heapSize struct{ live, withGarbage float64 }

func readHeapSize() heapSize {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(samples)
	return heapSize{float64(samples[0].Value.Uint64()), float64(samples[1].Value.Uint64())}
}
