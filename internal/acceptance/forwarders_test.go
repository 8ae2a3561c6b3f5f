package acceptance

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestForwardersStrategiesFreshnessAndFloodsDoNotDependOnTheLayout(t *testing.T) {
	t.Parallel()
	seeds, strategies := uint64(7), []string{"best-route", "multicast", "random", "asf", "multipath"}
	if os.Getenv("NDNEMU_TEST_FULL") != "" {
		seeds = 30
	}
	var nacks, pitDrops float64
	for seed := range seeds {
		random := rand.New(rand.NewPCG(seed, 4))
		text, strategy := randomScenario(random), strategies[seed%5]
		sets := []string{
			"producers.0.name=origin", "producers.0.hold=" + oneOf(random, "all", "split"), "producers.0.freshness=" + oneOf(random, "3ms", "80ms"), "clients.0.must_be_fresh=true",
			"clients.2={prefix: /a, at: {random: 2}, rate: 300/s, unanswered_share: 0.3, lifetime: 90ms}", "routers.pit_size=" + oneOf(random, "6", "1000"),
			"routers.capacity=" + oneOf(random, "1", "20"), "routers.strategy=" + strategy, "routers.overrides.1.strategy=" + oneOf(random, strategies...),
		}
		if seed%3 != 0 {
			sets = append(sets, "routers.forwarder=nfd", "routing.next_hops="+oneOf(random, "all", "all", "shortest"))
		} else if seed%2 == 0 {
			sets[len(sets)-2], sets[len(sets)-1] = "routers.strategy="+oneOf(random, offPathStrategies...), "repeats=1"
		}
		if random.IntN(2) == 0 {
			sets = append(sets, "events="+testkit.RandomEvents(random), "routing.reconverge=15ms")
		} else if random.IntN(2) == 0 {
			sets = append(sets, "routers.memory=serial")
		}
		first := runOnAnyLayout(t, text, sets)
		if t.Failed() {
			t.Fatalf("seed %d with %q:%s", seed, sets, text)
		}
		nacks, pitDrops = nacks+first.Runs[0].Counted["nacks"], pitDrops+first.Runs[0].Counted["pit_drops"]
	}
	if min(nacks, pitDrops) < 500 {
		t.Errorf("the scenarios are too tame: %v Nacks and %v PIT drops", nacks, pitDrops)
	}
}

const busyGrid = `
duration: 2s
topology: {grid: {rows: 4, columns: 4}, links: {delay: 3ms}}
routers: {capacity: 5}
producers: [{prefix: /v, at: r15, contents: 30}]
clients: [{at: [r0, r1, r4, r5], rate: 200/s, retries: 0}]
`

// A dead PIT entry would make later requests for its name fail, since none is retransmitted.
func TestCopiesThatMeetAgainHoldUpNobody(t *testing.T) {
	for _, strategy := range []string{"multicast", "random", "{name: asf, probing_interval: 1s}"} {
		got := testkit.Run(t, busyGrid, "duration=6s", "routers.strategy="+strategy)
		if run, series := got.Runs[0], got.Table(0, "timeseries.csv"); run.Failed != 0 || series[len(series)-1].Number("pit_entries") > 100 {
			t.Errorf("under %s, %d requests failed and the run ends with %v", strategy, run.Failed, series[len(series)-1])
		}
	}
}

func TestRandomSharesTheLoadAndAnOverrideLeavesTheOtherRoutersAlone(t *testing.T) {
	got := testkit.Run(t, busyGrid, "routers={capacity: 0, overrides: {at: r0, strategy: random}}", "clients.0={at: r0, rate: 1000/s, private_share: 1}")
	ways := map[string]int{}
	for _, link := range got.Table(0, "links.csv") {
		if link["kind"] == "network" && link.Number("interests") > 0 {
			if ways[link["from"]]++; link["from"] == "r0" {
				testkit.Near(t, "the share towards "+link["to"], link.Number("interests")/float64(got.Runs[0].Requests), 0.5, 0.04)
			}
		}
	}
	for router, count := range ways {
		if (count == 2) != (router == "r0") {
			t.Errorf("%s uses %d next hops", router, count)
		}
	}
}

func TestAStudyThatNeedsNacksAndNamesNoForwarderHasNFDThroughout(t *testing.T) {
	sets := []string{"duration=200ms", "routing.next_hops=all", "sweep={routers.strategy: [best-route, multicast]}"}
	testkit.SameResults(t, testkit.Run(t, busyGrid, sets...).Dir, testkit.Run(t, busyGrid, append(sets, "routers.forwarder=nfd")...).Dir)
}

func TestASFGoesRoundALinkThatIsDown(t *testing.T) {
	sets := []string{
		edges(true, "A B 10", "B D 10", "A C 20", "C D 20"), "routing.next_hops=all", "routers.forwarder=nfd", "duration=10s", "producers.0.at=D",
		"clients.0={at: A, rate: 100/s, arrivals: constant, private_share: 1, retries: 0}", "events={at: 6005ms, link: [B, D], state: down}",
	}
	text := strings.Replace(busyGrid, "grid: {rows: 4, columns: 4}, ", "edges: [[A, D]], ", 1)
	// It loses what it sends during one timeout of 200 ms, and until the round trip that it is timing has ended.
	if failed := testkit.Run(t, text, append(sets, "routers.strategy=asf")...).Runs[0].Failed; failed < 20 || failed > 25 {
		t.Errorf("%d requests failed", failed)
	}
}

