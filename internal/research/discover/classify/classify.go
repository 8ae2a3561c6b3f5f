package classify

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// The answers.
const (
	LCE             = "lce"
	LCD             = "lcd"
	Label           = "label"
	Prob            = "prob"
	ProbCacheWeight = "probcache-weight"
	ProbCacheInv    = "probcache-inv"
	Unknown         = "unknown"
)

const (
	leastNames      = 10
	leastRounds     = 3
	leastConfidence = 0.9
	leastP          = 0.03
	widestInterval  = 0.1
	leastGoodness   = 1e-4
)

// Verdict is what the observations say.
type Verdict struct {
	Placement string `json:"placement"`
	// P and its 95% interval are nil unless the placement is Prob.
	P         *float64    `json:"p"`
	PInterval *[2]float64 `json:"p_interval"`
	// Confidence is the placement's posterior among the mechanisms modelled, and 0 for Unknown.
	Confidence float64 `json:"confidence"`
	// Indistinguishable has other policies that can give the same observations.
	Indistinguishable []string `json:"indistinguishable"`
	Reason            string   `json:"reason"`
	Signal            Signal   `json:"signal"`
	// Levels has the least hop count, or delay in nanoseconds, of each server that was told apart.
	Levels []float64 `json:"-"`
	// Fingerprint counts the names that each level served, by round.
	Fingerprint [][]int `json:"-"`
	// WantsNames says that more names would narrow p, or tell two mechanisms apart.
	WantsNames bool `json:"-"`
	// WantsRecall says that a recall, or one of more names, could tell lce from probcache-weight.
	WantsRecall bool `json:"-"`
}

// Classify names the placement, or says why it cannot.
func Classify(seen Observations, signal Signal) Verdict {
	v := Verdict{Placement: Unknown, Signal: signal, Indistinguishable: []string{}}
	if !slices.ContainsFunc(seen.Rounds, func(s Sample) bool { return s.Round == 1 }) {
		v.Reason = "no request of the first round was answered"
		return v
	}
	l, names := newLevels(seen.Rounds, signal), byName(seen.Rounds)
	v.Levels, v.Fingerprint = l.floors, fingerprint(seen.Rounds, &l)
	if v.Reason = whyUninformative(names, &l); v.Reason != "" {
		return v
	}
	fits := fitChains(countSteps(names, &l), &l)
	if label, plausible := fitLabel(names, &l); plausible {
		fits = append(fits, label)
	}
	slices.SortStableFunc(fits, func(a, b fit) int { return cmp.Compare(b.evidence, a.evidence) })
	best, odds := fits[0], 0.0
	for _, other := range fits {
		odds += math.Exp(other.evidence - best.evidence)
	}
	switch {
	case best.name != Label && best.goodness(signal) < leastGoodness:
		v.Reason = "the rounds fit none of the known mechanisms"
	case 1/odds < leastConfidence:
		v.WantsNames = true
		v.Reason = fmt.Sprintf("the rounds fit both %s and %s; more names or a longer path may part them", best.name, fits[1].name)
	case slices.Contains(rivals, best.name):
		v.Reason = "the rounds fit none of the known mechanisms as well as they fit " + best.name
	default:
		v.Placement, v.Confidence = best.name, 1/odds
		v.explain(best, seen, &l)
	}
	return v
}

func fingerprint(samples []Sample, l *levels) (counts [][]int) {
	for _, sample := range samples {
		for len(counts) < sample.Round {
			counts = append(counts, make([]int, len(l.floors)))
		}
		counts[sample.Round-1][l.of(sample)]++
	}
	return counts
}

func whyUninformative(names [][]Sample, l *levels) string {
	followed, cached := 0, 0
	for _, samples := range names {
		if len(samples) >= leastRounds {
			followed++
		}
		if slices.ContainsFunc(samples, func(s Sample) bool { return l.of(s) < l.top() }) {
			cached++
		}
	}
	switch {
	case followed < leastNames:
		return fmt.Sprintf("it takes %d names with answers in %d rounds, and there are %d", leastNames, leastRounds, followed)
	case l.freshShare() < 0.8:
		return "the first round came from several distances: the names were not fresh, or the path changed"
	case cached < 2 && l.signal == Delays:
		return "the delays show no server nearer than the producer: nothing is cached, or jitter hides the caches"
	case cached < 2:
		return "the producer answered throughout: nothing is cached, or it is evicted before it is asked for again"
	case l.signal == Delays && l.hidesServers(names):
		return "the delays are too uneven to tell the servers apart"
	}
	return ""
}

func (v *Verdict) explain(best fit, seen Observations, l *levels) {
	switch best.name {
	case LCE:
		v.lookBehind(readRecall(seen, l))
	case LCD:
		// cl4m does the same where betweenness rises towards the producer.
		v.Reason, v.Indistinguishable = "the copies come one router nearer in each round", []string{"mcd", "cl4m"}
	case Label:
		v.Reason = "each name stays with one server, which follows from its number"
	case Prob:
		p, interval := best.estimateP(l)
		if p < leastP {
			v.Placement, v.Confidence = Unknown, 0
			v.Reason = "the routers keep hardly any fresh name, as under a very small probability or a policy that goes by popularity"
			return
		}
		v.Reason, v.P, v.PInterval = "each router keeps a name with the same probability", &p, &interval
		// In its random mode, mapc's probability changes only slowly along a path.
		v.Indistinguishable, v.WantsNames = []string{"mapc"}, interval[1]-interval[0] > widestInterval
	case ProbCacheInv:
		v.Reason = "the nearer a router is to the server, the likelier it keeps a name"
	}
}

func (v *Verdict) lookBehind(r recall) {
	const first = "the first cache keeps every name"
	v.WantsRecall = r.misses < enoughMisses
	weight := r.weightShare()
	if weight*v.Confidence >= leastConfidence {
		v.Placement, v.Confidence = ProbCacheWeight, weight*v.Confidence
		v.Reason, v.Indistinguishable = first+", and those behind it keep only some", []string{"mapc"}
		return
	}
	v.Confidence *= 1 - weight
	v.Reason = first + ", and those behind it show no gaps"
	if weight > 1-leastConfidence {
		v.Reason = first + ", and hides what those behind it do"
		v.Indistinguishable = append(v.Indistinguishable, ProbCacheWeight, "cost")
	}
	if r.between == 0 {
		v.Indistinguishable = append(v.Indistinguishable, "edge", "cl4m")
	}
	v.Indistinguishable = append(v.Indistinguishable, "mapc")
	if weight > 0.6 {
		v.Placement, v.Confidence, v.Indistinguishable = Unknown, 0, []string{}
		v.Reason = first + ", but too little shows behind it to part lce from probcache-weight"
	}
}
