package acceptance

import (
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

var offPathStrategies = []string{"hash-symmetric", "hash-asymmetric", "hash-multicast", "nearest-replica"}

type icarusCase struct {
	Strategy, Placement string
	HitRatio            float64 `json:"hit_ratio"`
	MeanHops            float64 `json:"mean_hops"`
	InterestHops        float64 `json:"interest_hops"`
	ExtraDataHops       float64 `json:"extra_data_hops"`
	DelayMicros         float64 `json:"mean_delay_us"`
	OffPathHitRatio     float64 `json:"off_path_hit_ratio"`
	Tolerance           float64
}

func (c icarusCase) sets() (sets []string) {
	for key, value := range map[string]string{"strategy": c.Strategy, "placement": c.Placement} {
		if value != "" {
			sets = append(sets, "routers."+key+"="+value)
		}
	}
	return sets
}

func readReference(t *testing.T, name string, into any) {
	t.Helper()
	if err := json.Unmarshal([]byte(testkit.Text(t, testkit.Shared(t, "reference", name))), into); err != nil {
		t.Fatal(err)
	}
}

func TestOffPathStrategiesAgreeWithIcarus(t *testing.T) {
	var networks map[string]struct {
		Scenario json.RawMessage
		Baseline icarusCase `json:"on_path_baseline"`
		Cases    []icarusCase
	}
	readReference(t, "icarus-offpath.json", &networks)
	for name, network := range networks {
		for _, c := range append(network.Cases, network.Baseline) {
			t.Run(name+" "+c.Strategy+" "+c.Placement, func(t *testing.T) {
				t.Parallel()
				run := testkit.Run(t, string(network.Scenario), c.sets()...).Runs[0]
				t.Logf("hit ratio %+.4f and hops %+.3f from Icarus's", run.HitRatio-c.HitRatio, run.MeanHops-c.MeanHops)
				testkit.Near(t, "hit ratio", run.HitRatio, c.HitRatio, c.Tolerance)
				testkit.Near(t, "off-path hit ratio", run.Counted["off_path_hit_ratio"], c.OffPathHitRatio, c.Tolerance)
				testkit.Near(t, "mean hops", run.MeanHops, c.MeanHops, 5*c.Tolerance)
				testkit.Near(t, "delay", 1000*run.DelayMillis.Mean, c.DelayMicros, 10*c.Tolerance)
				testkit.Near(t, "crossings", float64(run.PacketHops)/float64(run.Requests), c.InterestHops+c.MeanHops+c.ExtraDataHops, 10*c.Tolerance)
			})
		}
	}
}

// Icarus's figures are means of ten seeds, each with its own split of the catalogue.
func TestGEANTAgreesWithIcarus(t *testing.T) {
	var geant struct {
		Scenario  json.RawMessage
		Cases     []icarusCase
		Tolerance icarusCase
	}
	readReference(t, "icarus-geant.json", &geant)
	for _, c := range geant.Cases {
		t.Run(c.Strategy+c.Placement, func(t *testing.T) {
			t.Parallel()
			runs := testkit.Run(t, string(geant.Scenario), c.sets()...).Runs
			var hitRatio, hops float64
			for _, run := range runs {
				hitRatio, hops = hitRatio+run.HitRatio/float64(len(runs)), hops+run.MeanHops/float64(len(runs))
			}
			t.Logf("hit ratio %+.4f and hops %+.3f from Icarus's", hitRatio-c.HitRatio, hops-c.MeanHops)
			testkit.Near(t, "hit ratio", hitRatio, c.HitRatio, geant.Tolerance.HitRatio)
			testkit.Near(t, "mean hops", hops, c.MeanHops, geant.Tolerance.MeanHops)
		})
	}
}

// Content 1 belongs to r1. The client at r3 asks for it twice, and the producer is at r5.
func TestHashRoutingCrossesTheLinksOfItsRule(t *testing.T) {
	for strategy, want := range map[string][4]int64{ // hits, hops of the client's Data, all crossings, copies
		"hash-symmetric":  {1, 8 + 3, 16 + 6, 1},
		"hash-asymmetric": {0, 4 + 4, 12 + 12, 0},
		"hash-multicast":  {1, 4 + 3, 14 + 6, 1},
	} {
		run := testkit.Run(t, `
duration: 2s
topology: {line: {routers: 6}}
producers: [{prefix: /p, at: r5, contents: 1}]
clients: [{at: r3, rate: 1/s, arrivals: constant}]`, "routers.strategy="+strategy).Runs[0]
		if got := [4]int64{run.FromCache, int64(2 * run.MeanHops), run.PacketHops, run.CachedItems}; got != want || run.Counted["off_path_hits"] != float64(want[0]) {
			t.Errorf("%s: %v with %v off the path, want %v", strategy, got, run.Counted["off_path_hits"], want)
		}
	}
}

// The client at r0 fetches the content through r1 and r2, where only r0 has a cache. It is there at 1.006 s.
func TestNearestReplicaLearnsOfAStoreAfterItsDelay(t *testing.T) {
	for delay, hits := range map[string]int64{"993ms": 1, "995ms": 0} {
		run := testkit.Run(t, `
duration: 3s
topology: {line: {routers: 4}, links: {delay: 1ms}}
routers: {capacity: 0, overrides: [{at: r0, capacity: 1}]}
producers: [{prefix: /p, at: r3, contents: 1}]
clients: [{at: r0, rate: 0.1/s, arrivals: constant, start: 1s}, {at: r1, rate: 0.1/s, arrivals: constant, start: 2s}]`,
			"routers.strategy={name: nearest-replica, delay: "+delay+"}").Runs[0]
		if run.Requests != 2 || run.FromCache != hits {
			t.Errorf("with a delay of %s, %d of %d requests hit", delay, run.FromCache, run.Requests)
		}
	}
}

// A hundred requests for few contents are under way at any time, and tiny stores make most news stale.
func TestOffPathStrategiesLoseNoRequestUnderHeavyLoad(t *testing.T) {
	for _, strategy := range offPathStrategies {
		got := testkit.Run(t, `
duration: 300ms
topology: {grid: {rows: 5, columns: 5}, links: {delay: 5ms}}
routers: {capacity: 1}
producers: [{prefix: /p, at: {random: 3}, contents: 100, hold: split}]
clients: [{at: all, rate: 2000/s, retries: 0}]
metrics: {request_log: true}`, "routers.strategy="+strategy)
		checkBooks(t, got)
		// The longest way is across the grid and back, to a cache and then to a producer.
		if run := got.Runs[0]; run.Failed != 0 || run.DelayMillis.Max > 160 || run.Aggregated == 0 || run.Counted["off_path_hits"] == 0 {
			t.Errorf("%s: %d failed, %d aggregated, %v off-path hits, and the slowest took %v ms", strategy, run.Failed, run.Aggregated, run.Counted["off_path_hits"], run.DelayMillis.Max)
		}
	}
}

func TestOffPathResultsDoNotDependOnTheLayout(t *testing.T) {
	t.Parallel()
	var offPath float64
	for seed := range uint64(15) {
		random := rand.New(rand.NewPCG(seed, 2))
		text := randomScenario(random)
		sets := []string{"routers.strategy=" + append(offPathStrategies, "multipath")[seed%5], "producers.0.hold=" + oneOf(random, "all", "split", "split")}
		first := runOnAnyLayout(t, text, sets)
		if offPath += first.Runs[0].Counted["off_path_hits"]; t.Failed() {
			t.Fatalf("seed %d with %v:%s", seed, sets, text)
		}
	}
	if offPath < 100 {
		t.Errorf("the scenarios are too tame: %v off-path hits", offPath)
	}
}

// servers gives the producers that answered, by name.
func servers(got testkit.Results) map[string]map[string]bool {
	byName := map[string]map[string]bool{}
	for _, request := range got.Table(0, "requests.csv") {
		if byName[request["name"]] == nil {
			byName[request["name"]] = map[string]bool{}
		}
		byName[request["name"]][request["server"]] = true
	}
	return byName
}

func TestSplitPutsEachContentAtOneOfAThousandProducers(t *testing.T) {
	got := testkit.Run(t, `
duration: 1s
topology: {grid: {rows: 32, columns: 32}}
routers: {capacity: 0}
producers: [{prefix: /p, at: {random: 1000}, contents: 2000, hold: split}]
clients: [{at: {random: 3}, rate: 2000/s, arrivals: constant, popularity: sequential}]
metrics: {request_log: true}`)
	asked := map[string]bool{}
	for name, producers := range servers(got) {
		if len(producers) != 1 {
			t.Fatalf("%s came from %v", name, producers)
		}
		for producer := range producers {
			asked[producer] = true
		}
	}
	// Each producer gets none of the 2,000 contents with a chance of e^-2.
	testkit.Near(t, "producers asked", float64(len(asked)), 865, 35)
}

func TestSplitKeepsAFileTogetherAndUsesTheNearestOfItsHolders(t *testing.T) {
	got := testkit.Run(t, `
duration: 20s
topology: {line: {routers: 5}}
routers: {capacity: 0}
producers:
  - {prefix: /p, at: [r1, r4], contents: 40, hold: split, files: {chunks: 3}}
  - {prefix: /p, at: [r2, r3], hold: split, files: {chunks: 3}}
clients: [{at: r0, rate: 20/s, popularity: uniform}]
metrics: {request_log: true}`)
	byFile, files := map[string]string{}, map[string]int{}
	for _, request := range got.Table(0, "requests.csv") {
		file := request["name"][:strings.LastIndexByte(request["name"], '/')]
		if known, seen := byFile[file]; !seen {
			byFile[file] = request["hops"]
			files[request["hops"]]++
		} else if known != request["hops"] {
			t.Fatalf("%s came over %s links and over %s", file, known, request["hops"])
		}
	}
	// Half are at r1. The others are also at r2 or r3, so r4 is never the nearest.
	if len(files) != 3 || files["6"] != 0 || files["3"] < 12 {
		t.Errorf("files by hops: %v", files)
	}
}

func TestAdviceOnHoldingsAndOffPathStrategies(t *testing.T) {
	const text = `
duration: 1s
topology: {edges: [{between: [a, b]}, {between: [b, c]}, {between: [x, y]}]}
producers: [{prefix: /p, at: [b, c], contents: 10}]
clients: [{at: a, rate: 1/s}]`
	for _, c := range [][]string{
		{"some producers are never asked"},
		{"this one is never asked", "producers.0.at=b", "producers.1={prefix: /p, at: c}"},
		{"", "producers.0.hold=all"},
		{"", "producers.0.hold=split"},
		{"the group has one producer", "producers.0.hold=split", "producers.0.at=b"},
		{"cannot reach all the producers", "producers.0.hold=split", "producers.0.at=[b, x]"},
		{`cannot reach the cache at "x"`, "routers.strategy=hash-symmetric"},
		{"as if that were the only cache", "routers.strategy=hash-multicast", "routers.placement=lcd", "topology.component=largest"},
		{"the limit for so many", "routers.strategy=hash-symmetric", "topology={grid: {rows: 200, columns: 200}}", "producers.0.at=r0", "clients.0.at=r1"},
	} {
		want, sets := c[0], c[1:]
		if got := said(t, text, sets...); !strings.Contains(got, want) || want == "" && strings.Contains(got, "hold") {
			t.Errorf("with %q: %s", sets, got)
		}
	}
}
