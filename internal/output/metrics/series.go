package metrics

import (
	"time"
)

// A run of unknown length starts with short samples and joins them in pairs when there are too many.
const (
	firstInterval = time.Millisecond
	mostSamples   = 400
)

// Series is the course of a run, warm-up included.
type Series struct {
	Interval time.Duration
	// Offset shortens the first sample, so that another begins exactly where the warm-up ends.
	Offset time.Duration
	// Last is the index of the sample that takes all that happens after the end; -1 if there is no end.
	Last int
	// Most is how many samples a series with no end may have.
	Most    int
	Samples []Sample
	// Expiries are the ends of PIT entries that are in no sample yet; see PITEntries.
	Expiries []time.Duration
}

// Sample is one interval. Requests count where they began, the rest where it happened.
type Sample struct {
	Outcomes
	Lookups, Hits, Drops int64
	Growth               int64         // of the number of cached items
	PITGrowth            int64         // of the entries in all PITs
	Nacks                int64         // sent on links
	Received             int64         // bytes of payload that reached clients
	Groups               []GroupSample // by index; see FollowedGroups
}

func newSeries(s Settings) Series {
	if s.SampleEvery == 0 {
		return Series{Interval: firstInterval, Last: -1, Most: mostSamples}
	}
	series := Series{Interval: s.SampleEvery, Last: -1, Most: s.MostSamples}
	if s.Start != Endless {
		series.Offset = (s.SampleEvery - s.Start%s.SampleEvery) % s.SampleEvery
	}
	if s.End != Endless {
		series.Last = int((s.End - 1 + series.Offset) / series.Interval)
		series.Samples = make([]Sample, series.Last+1)
	}
	return series
}

// at gives the sample of a time and the moment at which the next begins. It may move the others.
func (s *Series) at(t time.Duration) (*Sample, time.Duration) {
	index := int((t + s.Offset) / s.Interval)
	if s.Last >= 0 && index >= s.Last {
		return &s.Samples[s.Last], Endless
	}
	for s.Last < 0 && index >= s.Most {
		s.joinPairs()
		index = int((t + s.Offset) / s.Interval)
	}
	s.Samples = grown(s.Samples, index+1)
	return &s.Samples[index], s.Start(index + 1)
}

// Start is when the sample at an index begins.
func (s *Series) Start(index int) time.Duration {
	return max(0, time.Duration(index)*s.Interval-s.Offset)
}

func (s *Series) joinPairs() {
	joined := make([]Sample, (len(s.Samples)+1)/2)
	for i := range s.Samples {
		joined[i/2].merge(&s.Samples[i])
	}
	s.Samples, s.Interval = joined, 2*s.Interval
}

func (s *Series) merge(other *Series) {
	s.Expiries = append(s.Expiries, other.Expiries...)
	for s.Interval < other.Interval {
		s.joinPairs()
	}
	ratio := int(s.Interval / other.Interval)
	for i := range other.Samples {
		s.Samples = grown(s.Samples, i/ratio+1)
		s.Samples[i/ratio].merge(&other.Samples[i])
	}
}

func (s *Sample) merge(other *Sample) {
	s.Merge(&other.Outcomes)
	s.Lookups += other.Lookups
	s.Hits += other.Hits
	s.Drops += other.Drops
	s.Nacks += other.Nacks
	s.Received += other.Received
	s.mergeGroups(other)
	s.Growth += other.Growth
	s.PITGrowth += other.PITGrowth
}
