package acceptance

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/goccy/go-yaml"

	"github.com/ndnemu/ndnemu/internal/study"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

// steppedSettings go through on-path and off-path strategies, and both forwarders.
var steppedSettings = [][]string{
	{},
	{"routers.forwarder=nfd", "routers.strategy=multicast", "routing.next_hops=all"},
	{"routers.strategy=hash-symmetric"},
	{"routers.strategy=nearest-replica"},
	{"routers.forwarder=nfd", "warmup={requests: 50}", "duration={requests: 900}"},
	{"routers.strategy=hash-multicast"},
	{"routers.strategy=multipath", "producers.0.hold=split"},
	{"routers.strategy=hash-asymmetric"},
	{"routers.forwarder=nfd", "routers.strategy=asf", "producers.0.files=3", "producers.1.payload=100B"},
	{"clients.0={prefix: /a, at: {random: 2}, arrivals: closed}", "topology.access_links.delay=1ms"},
}

func randomStepped(t *testing.T, seed int, random *rand.Rand) (path string, sets []string) {
	return testkit.File(t, "s.yaml", randomScenario(random)), append([]string{
		"producers.0.name=origin", "routing.reconverge=" + oneOf(random, "never", "0s", "20ms", "130ms"), "routers.eviction=" + oneOf(random, "lru", "arc", "lirs", "s3-fifo", "lfu"),
	}, steppedSettings[seed%len(steppedSettings)]...)
}

// randomReply has events of every kind, some of which may be refused.
func randomReply(t *testing.T, random *rand.Rand, seen study.Observation) []byte {
	var events []map[string]any
	if err := yaml.Unmarshal([]byte(testkit.RandomEvents(random)), &events); err != nil {
		t.Fatal(err)
	}
	router := seen.Routers[random.IntN(len(seen.Routers))]
	events = append(events,
		map[string]any{"router": router.Name, "store": router.Top},
		map[string]any{"router": "all", "drop": []any{"all", router.Top}[random.IntN(2)]},
		map[string]any{"router": map[string]int{"random": 3}, "set": map[string]string{"strategy": oneOf(random, "multicast", "multipath", "best-route", "random")}},
	)
	random.Shuffle(len(events), func(i, j int) { events[i], events[j] = events[j], events[i] })
	events = events[:random.IntN(4)]
	for _, event := range events {
		delete(event, "at")
	}
	line, err := json.Marshal(map[string]any{"events": events})
	if err != nil {
		t.Fatal(err)
	}
	return line
}

// stepThrough steps a scenario in this process until it is over or reply says to stop, and gives its folder.
func stepThrough(t *testing.T, path string, sets []string, every time.Duration, reply func(*study.Stepping) bool) string {
	t.Helper()
	to := &study.Destination{Dir: t.TempDir(), NoPage: true}
	run, err := testkit.Prepare(t, path, append(sets, "steppable=true")...).Step(t.Context(), to)
	if err != nil {
		t.Fatal(err)
	}
	defer run.Close()
	for err = run.Advance(t.Context(), every); err == nil && !run.Over() && reply(run); {
		err = run.Advance(t.Context(), every)
	}
	if err == nil {
		_, err = run.Finish(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	return to.Dir
}

func steppedCases() int {
	if os.Getenv("NDNEMU_TEST_FULL") != "" {
		return 2 * len(steppedSettings)
	}
	return len(steppedSettings)
}

func TestTheSavedScenarioRepeatsASteppedRun(t *testing.T) {
	taken := map[string]int{}
	for seed := range steppedCases() {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(seed), 18))
			path, sets := randomStepped(t, seed, random)
			if random.IntN(2) == 0 {
				sets = append(sets, "events=[{at: 100ms, link: {random: 1}, state: down, until: 150ms}, {router: {random: 2}, fail: {up: 100ms, down: 20ms}, until: 1s}]")
			}
			stop := time.Duration(random.IntN(900)) * time.Millisecond
			dir := stepThrough(t, path, sets, []time.Duration{10, 20, 33}[random.IntN(3)]*time.Millisecond, func(run *study.Stepping) bool {
				line := randomReply(t, random, run.Observe(3))
				if run.Reply(line) == nil {
					for _, kind := range strings.Fields("state fail delay metric capacity placement strategy store drop every origin") {
						taken[kind] += strings.Count(string(line), `"`+kind+`"`)
					}
				}
				return run.Now() < stop
			})
			repeats(t, dir, 1, 3)
		})
	}
	for kind, count := range taken {
		if count == 0 {
			t.Errorf("no reply with %s was taken", kind)
		}
	}
}

func TestSteppingWithoutEventsGivesTheSummaryOfAPlainRun(t *testing.T) {
	for seed := range steppedCases() {
		path, sets := randomStepped(t, seed, rand.New(rand.NewPCG(uint64(seed), 19)))
		stepped := stepThrough(t, path, sets, 7*time.Millisecond, func(*study.Stepping) bool { return true })
		lines := func(dir string) []string {
			return strings.Split(testkit.Text(t, filepath.Join(dir, "summary.json")), "\n")
		}
		got := lines(stepped)
		for i, want := range lines(testkit.RunFile(t, path, 1, sets...).Dir) {
			if got[i] != want {
				t.Errorf("seed %d with %q gives %s, want %s", seed, sets, got[i], want)
				break
			}
		}
	}
}

func TestATraceWithNoDurationIsSteppedToItsEndOrStopped(t *testing.T) {
	trace := testkit.File(t, "t.csv", "time,name\n0,x y\n1,/p/q\n2,17\n3,x y\n4,/p/q\n5,17\n")
	path := testkit.File(t, "s.yaml", fmt.Sprintf("{topology: {line: {routers: 2}}, routers: {capacity: 3, placement: none}, producers: [{prefix: /a, at: r0}], clients: [{at: r1, trace: {file: %q, time_column: time}}]}", trace))
	for stop, hits := range map[time.Duration]int64{time.Hour: 3, 4 * time.Second: 1} {
		dir := stepThrough(t, path, nil, time.Second, func(run *study.Stepping) bool {
			if top := run.Observe(1).Routers[1].Top; len(top) > 0 {
				if err := run.Reply(fmt.Appendf(nil, `{"events": [{"router": "r1", "store": [%q]}]}`, top[0])); err != nil {
					t.Error(err)
				}
			}
			return run.Now() < stop
		})
		if got := testkit.Read(t, dir).Runs[0].FromCache; got != hits {
			t.Errorf("stopping at %v gives %d hits, want %d", stop, got, hits)
		}
		repeats(t, dir, 2)
	}
}
