package acceptance

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestAScenarioOnTheSizedTraceGivesLibCacheSimsCounts(t *testing.T) {
	text := oneCacheReplaying(testkit.Shared(t, "data", "traces", "cloudPhysicsIO.sized.csv.gz"))
	cases := []struct {
		eviction, capacity  string
		misses, bytesMissed int64
	}{
		{"belady", "128MiB", 79256, 3472532480}, {"s3-fifo", "384MiB", 77041, 3353047552},
		{"gdsf", "16MiB", 93534, 4279446528}, {"lru", "640MiB", 72494, 3100927488}, {"2q", "896MiB", 72113, 3078737920},
		{"belady", "1000", 87025, 0}, {"gdsf", "5000", 91290, 0}, {"arc", "100", 97330, 0},
	}
	if os.Getenv("NDNEMU_TEST_FULL") == "" {
		cases = cases[:2]
	}
	for i, want := range cases {
		// Either key is enough, and the trace's own times change nothing while links take none.
		how := [][]string{{"clients.0.trace.size_column=size", "clients.0.arrivals=trace"}, {"producers.0.payload=trace"}}[i%2]
		run := testkit.Run(t, text, append(how, "routers.eviction="+want.eviction, "routers.capacity="+want.capacity)...).Runs[0]
		bytes := int64(run.Counted["bytes_from_producer"])
		if run.FromProducer != want.misses || run.Counted["bytes_requested"] != 4368040448 || want.bytesMissed != 0 && bytes != want.bytesMissed {
			t.Errorf("%+v: %d misses of %d bytes, in %.0f", want, run.FromProducer, bytes, run.Counted["bytes_requested"])
		}
	}
}

func TestSizesCountInStoresOnLinksAndInResults(t *testing.T) {
	// c evicts both a and b, and huge is never kept.
	trace := testkit.File(t, "log.csv", "name,size\na,40\nb,60\na,999\nb,60\nhuge,101\nhuge,101\nc,90\nc,90\na,40\n")
	got := testkit.Run(t, oneCacheReplaying(trace), "producers.0.payload=trace", "routers.capacity=100B")
	run, router := got.Runs[0], got.Table(0, "routers.csv")[0]
	const requested, fromCache = 622, 190
	for what, pair := range map[string][2]float64{
		"bytes requested":     {run.Counted["bytes_requested"], requested},
		"bytes from producer": {run.Counted["bytes_from_producer"], requested - fromCache},
		"byte hit ratio":      {run.Counted["byte_hit_ratio"], float64(fromCache) / requested},
		"evictions":           {float64(run.Evictions), 3},
		"cached bytes":        {router.Number("cached_bytes"), 40},
		"bytes on links":      {float64(total(got.Table(0, "links.csv"), "bytes")), 2*requested - fromCache + (9+6)*(40+50)},
	} {
		testkit.Near(t, what, pair[0], pair[1], 0)
	}
}

const sizedTree = `
duration: 2s
topology: {tree: {fanout: 2, depth: 3}, links: {bandwidth: 100Mbps}}
routers: {capacity: 200KB}
producers: [{prefix: /p, at: r0, contents: 300, payload: {name: lognormal, median: 5KB}}]
clients: [{at: leaves, per_router: 2, rate: 200/s}]
`

func TestEveryPolicyAndEveryProducerSeesTheSameSizes(t *testing.T) {
	want := testkit.Run(t, sizedTree).Runs[0].Counted["bytes_requested"]
	for _, set := range []string{"routers.placement=cost", "routers.capacity=7", "producers.1={prefix: /p, at: r1}", "topology.links.loss=0.5"} {
		testkit.Near(t, set, testkit.Run(t, sizedTree, set).Runs[0].Counted["bytes_requested"], want, 0)
	}
}

func TestSizesAndForesightGiveTheSameBytesOnAnyLayout(t *testing.T) {
	path := testkit.File(t, "sized.yaml", sizedTree)
	for _, sets := range [][]string{{"routers.eviction=belady", "routers.placement=edge", "topology.links.loss=0.02"}, {"routers.eviction=gdsf", "routers.strategy=nearest-replica"}} {
		testkit.SameResults(t, testkit.RunFile(t, path, 1, sets...).Dir, testkit.RunFile(t, path, 3, sets...).Dir)
	}
}

