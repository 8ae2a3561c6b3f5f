package acceptance

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// The figures in this file were measured with ndnSIM 2.8.

// used lists the directions between routers that carried a kind of packet, which must be so many on each.
func used(t *testing.T, got testkit.Results, kind string, each float64) string {
	t.Helper()
	var directions []string
	for _, link := range got.Table(0, "links.csv") {
		if link["kind"] == "network" && link.Number(kind) > 0 {
			directions = append(directions, link["from"]+">"+link["to"])
			testkit.Near(t, kind+" from "+link["from"]+" to "+link["to"], link.Number(kind), each, 0)
		}
	}
	slices.Sort(directions)
	return strings.Join(directions, " ")
}

// edges reads links written as "a b delay". All have the same metric unless it is to be their delay.
func edges(byDelay bool, links ...string) string {
	var all []string
	for _, link := range links {
		words, metric := strings.Fields(link), "1"
		if byDelay {
			metric = words[2]
		}
		all = append(all, fmt.Sprintf("{between: [%s, %s], delay: %sms, metric: %s}", words[0], words[1], words[2], metric))
	}
	return "topology.edges=[" + strings.Join(all, ", ") + "]"
}

// B-D is down from 10.005 s to 20.005 s. Data counts in the phase in which it arrives: before, meanwhile or after.
func TestLinkFailureAgreesWithNdnSIM(t *testing.T) {
	const text = `
duration: 40s
topology: {edges: [[A, D]], links: {bandwidth: 10Mbps}}
packets: {interest_size: 36B, data_overhead: 46B}
routers: {forwarder: nfd, capacity: 0}
producers: [{prefix: /v, at: D, contents: 10000}]
clients: [{at: A, rate: 100/s, arrivals: constant, popularity: sequential}]
events: [{at: 10.005s, link: [B, D], state: down}, {at: 20.005s, link: [B, D], state: up}]
metrics: {request_log: true}
`
	const timer, lifetime = "clients.0.retransmit_after=200ms", "clients.0.lifetime=500ms"
	for _, c := range []struct {
		consumer, routes                     string
		retransmissions, givenUp, secondPath int64
		data, delay                          [3]float64
	}{
		{timer, "all", 1001, 0, 1001, [3]float64{997, 976, 2023}, [3]float64{41.77, 281.52, 44.85}},
		{timer, "shortest", 2943, 941, 0, [3]float64{997, 1, 2057}, [3]float64{41.77, 41.77, 53.49}},
		{lifetime, "all", 2853, 851, 0, [3]float64{997, 1, 2147}, [3]float64{41.77, 41.77, 111.75}},
		{lifetime, "shortest", 2853, 851, 0, [3]float64{997, 1, 2147}, [3]float64{41.77, 41.77, 111.75}},
	} {
		got := testkit.Run(t, text, edges(true, "A B 10", "B D 10", "A C 20", "C D 20"), c.consumer, "routing.next_hops="+c.routes)
		var data, delays [3]float64
		for _, request := range got.Table(0, "requests.csv") {
			if end := request.Number("time_s") + request.Number("delay_ms")/1000; end < 39.999 {
				phase, _ := slices.BinarySearch([]float64{10.005, 20.005}, end)
				data[phase]++
				delays[phase] += request.Number("delay_ms")
			}
		}
		for phase, want := range c.delay {
			testkit.Near(t, fmt.Sprint(c.consumer, " ", c.routes, ": delay in phase ", phase), delays[phase]/data[phase], want, 0.005)
		}
		byC := total(slices.DeleteFunc(got.Table(0, "links.csv"), func(link testkit.Row) bool { return link["to"] != "C" }), "interests")
		if run := got.Runs[0]; data != c.data || run.Retransmissions != c.retransmissions || run.Failed != c.givenUp || byC != c.secondPath || run.Counted["nacks"] != 0 {
			t.Errorf("%v Data, %d retransmissions, %d given up, %d by C and %v Nacks, want %+v", data, run.Retransmissions, run.Failed, byC, run.Counted["nacks"], c)
		}
	}
}

