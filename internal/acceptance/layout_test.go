package acceptance

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

var oneOf = testkit.OneOf

func anyPolicy(random *rand.Rand, policies []caching.Info) string {
	// These networks have caches in a row, whose requests are not known beforehand.
	policies = slices.DeleteFunc(policies, func(info caching.Info) bool { return info.NeedsFuture })
	return policies[random.IntN(len(policies))].Name
}

// randomScenario makes a small network that is hard on determinism: lockstep arrivals give ties, and
// links may be slow, lossy, or of no delay.
func randomScenario(random *rand.Rand) string {
	routers := 4 + random.IntN(20)
	var edges []string
	for to := 1; to < routers; to++ {
		for _, from := range random.Perm(to)[:min(to, 1+random.IntN(2))] {
			edges = append(edges, fmt.Sprintf("{between: [r%d, r%d], delay: %s, metric: %d}", from, to, oneOf(random, "0s", "1ms", "1ms", "2ms", "7ms", "30us"), 1+random.IntN(3)))
		}
	}
	topology := oneOf(random, "edges: ["+strings.Join(edges, ", ")+"]", "edges: ["+strings.Join(edges, ", ")+"]", "grid: {rows: 4, columns: 5}", "tree: {fanout: 2, depth: 4}")
	client := func(prefix string) string {
		return fmt.Sprintf("{prefix: %s, at: {random: 3}, per_router: %d, %s, popularity: %s, private_share: %s, lifetime: %s, retries: %d}", prefix, 1+random.IntN(2),
			oneOf(random, "rate: 250/s, arrivals: constant", "rate: 400/s", "rate: 250/s, arrivals: constant, phase: random"), oneOf(random, "zipf", "uniform", "sequential"),
			oneOf(random, "0", "0.2"), oneOf(random, "4ms", "50ms", "2s"), random.IntN(3))
	}
	return fmt.Sprintf(`
seed: %d
warmup: %s
duration: 400ms
topology:
  %s
  links: {bandwidth: %s, queue: %s, loss: %s}
  access_links: {delay: %s, loss: %s}
routers:
  capacity: %s
  placement: %s
  eviction: %s
  overrides: [{at: {random: 1}, capacity: 0}, {at: {random: 2}, placement: prob, eviction: fifo}]
producers:
  - {prefix: /a, at: {random: 2}, contents: 30}
  - {prefix: /a/b, at: {random: 1}, contents: 200, payload: %s}
clients: [%s, %s]
metrics: {request_log: true, contents: 10}
`, random.Uint32(), oneOf(random, "0s", "33ms"), topology,
		oneOf(random, "unlimited", "1Mbps", "10Mbps"), oneOf(random, "0", "3", "100"), oneOf(random, "0", "0.05"),
		oneOf(random, "0s", "0s", "1ms"), oneOf(random, "0", "0.02"),
		oneOf(random, "1", "5", "40", "4KB"), anyPolicy(random, caching.Placements()), anyPolicy(random, caching.Evictions()),
		oneOf(random, "100B", "{name: pareto, min: 50B, shape: 1.2, max: 5KB}"),
		client("/a"), client("/a/b/c"))
}

func total(rows []testkit.Row, column string) (sum int64) {
	for _, row := range rows {
		sum += int64(row.Number(column))
	}
	return sum
}

func TestResultsDoNotDependOnTheLayout(t *testing.T) {
	t.Parallel()
	var drops, failed, aggregated, crossed int64
	for seed := range uint64(30) {
		text := randomScenario(rand.New(rand.NewPCG(seed, 1)))
		path := testkit.File(t, "random.yaml", text)
		first := testkit.RunFile(t, path, 1)
		checkBooks(t, first)
		for _, shards := range []int{1, 2, 3, 7} {
			again := testkit.RunFile(t, path, shards)
			testkit.SameResults(t, first.Dir, again.Dir)
			crossed += again.Timings[0].PerNode[0].PacketsCrossedShards
		}
		if t.Failed() {
			t.Fatalf("seed %d:%s", seed, text)
		}
		drops, failed, aggregated = drops+first.Runs[0].Drops, failed+first.Runs[0].Failed, aggregated+first.Runs[0].Aggregated
	}
	if min(drops, failed, aggregated, crossed) < 1000 {
		t.Errorf("the scenarios are too tame: %d drops, %d failed, %d aggregated, %d crossed shards", drops, failed, aggregated, crossed)
	}
}

