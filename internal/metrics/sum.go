// Package metrics counts what happens in a run. Everything is an integer, so totals do not depend on
// how the run was spread over shards or on the order in which they are added.
package metrics

import (
	"math/bits"
	"time"
)

// Sum adds up durations in 128 bits, where billions of long delays still fit.
type Sum struct{ High, Low uint64 }

// Add adds one duration.
func (s *Sum) Add(d time.Duration) { s.Merge(Sum{Low: uint64(d)}) }

// Merge adds another Sum.
func (s *Sum) Merge(other Sum) {
	var carry uint64
	s.Low, carry = bits.Add64(s.Low, other.Low, 0)
	s.High += other.High + carry
}

// MeanMillis is the mean of count durations in milliseconds, and 0 for none.
func (s Sum) MeanMillis(count int64) float64 {
	if count == 0 {
		return 0
	}
	whole, remainder := bits.Div64(s.High, s.Low, uint64(count))
	return (float64(whole) + float64(remainder)/float64(count)) / 1e6
}

// Per is the sum in nanoseconds over some divisor, and 0 if that is 0.
func (s Sum) Per(divisor int64) float64 {
	if divisor == 0 {
		return 0
	}
	return (float64(s.High)*(1<<64) + float64(s.Low)) / float64(divisor)
}

// grown lengthens a slice with zeros to at least n items.
func grown[T any](items []T, n int) []T {
	if n <= len(items) {
		return items
	}
	return append(items, make([]T, n-len(items))...)
}
