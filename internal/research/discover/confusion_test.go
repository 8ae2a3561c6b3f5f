package discover_test

import (
	"testing"

	"github.com/ndnemu/ndnemu/internal/research/discover"
	"github.com/ndnemu/ndnemu/internal/research/discover/classify"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

func measure(t *testing.T, experiment discover.Experiment) []discover.Matrix {
	t.Helper()
	matrices, err := experiment.Measure(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return matrices
}

func TestQuietLineOnHeldOutSeeds(t *testing.T) {
	experiment := discover.HeldOut("")
	experiment.Traffic = []discover.Traffic{discover.Quiet}
	for _, matrix := range measure(t, experiment) {
		total := matrix.Total()
		if total.Trials() != 400 || total.Right < 380 || total.WorstP > 0.1 || total.WorstP == 0 {
			t.Errorf("by %s: %+v, want 95%% of 400 right and p within 0.1", matrix.Signal, total)
		}
	}
}

// checkConditions allows delays more doubt, but no more guesses.
func checkConditions(t *testing.T, matrices []discover.Matrix) {
	t.Helper()
	for _, matrix := range matrices {
		total, least := matrix.Total(), 0.9
		if matrix.Signal == classify.Delays {
			least = 0.75
		}
		if float64(total.Right) < least*float64(total.Trials()) || total.Wrong > 1 {
			t.Errorf("%s, %s, %s: %+v", matrix.Topology, matrix.Traffic, matrix.Signal, total)
		}
	}
}

func crossTraffic(topology string) discover.Experiment {
	return discover.Experiment{
		FirstSeed: 1, Seeds: 2, Topology: topology, Probe: discover.DefaultOptions(),
		Traffic: []discover.Traffic{discover.ClientSide, discover.ServerSide},
	}
}

func TestCrossTrafficAtEitherEnd(t *testing.T) { checkConditions(t, measure(t, crossTraffic(""))) }

func TestRocketfuel(t *testing.T) {
	path := testkit.Shared(t, "data", "topologies", "ndnsim", "cawka__7018.r0.txt")
	matrices := measure(t, crossTraffic(path))
	if len(matrices) != 8 {
		t.Fatalf("%d matrices, want 8", len(matrices))
	}
	checkConditions(t, matrices[4:])
}