// Each run also checks that every request has ended and every packet has arrived or been dropped. It ends only
// once no packet is left, so nothing loops for ever.
func TestRandomEventsLeaveTheBooksInOrderOnAnyLayout(t *testing.T) {
	t.Parallel()
	var failed, satisfied int64
	for seed := range uint64(16) {
		random := rand.New(rand.NewPCG(seed, 3))
		text := randomScenario(random)
		sets := []string{
			"producers.0.name=origin", "routers.capacity=" + oneOf(random, "1", "20"), "events=" + testkit.RandomEvents(random), "routing.reconverge=" + oneOf(random, "never", "0s", "15ms", "15ms"),
			"producers.0.hold=" + oneOf(random, "all", "split"),
		}
		sets = append(sets, forwardingWays[seed%uint64(len(forwardingWays))]...)
		first := runOnAnyLayout(t, text, sets)
		if t.Failed() {
			t.Fatalf("seed %d with %q:%s", seed, sets, text)
		}
		failed, satisfied = failed+first.Runs[0].Failed, satisfied+first.Runs[0].Requests-first.Runs[0].Failed
	}
	if min(failed, satisfied) < 1000 {
		t.Errorf("%d requests failed and %d were satisfied", failed, satisfied)
	}
}

var forwardingWays = [][]string{
	{"routers.strategy=best-route"}, {"routers.strategy=multipath"}, {"routing.next_hops=all"},
	{"routers.strategy=hash-symmetric"}, {"routers.strategy=hash-asymmetric"}, {"routers.strategy=hash-multicast"}, {"routers.strategy=nearest-replica"},
}

// runOnAnyLayout checks the books of a run on one shard, and that 3 and 7 shards, and five nodes, give the same bytes.
func runOnAnyLayout(t *testing.T, text string, sets []string) testkit.Results {
	t.Helper()
	path := testkit.File(t, "random.yaml", text)
	first := testkit.RunFile(t, path, 1, sets...)
	checkBooks(t, first)
	for _, shards := range []int{3, 7} {
		testkit.SameResults(t, first.Dir, testkit.RunFile(t, path, shards, sets...).Dir)
	}
	testkit.SameResults(t, first.Dir, testkit.RunSplit(t, path, []int{1, 2, 1, 1, 1}, sets...).Dir)
	return first
}

// checkBooks adds the result files up in independent ways. A run also checks, and fails on, packets
// that went missing and PIT entries that are left.
func checkBooks(t *testing.T, got testkit.Results) {
	t.Helper()
	run, routers, links := got.Runs[0], got.Table(0, "routers.csv"), got.Table(0, "links.csv")
	var sentByRouters, sentByClients, toRouters, measured, drops int64
	for _, link := range links {
		crossed := int64(link.Number("interests") + link.Number("data"))
		// Routers may have any names, but for those of clients and producers.
		kind := func(end string) string { return strings.TrimRight(link[end], "0123456789") }
		switch kind("from") {
		case "producer":
		case "client":
			sentByClients += crossed + int64(link.Number("drops"))
		default:
			sentByRouters, drops = sentByRouters+crossed, drops+int64(link.Number("drops"))
		}
		if kind("to") != "client" && kind("to") != "producer" {
			toRouters += crossed
		}
	}
	series := got.Table(0, "timeseries.csv")
	for _, sample := range series {
		measured += int64(sample.Number("measured") * sample.Number("requests"))
	}
	for what, pair := range map[string][2]int64{
		"Nacks by link":           {int64(run.Counted["nacks"]), total(links, "nacks")},
		"requests by outcome":     {run.Requests, run.FromCache + run.FromProducer + run.Failed},
		"requests by client":      {run.Requests, total(got.Table(0, "clients.csv"), "requests")},
		"requests by content":     {run.Requests, total(got.Table(0, "contents.csv"), "requests")},
		"requests by time":        {run.Requests, measured},
		"requests in the log":     {run.Requests, int64(len(got.Table(0, "requests.csv")))},
		"packets from clients":    {run.Requests + run.Retransmissions, sentByClients},
		"packets from routers":    {total(routers, "interests_out") + total(routers, "data_out"), sentByRouters + drops - int64(run.Counted["nack_drops"])},
		"packets to routers":      {total(routers, "interests_in") + total(routers, "data_in"), toRouters},
		"cached items by content": {run.CachedItems, total(got.Table(0, "contents.csv"), "copies")},
		"cached items by time":    {run.CachedItems, int64(series[len(series)-1].Number("cached_items"))},
	} {
		if pair[0] != pair[1] {
			t.Errorf("%s: %d against %d", what, pair[0], pair[1])
		}
	}
	for _, router := range routers {
		if router.Number("cached_items") > router.Number("capacity") {
			t.Errorf("%s holds more than its capacity", router["router"])
		}
	}
}