func TestMulticastAgreesWithNdnSIM(t *testing.T) {
	const text = `
duration: 4s
topology: {edges: [[A, D]], links: {bandwidth: 10Mbps}}
routing: {next_hops: all}
packets: {interest_size: 36B, data_overhead: 46B}
routers: {forwarder: nfd, strategy: multicast}
producers: [{prefix: /v, at: D, contents: 1000}]
clients: [{at: A, rate: 5/s, arrivals: constant, popularity: sequential}]
`
	diamond := []string{"A B 10", "B D 10", "A C 20", "C D 20"}
	grid := []string{
		edges(false, "r0 r1 10", "r1 r2 11.3", "r3 r4 12.7", "r4 r5 9.1", "r6 r7 10.9", "r7 r8 13.9", "r0 r3 8.3", "r1 r4 14.9", "r2 r5 7.7", "r3 r6 11.9", "r4 r7 9.7", "r5 r8 12.1"),
		"clients.0.at=r0", "producers.0.at=r8",
	}
	const gridData = "r1>r0 r2>r1 r3>r0 r4>r3 r5>r2 r7>r4 r8>r5 r8>r7"
	for name, c := range map[string]struct {
		sets                   []string
		interests, data, nacks string
		served                 int64 // by the producer or a cache
		delay                  float64
	}{
		"diamond": {[]string{edges(true, diamond...)}, "A>B A>C B>D C>D", "B>A C>A D>B D>C", "", 2, 41.7696},
		"tail":    {[]string{edges(true, append(diamond, "D E 15")...), "producers.0.at=E"}, "A>B A>C B>D C>D D>E", "B>A D>B E>D", "C>A D>C", 1, 72.6544},
		"dead nonces": {
			[]string{edges(true, diamond...), "producers.0.freshness=1s", "clients.0.must_be_fresh=true", "packets={interest_size: 38B, data_overhead: 50B}"},
			"A>B A>C B>D C>D", "B>A D>B", "C>A D>C", 1, 41.7792,
		},
		"downhill": {
			append([]string{"routing.next_hops=shortest"}, grid...), "r0>r1 r0>r3 r1>r2 r1>r4 r2>r5 r3>r4 r3>r6 r4>r5 r4>r7 r5>r8 r6>r7 r7>r8",
			gridData, "r4>r1 r5>r4 r6>r3 r7>r6", 2, 85.7392,
		},
		"all routes": {
			grid, "r0>r1 r0>r3 r1>r2 r1>r4 r2>r5 r3>r4 r3>r6 r4>r1 r4>r5 r4>r7 r5>r4 r5>r8 r6>r7 r7>r6 r7>r8",
			gridData, "r1>r4 r4>r1 r4>r5 r5>r4 r6>r3 r6>r7 r7>r6", 2, 85.7392,
		},
	} {
		for _, capacity := range []int64{0, 100} {
			t.Run(fmt.Sprint(name, " ", capacity), func(t *testing.T) {
				got := testkit.Run(t, text, append(slices.Clone(c.sets), fmt.Sprint("routers.capacity=", capacity))...)
				for kind, want := range map[string]string{"interests": c.interests, "data": c.data, "nacks": c.nacks} {
					if directions := used(t, got, kind, 20); directions != want {
						t.Errorf("%s cross %s, want %s", kind, directions, want)
					}
				}
				run, hits := got.Runs[0], min(capacity, c.served-1)
				if run.Hits != 20*hits || run.ProducerInterests != 20*(c.served-hits) || run.Counted["nacks"] != float64(20*strings.Count(c.nacks, ">")) {
					t.Errorf("%d hits, %d Interests at the producer and %v Nacks", run.Hits, run.ProducerInterests, run.Counted["nacks"])
				}
				testkit.Near(t, "delay", run.DelayMillis.Mean, c.delay, 1e-6)
			})
		}
	}
}

