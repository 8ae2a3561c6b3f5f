package metrics

import (
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

// PITsChanged takes what a census has counted since the last call. Expiries come late, and those after the
// last packet must not make the series longer.
func (r *Recorder) PITsChanged(now time.Duration, census *forwarding.Census) {
	// Nearly every packet comes here, so the usual case is small enough to be inlined.
	if now < min(r.sampleEnd, r.Period.End) && len(census.Expired) == 0 {
		r.sample.PITGrowth += int64(census.Change)
		census.Change = 0
	} else {
		r.takeCensus(now, census)
	}
}

func (r *Recorder) takeCensus(now time.Duration, census *forwarding.Census) {
	change := int64(census.Change)
	if census.Change = 0; now >= r.Period.End {
		r.setExpiriesAside(census)
		return
	}
	r.sampleAt(now).PITGrowth += change
	for _, at := range census.Expired {
		sample, _ := r.Series.at(at)
		sample.PITGrowth--
	}
	census.Expired = census.Expired[:0]
}

func (r *Recorder) setExpiriesAside(census *forwarding.Census) {
	for _, at := range census.Expired {
		if at < r.Period.End {
			r.Series.Expiries = append(r.Series.Expiries, at)
		}
	}
	census.Expired = census.Expired[:0]
}

// PITsEnded takes the rest of a census, once all entries are gone.
func (r *Recorder) PITsEnded(census *forwarding.Census) {
	r.setExpiriesAside(census)
	r.Add(PITPeak, int64(census.Peak))
}

// PITEntries gives the entries in all PITs at the end of each sample.
func (s *Series) PITEntries() []int64 {
	entries := make([]int64, len(s.Samples))
	for _, at := range s.Expiries {
		if index := int((at + s.Offset) / s.Interval); index < len(entries) {
			entries[index]--
		}
	}
	var before int64
	for i := range entries {
		entries[i] += before + s.Samples[i].PITGrowth
		before = entries[i]
	}
	return entries
}
