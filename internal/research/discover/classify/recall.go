package classify

import (
	"math"
	"slices"
)

// recall is a probe of the caches behind the first, which hides them for as long as it holds a name.
//
// Under lce with LRU or FIFO every cache holds an unbroken run of the newest names, whatever its size
// and its cross traffic. Asked for newest first, names then never come from nearer than the one
// before. Under probcache-weight the caches behind the first have gaps, so they often do.
type recall struct {
	held    int  // by the first cache, before its first miss
	misses  int  // of the first cache
	nearer  int  // misses that were served from nearer than the miss before
	between int  // misses that another cache served
	returns int  // to the first cache after a miss: it does not evict by age
	queued  bool // the delays of one server vary
	blurred bool // so much that they hide the servers
}

// enoughMisses is how many answers from behind the first cache a recall needs.
const enoughMisses = 20

func readRecall(seen Observations, l *levels) (r recall) {
	producer, jitter, firstCache := l.floors[l.top()], 0.0, l.floors[0]
	longWait := 0.0
	if l.signal == Delays {
		jitter = 4 * l.jitter()
		for _, sample := range seen.Rounds {
			if l.of(sample) == 0 {
				firstCache = max(firstCache, float64(sample.Delay))
			}
		}
		longWait = max(jitter, longWaitIn(seen.Recall, l))
		r.queued, r.blurred = longWait > 0, jitter > (producer-firstCache)/2
	}
	var distances []float64
	for _, sample := range seen.Recall {
		distances = append(distances, min(l.signal.of(sample), producer))
	}
	if l.signal == Delays && quantile(l.fresh, 0.5) == l.fresh[0] {
		dropLoneWaits(distances, firstCache, producer)
	}
	before := 0.0
	for _, distance := range distances {
		switch {
		case distance > firstCache+jitter/2:
			r.misses++
			if distance < before-longWait {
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

// dropLoneWaits is for paths whose queues are mostly empty, so that too few answers wait to show how long
// a wait can be. A server's delay then repeats exactly, and one that occurs only once, a little above
// such a delay, is taken for that server's.
func dropLoneWaits(delays []float64, firstCache, producer float64) {
	little, sorted := (producer-firstCache)/5, slices.Sorted(slices.Values(delays))
	var repeated []float64
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] && sorted[i] > firstCache {
			repeated = append(repeated, sorted[i])
		}
	}
	for i, delay := range delays {
		if next, found := slices.BinarySearch(repeated, delay); !found && next > 0 && delay < min(producer, repeated[next-1]+little) {
			delays[i] = repeated[next-1]
		}
	}
}

// longWaitIn is the second longest wait of the producer's answers, as the longest may be a retransmission.
// Queues are mostly empty, so their waits reach far beyond a few deviations, and the first round alone
// may show next to none.
func longWaitIn(recall []Sample, l *levels) float64 {
	delays := slices.Clone(l.fresh)
	for _, sample := range recall {
		if delay := float64(sample.Delay); delay >= l.fresh[0] {
			delays = append(delays, delay)
		}
	}
	slices.Sort(delays)
	return delays[max(0, len(delays)-2)] - delays[0]
}

// weightShare is the posterior of probcache-weight against lce.
func (r recall) weightShare() float64 {
	if r.returns > 1 {
		return 0.5
	}
	// These are chances that a miss comes from nearer than the one before. Under lce it only seems to, when
	// that one has waited longer than nearly all answers of the producer.
	const underWeight, underLCE, byQueueing, mostTelling = 0.15, 0.004, 0.02, 30
	chance := underLCE
	if r.queued {
		chance += byQueueing
	}
	logOdds := float64(r.nearer) * math.Log(underWeight/chance)
	if !r.blurred {
		// Far into a recall all caches have lost the names, so of the producer's answers only the first
		// count against probcache-weight, and none if the caches hold next to nothing.
		telling := max(r.between, min(r.misses, mostTelling, 3*r.held))
		logOdds += float64(max(0, telling-r.nearer)) * math.Log((1-underWeight)/(1-chance))
	}
	return 1 / (1 + math.Exp(-logOdds))
}
