// Package metrics counts what happens in a run, and declares the metrics of its summary (table.go). Every
// count is an integer, so totals do not depend on how the run was spread over shards or on the order in
// which they are added.
package metrics

import (
	"fmt"
	"math/bits"
	"strconv"
	"time"
)

// Sum adds up durations or bytes in a signed number of 128 bits, where billions of long delays still fit.
type Sum struct{ High, Low uint64 }

// Add adds one duration.
func (s *Sum) Add(d time.Duration) { s.AddInt(int64(d)) }

// AddInt adds one number.
func (s *Sum) AddInt(n int64) { s.Merge(Sum{High: uint64(n >> 63), Low: uint64(n)}) }

// AddTimes adds a duration count times. Neither may be negative.
func (s *Sum) AddTimes(d time.Duration, count int64) {
	high, low := bits.Mul64(uint64(d), uint64(count))
	s.Merge(Sum{high, low})
}

// String writes a sum that is not negative in decimal.
func (s Sum) String() string {
	if s.High == 0 {
		return strconv.FormatUint(s.Low, 10)
	}
	const split = 1e18
	leading, rest := bits.Div64(s.High, s.Low, split)
	return fmt.Sprintf("%d%018d", leading, rest)
}

// Merge adds another Sum.
func (s *Sum) Merge(other Sum) {
	var carry uint64
	s.Low, carry = bits.Add64(s.Low, other.Low, 0)
	s.High += other.High + carry
}

// Subtract takes another Sum away.
func (s *Sum) Subtract(other Sum) {
	var borrow uint64
	s.Low, borrow = bits.Sub64(s.Low, other.Low, 0)
	s.High -= other.High + borrow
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
	return (float64(float64(s.High)*(1<<64)) + float64(s.Low)) / float64(divisor)
}

// grown lengthens a slice with zeros to at least n items.
func grown[T any](items []T, n int) []T {
	if n <= len(items) {
		return items
	}
	return append(items, make([]T, n-len(items))...)
}