const nfdLine = `
duration: 10s
topology: {line: 5, links: {bandwidth: 10Mbps, delay: 25ms}}
packets: {interest_size: 36B, data_overhead: 46B}
routers: {forwarder: nfd, capacity: 0}
producers: [{prefix: /v, at: r4, contents: 100}]
clients: [{at: r0, rate: 2/s, arrivals: constant, popularity: sequential}]
`

// along gives a column of links.csv for the links of the line, from the client's end.
func along(got testkit.Results, kind string) (counts []float64) {
	for _, link := range got.Table(0, "links.csv") {
		if link["kind"] == "network" && (link["from"] < link["to"]) == (kind == "interests") {
			counts = append(counts, link.Number(kind))
		}
	}
	return counts
}

var zipfOnTheLine = []string{"warmup=10s", "routers.overrides={at: [r1, r2, r3], capacity: 25}", "packets={interest_size: 35B, data_overhead: 45B}"}

func TestSuppressionAgreesWithNdnSIM(t *testing.T) {
	for offset, want := range map[int]string{5: "20 [20 20 20 20]", 15: "40 [20 20 20 40]", 60: "40 [20 20 40 40]"} {
		got := testkit.Run(t, nfdLine, fmt.Sprintf("clients.1={at: r0, rate: 2/s, arrivals: constant, popularity: sequential, start: %dms}", offset))
		if counts := fmt.Sprint(got.Runs[0].ProducerInterests, along(got, "data")); counts != want {
			t.Errorf("%d ms apart: Interests at the producer and Data are %s, want %s", offset, counts, want)
		}
		testkit.Near(t, "delay", got.Runs[0].DelayMillis.Mean, 203.5392-float64(offset)/2, 1e-6)
	}

	got := testkit.Run(t, nfdLine, "duration=200ms", "producers.0.contents=1", "clients.0={at: r0, rate: 250/s, arrivals: constant}", zipfOnTheLine[2])
	if counts := fmt.Sprint(along(got, "interests"), along(got, "data")); counts != "[5 5 5 5] [1 2 3 5]" {
		t.Errorf("one name asked for 50 times gives the Interests and Data %s", counts)
	}
	testkit.Near(t, "its delay", got.Runs[0].DelayMillis.Mean, 105.533, 0.001)

	// One seed's shares have a standard deviation of 0.005.
	const seeds = 8
	var shares [6]float64
	var delay float64
	for seed := range seeds {
		got = testkit.Run(t, nfdLine, append(zipfOnTheLine, fmt.Sprint("seed=", seed+1), "duration=50s", "clients.0={at: r0, rate: 200/s, popularity: {alpha: 1}}")...)
		run, interests := got.Runs[0], along(got, "interests")
		for i, count := range []float64{float64(run.Hits), float64(run.ProducerInterests), interests[0], interests[1], interests[2], along(got, "data")[0]} {
			shares[i] += count / float64(run.Requests) / seeds
		}
		delay += run.DelayMillis.Mean / seeds
	}
	t.Logf("shares of %.3f and a delay of %.1f ms", shares, delay)
	for i, want := range []float64{0.584, 0.308, 0.892, 0.383, 0.333, 0.820} {
		testkit.Near(t, fmt.Sprint("share ", i), shares[i], want, 0.01)
	}
	testkit.Near(t, "mean delay", delay, 92.6, 1.6)
}

