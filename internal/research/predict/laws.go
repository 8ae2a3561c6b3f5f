package predict

import "math"

// demand is some chunks that one area of a store may keep, and that are equally popular.
type demand struct {
	chunks float64
	rate   float64 // of requests for each
	// fileChunks of them belong to one file, and a miss takes roundTrip seconds. Only doubts use these.
	fileChunks, roundTrip float64
}

func always(float64) float64 { return 1 }

// load adds up the chunks that are asked for at all, and the requests for them.
func load(demands []demand) (chunks, requests float64) {
	for _, d := range demands {
		if d.rate > 0 {
			chunks, requests = chunks+d.chunks, requests+d.chunks*d.rate
		}
	}
	return chunks, requests
}

// littlesLaw gives the hit ratio of a chunk by its rate, from equations 3.4 and 3.5: each
// file holds a share of the area equal to its share of the
// requests, or all of its chunks if that is less. The equations would still have misses in an area that
// holds everything, which is put right here.
func littlesLaw(capacity int, demands []demand) func(float64) float64 {
	chunks, requests := load(demands)
	if chunks <= float64(capacity) {
		return always
	}
	return func(rate float64) float64 { return min(1, float64(capacity)*rate/requests) }
}

// chesLaw has a chunk hit if it was asked for within the keeping time.
func chesLaw(time float64) func(float64) float64 {
	if math.IsInf(time, 1) {
		return always
	}
	return func(rate float64) float64 { return -math.Expm1(-rate * time) }
}

// keepingTime is Che's characteristic time T, for which an LRU area keeps a chunk that nobody asks for: the
// chunks asked for within T fill it. Their number is concave in T, so Newton's method rises to T from below.
func keepingTime(capacity int, demands []demand) float64 {
	if capacity == 0 {
		return 0
	}
	chunks, requests := load(demands)
	if chunks <= float64(capacity) {
		return math.Inf(1)
	}
	const mostSteps, precision = 1000, 1e-10
	time := float64(capacity) / requests
	for range mostSteps {
		var held, slope float64
		for _, d := range demands {
			absent := math.Expm1(-d.rate * time)
			held, slope = held-d.chunks*absent, slope+d.chunks*d.rate*(1+absent)
		}
		short := float64(capacity) - held
		if short <= precision*float64(capacity) || math.IsInf(time+short/slope, 0) {
			break
		}
		time += short / slope
	}
	return time
}