func TestAFloodFillsPITsForItsLifetimeOrToTheirSize(t *testing.T) {
	flood := []string{"duration=4s", "sample_every=1s", "clients.1={at: r0, rate: 100/s, arrivals: constant, unanswered_share: 1, lifetime: 500ms, retries: 0, start: 5ms, stop: 3s}",
		"clients.0.stop=1ms", "topology.links={delay: 0s}"}
	for _, way := range []string{"routers.forwarder=nfd", "routers.forwarder=simple", "routers.strategy=nearest-replica"} {
		for size, want := range map[string]string{"1000": "50 0 [250 250 250 0]", "20": "20 180 [100 100 100 0]"} {
			got := testkit.Run(t, strings.Replace(nfdLine, "forwarder: nfd, ", "", 1), append(slices.Clone(flood), way, "routers.pit_size="+size)...)
			var entries []string
			for _, sample := range got.Table(0, "timeseries.csv") {
				entries = append(entries, sample["pit_entries"])
			}
			run := got.Runs[0]
			if counts := fmt.Sprint(run.Counted["pit_peak"], run.Counted["pit_drops"], entries); counts != want || run.Failed != 300 {
				t.Errorf("%s and a size of %s: the peak, drops and entries are %s, want %s; %d failed", way, size, counts, want, run.Failed)
			}
		}
	}
}

func TestUnansweredRequestsLeaveTheOthersAsTheyWere(t *testing.T) {
	asked := func(share string) map[string]bool {
		answered := map[string]bool{}
		for _, row := range testkit.Run(t, busyGrid, "metrics.request_log=true", "clients.0.private_share=0.2", "clients.0.unanswered_share="+share).Table(0, "requests.csv") {
			if row["outcome"] != "failed" {
				answered[row["client"]+" "+row["time_s"]+" "+row["name"]] = true
			}
		}
		return answered
	}
	all, some := asked("0"), asked("0.25")
	for request := range some {
		if !all[request] {
			t.Fatalf("%s is new", request)
		}
	}
	testkit.Near(t, "the share that is answered", float64(len(some))/float64(len(all)), 0.75, 0.04)
}

func TestOffPathStrategiesFetchStaleDataAgain(t *testing.T) {
	for _, strategy := range offPathStrategies {
		// The copy serves two requests, and is stale for the third.
		run := testkit.Run(t, busyGrid, "duration=3s", "topology={line: 3}", "producers.0={prefix: /v, at: r2, contents: 1, freshness: 250ms}",
			"routers={capacity: 0, overrides: {at: r1, capacity: 5}, strategy: "+strategy+"}", "clients.0={at: r0, rate: 10/s, arrivals: constant, must_be_fresh: true}").Runs[0]
		if run.FromCache != 20 || run.FromProducer != 10 {
			t.Errorf("under %s, %d come from the cache and %d from the producer", strategy, run.FromCache, run.FromProducer)
		}
	}
}

func TestFilesClassesAndSkipsWorkUnderNFD(t *testing.T) {
	sets := []string{"routers={capacity: 50, placement: ccndns, classes: [/v], memory: serial}", "producers.0.files={chunks: 10}", "clients.0={at: r0, arrivals: closed}", "duration=20s"}
	simple, nfd := testkit.Run(t, busyGrid, sets...), testkit.Run(t, busyGrid, append(sets, "routers.forwarder=nfd")...)
	// One request at a time leaves the forwarders nothing to differ in.
	for _, table := range []string{"routers.csv", "contents.csv", "timeseries.csv"} {
		if a, b := fmt.Sprint(simple.Table(0, table)), fmt.Sprint(nfd.Table(0, table)); a != b || nfd.Runs[0].Hits == 0 {
			t.Errorf("%s differs, with %d hits", table, nfd.Runs[0].Hits)
		}
	}
}

func TestAdviceOnForwardersAndFreshness(t *testing.T) {
	for want, sets := range map[string][]string{
		"NFD's rules take for a loop":             {"routers.forwarder=nfd", "routers.strategy=hash-symmetric"},
		"multicast can send an Interest in a":     {"routing.next_hops=all", "routers.overrides={at: r0, strategy: multicast}", "routers.forwarder=simple"},
		"random can send an Interest in a":        {"routing.next_hops=all", "sweep={routers.strategy: [random, hash-symmetric]}"},
		"all runs use nfd and not simple":         {"routing.next_hops=all", "events={at: 1s, router: r0, set: {strategy: asf}}"},
		"holds for the whole network":             {"routers.overrides={at: r0, strategy: nearest-replica}"},
		"only `forwarder: nfd` sends Nacks":       {"packets.nack_size=50B"},
		"producers.0.freshness: it has no effect": {"producers.0.freshness=1s"},
		"no Data is ever stale":                   {"clients.0.must_be_fresh=true"},
		"its requests fail":                       {"clients.0.must_be_fresh=true", "producers.0.freshness=0s"},
	} {
		if got := said(t, busyGrid, sets...); !strings.Contains(got, want) {
			t.Errorf("%q gives %q, which does not say %q", sets, got, want)
		}
	}
}

func TestPredictAndDiscoverRefuseWhatTheyDoNotCover(t *testing.T) {
	path := testkit.File(t, "grid.yaml", busyGrid)
	for want, args := range map[string][]string{
		"refuses stale Data":   {"predict", "--set", "clients.0.must_be_fresh=true", "--set", "producers.0.freshness=1s"},
		"nobody answers":       {"predict", "--set", "clients.0.unanswered_share=0.1"},
		"a full PIT":           {"predict", "--set", "routers.pit_size=5"},
		"several next hops":    {"predict", "--set", "routers.strategy=asf"},
		"probe needs one path": {"discover", "--set", "routers.strategy=random", "--out", t.TempDir()},
	} {
		if output := testkit.Controller(t, append(args, path)...); !strings.Contains(output.Stdout+output.Stderr, want) {
			t.Errorf("%q says %s%s", args, output.Stdout, output.Stderr)
		}
	}
}
