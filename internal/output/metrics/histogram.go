package metrics

import (
	"math"
	"math/bits"
	"time"
)

// precisionBits gives 256 buckets to each doubling, so no bucket is wider than 0.4% of its values.
const precisionBits = 8

// Histogram holds a distribution of durations in bounded memory.
type Histogram struct {
	Buckets []Bucket
	Max     time.Duration
}

// Bucket keeps its sum, so a bucket that only ever saw one value reports it exactly.
type Bucket struct {
	Count int64
	Sum   Sum
}

// bucketOf numbers the buckets in rising order, with 1<<precision of them to each doubling.
func bucketOf(d time.Duration, precision int) int {
	shift := max(0, bits.Len64(uint64(d))-precision-1)
	return shift<<precision + int(d>>shift)
}

// Add counts one duration.
func (h *Histogram) Add(d time.Duration) {
	index := bucketOf(d, precisionBits)
	h.Buckets = grown(h.Buckets, index+1)
	h.Buckets[index].Count++
	h.Buckets[index].Sum.Add(d)
	h.Max = max(h.Max, d)
}

// Merge adds another histogram.
func (h *Histogram) Merge(other *Histogram) {
	h.Buckets = grown(h.Buckets, len(other.Buckets))
	for i, bucket := range other.Buckets {
		h.Buckets[i].Count += bucket.Count
		h.Buckets[i].Sum.Merge(bucket.Sum)
	}
	h.Max = max(h.Max, other.Max)
}

// Total is all the buckets in one.
func (h *Histogram) Total() Bucket {
	var total Bucket
	for _, bucket := range h.Buckets {
		total.Count += bucket.Count
		total.Sum.Merge(bucket.Sum)
	}
	return total
}

// QuantileMillis is the mean of the bucket that holds the quantile's nearest rank, and 0 with no data.
func (h *Histogram) QuantileMillis(quantile float64) float64 {
	rank := int64(math.Ceil(quantile * float64(h.Total().Count)))
	for _, bucket := range h.Buckets {
		if rank -= bucket.Count; rank <= 0 && bucket.Count > 0 {
			return bucket.MeanMillis()
		}
	}
	return 0
}

// MeanMillis is the mean of the bucket's values.
func (b Bucket) MeanMillis() float64 { return b.Sum.MeanMillis(b.Count) }