func TestFreshnessAgreesWithNdnSIM(t *testing.T) {
	line := slices.Concat(zipfOnTheLine, []string{
		"duration=300s", "topology.links={bandwidth: 100Mbps, delay: 1ms}", "clients.0={at: r0, rate: 100/s, popularity: {alpha: 1}, must_be_fresh: true}",
	})
	for freshness, want := range map[string][4]float64{ // hits at r1, r2 and r3; Interests at the producer
		"100ms": {0.263, 0, 0, 0.710}, "1s": {0.573, 0.026, 0.006, 0.379}, "10s": {0.611, 0.037, 0.010, 0.328},
	} {
		// Within a round trip of under 10 ms both forwarders merge Interests, and 25 KiB holds 25 of these packets.
		for _, way := range []string{"routers.forwarder=nfd", "routers={capacity: 0B, overrides: {at: [r1, r2, r3], capacity: 25KiB}}"} {
			got := testkit.Run(t, nfdLine, slices.Concat(line, []string{"producers.0.freshness=" + freshness, way})...)
			run, routers := got.Runs[0], got.Table(0, "routers.csv")
			for i, count := range []float64{routers[1].Number("hits"), routers[2].Number("hits"), routers[3].Number("hits"), float64(run.ProducerInterests)} {
				t.Logf("%s: %.3f against %.3f", freshness, count/float64(run.Requests), want[i])
				testkit.Near(t, fmt.Sprint(freshness, " with ", way, ": share ", i), count/float64(run.Requests), want[i], 0.01)
			}
		}
	}
	run := testkit.Run(t, nfdLine, "producers.0.freshness=0s", "clients.0.must_be_fresh=true", "clients.0.retries=0").Runs[0]
	if run.ProducerInterests != 20 || run.Failed != 20 {
		t.Errorf("with a freshness of 0, %d Interests reach the producer and %d requests fail", run.ProducerInterests, run.Failed)
	}
}

func TestNacksForNoRouteAreCountedByLinkAndByGroup(t *testing.T) {
	// The routes go while the first Interest is between r1 and r2. The second finds none at r0.
	got := testkit.Run(t, nfdLine, "duration=1s", "clients.0.retries=0", "packets.nack_size=100B", "routing.reconverge=0s", "events={at: 30ms, link: [r2, r3], state: down}",
		"clients.1={at: r4, rate: 1/s}", "metrics.request_log=true")
	checkBooks(t, got)
	run, groups := got.Runs[0], got.Table(0, "groups.csv")
	if counts := fmt.Sprintf("%v %v %v %s %s", along(got, "interests"), along(got, "nacks"), run.Counted["nacks"], groups[0]["nacks_at_clients"], groups[1]["nacks_at_clients"]); counts != "[1 1 0 0] [1 1 0 0] 4 2 0" {
		t.Errorf("got %s", counts)
	}
	if back := got.Table(0, "links.csv")[1]; back["bytes"] != "100" || run.Failed != 2 {
		t.Errorf("%d requests failed, and the first link carried back %v", run.Failed, back)
	}
}

func TestNdnSIMsExamplesAgreeUnderNFD(t *testing.T) {
	sets := []string{"duration=20s", "routers.capacity=100", "packets={interest_size: 33B, data_overhead: 43B}", "producers.0={prefix: /v, at: r0, contents: 1e6}",
		"topology={tree: {fanout: 2, depth: 3}, links: {bandwidth: 10Mbps, delay: 1ms}}"}
	for leaf := range 4 {
		sets = append(sets, fmt.Sprintf("clients.%d={at: r%d, rate: 10/s, arrivals: constant, popularity: sequential, start: %dms}", leaf, 3+leaf, 10*leaf))
	}
	tree := testkit.Run(t, nfdLine, sets...).Runs[0]
	if tree.Requests != 800 || tree.Hits != 600 {
		t.Errorf("the tree has %d hits for %d requests", tree.Hits, tree.Requests)
	}
	testkit.Near(t, "its delay", tree.DelayMillis.Mean, 4.32, 1e-6)

	grid := testkit.Run(t, nfdLine, "topology={grid: {rows: 3, columns: 3}, links: {bandwidth: 1Mbps, delay: 10ms, queue: 10}}",
		"producers.0={prefix: /v, at: r8, contents: 1e6}", "clients.0.rate=100/s").Runs[0]
	// ndnSIM's first 256 names are a byte shorter.
	testkit.Near(t, "the grid's delay", grid.DelayMillis.Mean, 115.384, 0.01)
}

