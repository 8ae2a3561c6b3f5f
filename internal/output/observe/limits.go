package observe

import (
	"slices"
	"time"

	"github.com/google/pprof/profile"
)

// mostSamples is half of what a Pyroscope server takes in one profile by default, which also keeps a profile under
// its burst of 2 MB. Each busy core gives up to 1,500 samples a stretch.
const mostSamples = 8000

// otherPolicy labels the policies past maxPolicies.
const otherPolicy = "other"

// serverLimits fits CPU profiles to the defaults of a Pyroscope server. It makes a series of each combination of
// labels, and refuses all profiles with a new one once it has 5,000.
type serverLimits struct {
	policies map[string]bool // that have been sent
}

// fit gives a profile as one or more that the server takes.
func (l *serverLimits) fit(encoded []byte) (parts [][]byte, err error) {
	whole, err := profile.ParseData(encoded)
	if err != nil {
		return nil, err
	}
	for _, sample := range whole.Sample {
		l.relabel(sample.Label)
	}
	// Samples that differed only in their run become one.
	whole = whole.Compact()
	if len(whole.Sample) <= mostSamples {
		part, err := encode(whole, nil)
		return [][]byte{part}, err
	}
	for samples := range slices.Chunk(whole.Sample, mostSamples) {
		whole.Sample = samples
		part, err := encode(whole.Compact(), nil)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
		// The server takes profiles of one series and one millisecond for replicas, and shows only one of them.
		whole.TimeNanos += int64(time.Millisecond)
	}
	return parts, nil
}

func (l *serverLimits) relabel(labels map[string][]string) {
	delete(labels, RunLabel)
	policy := labels[PolicyLabel]
	switch {
	case len(policy) == 0:
	case l.policies[policy[0]] || len(l.policies) < maxPolicies:
		l.policies[policy[0]] = true
	default:
		for _, key := range []string{PlacementLabel, EvictionLabel, PolicyLabel} {
			labels[key] = []string{otherPolicy}
		}
	}
}
