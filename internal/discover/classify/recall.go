package classify

import "math"

// recall is what lay behind the first cache, which hides all others for as long as it has a name.
//
// Under lce with LRU or FIFO every cache holds an unbroken run of the newest names, whatever its size
// and its cross traffic. Asked for newest first, names then never come from nearer than the one
// before. Under probcache-weight the caches behind the first have gaps, so they often do.
type recall struct {
	held    int // by the first cache, before its first miss
	misses  int // of the first cache
	nearer  int // misses that were served from nearer than the miss before
	between int // misses that another cache served
	returns int // to the first cache after a miss: it does not evict by age
	blurred bool
}

// enoughMisses is how many answers from behind the first cache a recall needs.
const enoughMisses = 20

func readRecall(seen Observations, l *levels) (r recall) {
	producer, jitter, firstCache := l.floors[l.top()], 0.0, l.floors[0]
	if l.signal == Delays {
		jitter = 4 * l.jitter()
		for _, sample := range seen.Rounds {
			if l.of(sample) == 0 {
				firstCache = max(firstCache, float64(sample.Delay))
			}
		}
		r.blurred = jitter > (producer-firstCache)/2
	}
	before := 0.0
	for _, sample := range seen.Recall {
		distance := min(l.signal.of(sample), producer)
		switch {
		case distance > firstCache+jitter/2:
			r.misses++
			if distance < before-jitter {
				r.nearer++
			}
			if distance < producer-jitter {
				r.between++
			}
			before = distance
		case r.misses == 0:
			r.held++
		case distance <= firstCache:
			r.returns++
		}
	}
	return r
}

// weightShare is the posterior of probcache-weight against lce.
func (r recall) weightShare() float64 {
	if r.returns > 1 {
		return 0.5
	}
	// These are chances for each miss. Far into a recall all caches have lost the names, so only the
	// first misses count against probcache-weight, and none if the caches hold next to nothing.
	const underWeight, underLCE, mostTelling = 0.15, 0.004, 30
	logOdds := float64(r.nearer) * math.Log(underWeight/underLCE)
	if !r.blurred {
		telling := max(0, min(r.misses, mostTelling, 3*r.held)-r.nearer)
		logOdds += float64(telling) * math.Log((1-underWeight)/(1-underLCE))
	}
	return 1 / (1 + math.Exp(-logOdds))
}
