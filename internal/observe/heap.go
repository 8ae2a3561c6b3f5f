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
	// heapGrowth is by how much the heap must pass its last snapshot to be worth another.
	heapGrowth = 1.1
)

// heapWatch makes a heap profile whose memory in use is that of the fullest moment. One taken only at the
// end would show nothing, because the routers are gone by then.
type heapWatch struct {
	first, fullest *profile.Profile
	fullestBytes   uint64
	quit, done     chan struct{}
}

func watchHeap() (*heapWatch, error) {
	runtime.GC()
	first, err := heapNow()
	if err != nil {
		return nil, err
	}
	w := &heapWatch{first: first, fullest: first, fullestBytes: liveBytes(), quit: make(chan struct{}), done: make(chan struct{})}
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
	if live := liveBytes(); float64(live) > heapGrowth*float64(w.fullestBytes) {
		if now, err := heapNow(); err == nil {
			w.fullest, w.fullestBytes = now, live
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
	w.look()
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

// liveBytes is what the last collection found in use.
func liveBytes() uint64 {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64()
}
