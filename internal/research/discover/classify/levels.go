package classify

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// levels orders the servers that answered: 0 is the nearest, and the last is the producer.
type levels struct {
	signal Signal
	// floors has the least hop count or delay of each level.
	floors []float64
	// fresh has the signal of the first round, which only the producer can answer, in ascending order.
	fresh []float64
}

// newLevels needs a sample of the first round.
func newLevels(samples []Sample, signal Signal) levels {
	l := levels{signal: signal}
	var all []float64
	for _, sample := range samples {
		if all = append(all, signal.of(sample)); sample.Round == 1 {
			l.fresh = append(l.fresh, signal.of(sample))
		}
	}
	slices.Sort(all)
	slices.Sort(l.fresh)
	// No server lies beyond the producer, so what is slower than its usual answer has only queued.
	producer := quantile(l.fresh, 0.5)
	if signal == Hops {
		for hops := all[0]; hops <= producer; hops++ {
			l.floors = append(l.floors, hops)
		}
		return l
	}
	for i := range all {
		all[i] = min(all[i], producer)
	}
	l.floors = groupDelays(all, l.fresh)
	// Nor does the producer have two levels.
	usual := quantile(l.fresh, 0.1)
	l.floors = slices.DeleteFunc(l.floors, func(floor float64) bool { return floor > usual })
	return l
}

// jitter is the deviation of the first round without its slowest tenth, which may be retransmissions.
func (l *levels) jitter() float64 {
	_, deviation := stat.PopMeanStdDev(l.fresh[:len(l.fresh)-len(l.fresh)/10], nil)
	return deviation
}

func (l *levels) top() int { return len(l.floors) - 1 }

func (l *levels) of(sample Sample) int {
	level, exact := slices.BinarySearch(l.floors, l.signal.of(sample))
	if exact {
		return level
	}
	return max(0, level-1)
}

// freshShare is how much of the first round came from the producer's level.
func (l *levels) freshShare() float64 {
	nearer, _ := slices.BinarySearch(l.fresh, l.floors[l.top()])
	return 1 - float64(nearer)/float64(len(l.fresh))
}

// hidesServers is a sign test. Jitter makes a name's last answer within a level slower than its first
// as often as faster; copies that draw nearer within the level make it faster.
func (l *levels) hidesServers(names [][]Sample) bool {
	var faster, slower float64
	for _, samples := range names {
		last := samples[len(samples)-1]
		first := samples[slices.IndexFunc(samples, func(s Sample) bool { return l.of(s) == l.of(last) })]
		if last.Delay < first.Delay {
			faster++
		} else if last.Delay > first.Delay {
			slower++
		}
	}
	return faster > slower && (distuv.Binomial{N: faster + slower, P: 0.5}).CDF(slower) < 0.005
}

// logMeanExp is the logarithm of the mean of numbers that are given as logarithms.
func logMeanExp(logs []float64) float64 {
	most, sum := slices.Max(logs), 0.0
	for _, log := range logs {
		sum += math.Exp(log - most)
	}
	return most + math.Log(sum/float64(len(logs)))
}
