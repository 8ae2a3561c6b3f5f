package policytest_test

import (
	"testing"

	"github.com/ndnemu/ndnemu"
	"github.com/ndnemu/ndnemu/policytest"
)

func metric(t *testing.T, run ndnemu.Result, name string) float64 {
	t.Helper()
	value, defined := run.Metric(name)
	if !defined {
		t.Fatalf("run %s has no %s", run.ID, name)
	}
	return value
}

func TestMPCKeepsOnlyWhatReachesItsThreshold(t *testing.T) {
	line := policytest.Line{Capacities: []int{5}, Placement: "{name: mpc, threshold: 3}"}
	servers(t, line, "a b a a a b", "producer producer producer producer r0 producer")
	line.Placement = "{name: mpc, threshold: 2, table: 1}"
	servers(t, line, "a b a b b b", "producer producer producer producer producer r0")
}

// Routers a and b are neighbours, and neither is on the other's route.
const siblings = `
duration: 4s
topology:
  edges: [{between: [a, top], delay: 20ms}, {between: [b, top], delay: 20ms}, {between: [a, b], delay: 1ms}]
routers: {capacity: 20, overrides: [{at: top, capacity: 0}]}
producers: [{prefix: /p, at: top, contents: 10}]
clients:
  - {prefix: /p, at: a, rate: 50/s, arrivals: constant, popularity: sequential, retries: 0}
  - {prefix: /p, at: b, rate: 5/s, arrivals: constant, popularity: sequential, retries: 0, start: 2s}
`

func TestMPCFillsANeighbourBeforeItIsAsked(t *testing.T) {
	for _, run := range policytest.SameOnAnyLayout(t, siblings+"sweep: {routers.forwarder: [simple, nfd]}", "routers.placement=mpc") {
		// Each of ten contents comes from the producer five times, all for a; b then fetches it from a.
		if run.FromProducer != 50 || metric(t, run, "producer_interests") != 50 || metric(t, run, "fetches") != 10 {
			t.Errorf("%s: %d from the producer, %v fetches", run.ID, run.FromProducer, metric(t, run, "fetches"))
		}
		if sent := metric(t, run, "messages"); sent == 0 || sent != metric(t, run, "counters_suggestions") {
			t.Errorf("%s: %v messages for %v", run.ID, sent, run.Counters())
		}
	}
}

func TestNeighbourSearchFindsACopyOffThePath(t *testing.T) {
	for _, run := range policytest.SameOnAnyLayout(t, siblings+"sweep: {routers.forwarder: [simple, nfd]}", "routers.strategy=neighbour-search") {
		if hits := metric(t, run, "off_path_hits"); run.FromProducer != 10 || hits != 10 || metric(t, run, "counters_neighbour_tries") != 10 {
			t.Errorf("%s: %d from the producer, %v from a neighbour", run.ID, run.FromProducer, hits)
		}
	}
}

func TestWrongSummariesStrandNoRequest(t *testing.T) {
	// A filter of one byte says yes to nearly all, and stores of two packets change at once.
	sweep := "sweep: {routers.forwarder: [simple, nfd], routers.strategy.size: [1B, 1KiB]}"
	for _, run := range policytest.SameOnAnyLayout(t, grid+sweep, "routers.strategy={name: neighbour-search, every: 100ms}", "routers.capacity=2", "clients.0.retries=0") {
		tries, hits := metric(t, run, "counters_neighbour_tries"), metric(t, run, "off_path_hits")
		if run.Failed != 0 || metric(t, run, "nacks") != 0 || tries < 2*hits || hits == 0 {
			t.Errorf("%s: %d failed, with %v hits in %v tries", run.ID, run.Failed, hits, tries)
		}
	}
}

func TestShippedPoliciesCombineWithOtherFeatures(t *testing.T) {
	const both = "routers.strategy={name: neighbour-search, every: 50ms}"
	for _, sets := range [][]string{
		{"routers.strategy=hash-multicast"},
		{"routers.strategy=nearest-replica"},
		{both, "topology.links.loss=0.05", "routers.capacity=10KiB", "events=[{at: 300ms, router: r4, state: down, until: 600ms}, {at: 500ms, router: all, set: {capacity: 5KiB}}]"},
		{both, "producers.0.files={chunks: 3}", "routers.forwarder=nfd", "routers.pit_size=8", "clients.0.rate=50/s"},
		{both, "producers.0.at=[r0, r8]", "producers.0.hold=split", "producers.0.freshness=100ms", "clients.0.must_be_fresh=true"},
		{both, "clients=[{prefix: /p, at: [r4, r8], arrivals: closed}]", "warmup={requests: 30}", "duration={requests: 200}"},
	} {
		run := policytest.SameOnAnyLayout(t, grid, append(sets, "routers.placement={name: mpc, threshold: 2}")...)[0]
		if metric(t, run, "fetches") == 0 || run.FromCache == 0 {
			t.Errorf("%v: no fetch or no hit", sets)
		}
	}
}