func TestBeladyBeatsEveryRivalWhereverItIsAllowed(t *testing.T) {
	const rivals = "sweep.routers.eviction=[belady, lru, arc, s3-fifo]"
	for where, sets := range map[string][]string{
		"edge caches":       {"routers.capacity=0", "routers.overrides=[{at: leaves, capacity: 20}]", "topology.access_links={delay: 1ms, bandwidth: 100Mbps}"},
		"edge placement":    {"routers.capacity=20", "routers.placement=edge", "warmup={requests: 500}", "duration={requests: 2000}"},
		"one cache, inland": {"routers.capacity=0", "routers.overrides=[{at: r0, capacity: 20}]", "topology.links.loss=0.01"},
		"a closed client":   {"routers.capacity=20", "routers.placement=edge", "clients.0={at: r3, arrivals: closed}", "duration={requests: 2000}"},
	} {
		runs := testkit.Run(t, sizedTree, append(sets, rivals)...).Runs
		for _, rival := range runs[1:] {
			if runs[0].HitRatio < rival.HitRatio+0.03 {
				t.Errorf("%s: belady hits %.3f, and %s %.3f", where, runs[0].HitRatio, rival.Eviction, rival.HitRatio)
			}
		}
	}
}

// With links that take no time, the log of requests is all that the optimum depends on.
func TestBeladyIsTheOptimumOfTheRequestsThatWereMade(t *testing.T) {
	const capacity = 10
	got := testkit.Run(t, fmt.Sprintf(`
duration: {requests: 1500}
topology: {line: {routers: 1}}
routers: {capacity: %d, eviction: belady}
producers: [{prefix: /p, at: r0, contents: 100}]
clients: [{at: r0, per_router: 3, rate: 100/s}]
metrics: {request_log: true}
`, capacity))
	log, nextUse, misses := got.Table(0, "requests.csv"), map[string]int{}, int64(0)
	for i, row := range log {
		if _, hit := nextUse[row["name"]]; !hit {
			if misses++; len(nextUse) == capacity {
				furthest := ""
				for name, at := range nextUse {
					if at > nextUse[furthest] {
						furthest = name
					}
				}
				delete(nextUse, furthest)
			}
		}
		next := i + 1
		for next < len(log) && log[next]["name"] != row["name"] {
			next++
		}
		nextUse[row["name"]] = next
	}
	if got.Runs[0].FromProducer != misses {
		t.Errorf("%d misses, and the optimum has %d", got.Runs[0].FromProducer, misses)
	}
}

func TestWhatCannotBeDoneWithSizesOrForesightIsSaid(t *testing.T) {
	path := testkit.File(t, "sized.yaml", sizedTree)
	const edge = "routers.eviction=belady routers.placement=edge "
	for sets, want := range map[string]string{
		"routers.eviction=belady":                "it gets what the cache at",
		edge:                                     "no bound",
		edge + "routers.strategy=hash-symmetric": "chooses during the run",
		edge + "clients.0.rate= clients.0.arrivals=closed": "a closed client shares it",
		edge + "producers.0.files=10":                      "chunks of a download",
		edge + "duration=10d":                              "held in memory",
		"routers.partition=static":                         "only a store of packets can be divided",
		"routers.capacity=1KB":                             "smaller than the mean content",
		"routers.capacity=16M":                             "not a unit of size",
		"routers.capacity=5 routers.eviction=gdsf":         "ignores sizes",
		"producers.0.payload=trace":                        "these clients replay none",
		"producers.0.payload=lognorm":                      "one of lognormal",
		"producers.0.payload.max=1KB":                      "at least 5000B",
	} {
		args := []string{"check", path}
		for set := range strings.FieldsSeq(sets) {
			args = append(args, "--set", set)
		}
		if out := testkit.Controller(t, args...); !strings.Contains(out.Stdout+out.Stderr, want) {
			t.Errorf("%s: want %q in\n%s%s", sets, want, out.Stdout, out.Stderr)
		}
	}
}