// before gives the Data that each client got before a time, as ndnSIM counts it, and the mean delay of all.
func before(got testkit.Results, end float64) (data map[string]int, delay float64) {
	data, all := map[string]int{}, 0.0
	for _, request := range got.Table(0, "requests.csv") {
		if request["outcome"] != "failed" && request.Number("time_s")+request.Number("delay_ms")/1000 < end {
			data[request["client"]]++
			all, delay = all+1, delay+request.Number("delay_ms")
		}
	}
	return data, delay / all
}

func TestNdnSIMsOverloadedElevenNodesAgreeUnderNFD(t *testing.T) {
	text := `
duration: 20s
packets: {interest_size: 38B, data_overhead: 48B}
routers: {forwarder: nfd, capacity: 1}
metrics: {request_log: true}
topology:
  links: {bandwidth: 10Mbps, delay: 1ms, queue: 200}
  edges: [{between: [c1, n1], delay: 50ms}, {between: [c2, n1], delay: 10ms}, {between: [c3, n1], delay: 100ms}, [c4, n1],
    {between: [n1, n2], bandwidth: 1Mbps, delay: 20ms, queue: 20}, [n2, p1], [n2, p2], [n2, p3], [n2, p4]]
`
	var sets []string
	for i, start := range []string{"0s", "1003.1ms", "2007.3ms", "3011.9ms"} {
		sets = append(sets, fmt.Sprintf("producers.%d={prefix: /%d, at: p%d, contents: 1e6}", i, i, i+1),
			fmt.Sprintf("clients.%d={prefix: /%d, at: c%d, rate: 50/s, arrivals: constant, popularity: sequential, lifetime: 2007ms, start: %s, stop: %ds}", i, i, i+1, start, 19-i))
	}
	for retries, want := range map[string]struct {
		data  string
		delay float64
	}{"0": {"928 170 750 220", 314.4488}, "3": {"640 625 499 470", 1644.7072}} {
		got := testkit.Run(t, text, append(slices.Clone(sets), "clients.*.retries="+retries)...)
		data, delay := before(got, 20)
		if counts := fmt.Sprint(data["client0"], data["client1"], data["client2"], data["client3"]); counts != want.data || retries == "0" && got.Runs[0].Drops != 1132 {
			t.Errorf("with %s retries the clients get %s Data, want %s; %d are dropped", retries, counts, want.data, got.Runs[0].Drops)
		}
		testkit.Near(t, "delay", delay, want.delay, 1e-4)
	}
}

func TestNdnSIMsTwentyFiveNodesAgreeUnderNFD(t *testing.T) {
	text := fmt.Sprintf(`
duration: 10s
topology: {file: %q}
packets: {interest_size: 34B, data_overhead: 44B}
routers: {forwarder: nfd, capacity: 1000}
metrics: {request_log: true}
`, testkit.Shared(t, "data", "topologies", "ndnsim", "topo-tree-25-node.txt"))
	var sets []string
	for i := range 9 {
		sets = append(sets, fmt.Sprintf("producers.%d={prefix: /%d, at: Dst%d, contents: 1e6}", i, i, 9-i),
			fmt.Sprintf("clients.%d={prefix: /%d, at: Src%d, rate: 1000/s, popularity: sequential, retries: 0}", i, i, i+1))
	}
	for _, c := range []struct {
		sets                        []string
		end, data, delay, tolerance float64
	}{
		{nil, 10, 34_827, 90.116, 0.001},
		{[]string{"duration=4s", "clients.*.retries=3", "clients.*.retransmit_after=200ms"}, 4, 13_758, 314.5, 0.01},
	} {
		if c.sets != nil && os.Getenv("NDNEMU_TEST_FULL") == "" {
			continue
		}
		data, delay := before(testkit.Run(t, text, slices.Concat(sets, c.sets)...), c.end)
		all := 0
		for _, count := range data {
			all += count
		}
		t.Logf("%d Data after %.3f ms", all, delay)
		testkit.Near(t, "Data", float64(all), c.data, c.tolerance*c.data)
		testkit.Near(t, "delay", delay, c.delay, c.tolerance*c.delay)
	}
}
