package acceptance

import (
	"math"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

const plainLine = `
duration: 10s
topology: {line: {routers: 5}}
routers: {capacity: 0}
producers: [{prefix: /p, at: r4, contents: 1000000}]
clients: [{prefix: /p, at: r0, rate: 100/s, arrivals: constant, popularity: sequential}]
`

func TestNearestProducerOfTheLongestPrefixServes(t *testing.T) {
	got := testkit.Run(t, plainLine,
		"producers=[{prefix: /a, at: [r0, r4], contents: 1000}, {prefix: /a/b, at: r4, contents: 1000}]",
		"clients=[{prefix: /a, at: [r1, r3], rate: 1/s}, {prefix: /a/b/c, at: r1, rate: 1/s}, {prefix: /a/bc, at: r1, rate: 1/s}]")
	for i, hops := range []float64{3, 3, 5, 3} {
		testkit.Near(t, "hops", got.Table(0, "clients.csv")[i].Number("mean_hops"), hops, 0)
	}
}

func TestRequestsForAPendingNameAreTimedOnTheirOwn(t *testing.T) {
	// One name every 2 ms over an 8 ms round trip less a little: four requests share each Data.
	run := testkit.Run(t, plainLine, "producers.0.contents=1", "clients.0.rate=500/s", "topology.links.delay=990us").Runs[0]
	if run.Requests != 5000 || run.ProducerInterests != 1250 || run.Aggregated != 3750 {
		t.Errorf("%d requests, %d at the producer, %d aggregated", run.Requests, run.ProducerInterests, run.Aggregated)
	}
	testkit.Near(t, "mean delay", run.DelayMillis.Mean, 7.92-3, 1e-9)
}

func TestLossFollowsItsProbability(t *testing.T) {
	run := testkit.Run(t, plainLine, "duration=300s", "topology.links.loss=0.05", "clients.0.retries=2", "clients.0.lifetime=100ms").Runs[0]
	lost := 1 - math.Pow(0.95, 8)
	testkit.Near(t, "share failed", float64(run.Failed)/float64(run.Requests), lost*lost*lost, 0.004)
	testkit.Near(t, "retransmissions", float64(run.Retransmissions)/float64(run.Requests), lost+lost*lost, 0.015)
	testkit.Near(t, "longest delay", run.DelayMillis.Max, 208, 0)
}

func TestLinkQueueAgreesWithMD1(t *testing.T) {
	// Data takes 1 ms on the one link and Interests no time, at a load of 0.7.
	run := testkit.Run(t, plainLine, "duration=300s", "topology.line.routers=2", "producers.0.at=r1", "producers.0.payload=1000B",
		"packets={interest_size: 0B, data_overhead: 0B}", "topology.links.bandwidth=8Mbps", "clients.0.arrivals=poisson", "clients.0.rate=700/s").Runs[0]
	testkit.Near(t, "mean delay", run.DelayMillis.Mean, 2+1+0.7/(2*(1-0.7)), 0.05)
	testkit.Near(t, "utilization", run.MaxLinkUtilization, 0.7, 0.01)
}

func TestClosedClientAsksWhenItsLastRequestEnds(t *testing.T) {
	run := testkit.Run(t, plainLine, "clients=[{at: r0, arrivals: closed, start: 2s, stop: 6s}]").Runs[0]
	if run.Requests != 500 || run.DelayMillis.Max != 8 {
		t.Errorf("%d requests of up to %v ms, want 500 of 8", run.Requests, run.DelayMillis.Max)
	}
}

func TestWarmupFillsCachesButIsNotMeasured(t *testing.T) {
	run := testkit.Run(t, plainLine, "warmup=1s", "routers.capacity=100", "producers.0.contents=50").Runs[0]
	if run.Requests != 1000 || run.HitRatio != 1 || run.MeanHops != 1 || run.PacketHops != 2000 || run.CachedItems != 250 || run.DistinctCachedItems != 50 {
		t.Errorf("got %+v", run)
	}
}

func TestEveryPolicyOfASweepFacesTheSameRequests(t *testing.T) {
	got := testkit.Run(t, plainLine, "routers.capacity=10", "clients=[{at: {random: 2}, rate: 100/s, private_share: 0.1}]", "sweep={routers.placement: [lce, prob]}")
	first, second := got.Table(0, "contents.csv"), got.Table(1, "contents.csv")
	for i := range first {
		if first[i]["content"] != second[i]["content"] || first[i]["requests"] != second[i]["requests"] {
			t.Fatalf("lce was asked %v, and prob %v", first[i], second[i])
		}
	}
	if got.Runs[0].CachedItems == 0 || got.Runs[0].Evictions == got.Runs[1].Evictions {
		t.Error("the policies did not differ")
	}
}

func TestLevelAndContentMetrics(t *testing.T) {
	// Two names take turns in caches of one, so each is there half the time and never hits.
	got := testkit.Run(t, plainLine, "warmup=1s", "routers.capacity=1", "producers.0.contents=2", "routers.overrides=[{at: r2, capacity: 2}]")
	want := map[string][3]float64{"1": {1, 0, 0.5}, "2": {1, 0, 0.5}, "3": {1, 1, 1}, "4": {0, math.NaN(), math.NaN()}}
	for _, row := range got.Table(0, "content_levels.csv") {
		if w, known := want[row["level"]]; known {
			testkit.Near(t, "share that arrives", row.Number("arrival_share"), w[0], 0)
			if w[0] > 0 {
				testkit.Near(t, "hit ratio", row.Number("hit_ratio"), w[1], 0)
				testkit.Near(t, "time in cache", row.Number("time_in_cache"), w[2], 0.001)
			}
		}
	}
	if run := got.Runs[0]; run.TrueCost != 3000 || run.Evictions != 2000 || run.CopiesPerContent != 3 {
		t.Errorf("true cost %d, %d evictions, %v copies", run.TrueCost, run.Evictions, run.CopiesPerContent)
	}
}

func TestContentRowsStayBoundedAndCoverTheCatalogue(t *testing.T) {
	rows := testkit.Run(t, plainLine, "producers.0.contents=100000000", "clients.0.popularity={name: zipf, alpha: 1}", "clients.0.rate=3000/s").Table(0, "contents.csv")
	if len(rows) > 200 || total(rows, "contents") != 100_000_000 || rows[0]["content"] != "1" {
		t.Errorf("%d rows cover %d contents", len(rows), total(rows, "contents"))
	}
}

func TestHitRatioDipsAtAReshuffleAndRecovers(t *testing.T) {
	series := testkit.Run(t, plainLine, "sample_every=100ms", "routers.capacity=200", "producers.0.contents=10000",
		"clients=[{at: r0, rate: 2000/s, popularity: {name: zipf, alpha: 1.2}, reshuffle: [5s]}]").Table(0, "timeseries.csv")
	before, after, later := series[49].Number("hit_ratio"), series[50].Number("hit_ratio"), series[99].Number("hit_ratio")
	if after > before-0.1 || later < before-0.1 {
		t.Errorf("hit ratio %v before, %v just after and %v later", before, after, later)
	}
}
