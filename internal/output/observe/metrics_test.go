package observe_test

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus/testutil/promlint"
	"go.uber.org/goleak"
	"pgregory.net/rapid"

	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/observe"
	"github.com/ndnemu/ndnemu/internal/study"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

func start(t *testing.T, options observe.Options, process observe.Process) *observe.Observer {
	t.Helper()
	observer, err := observe.Start(options, process)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(observer.Stop)
	return observer
}

func serveRuns(t *testing.T, runs *observe.Runs) string {
	t.Helper()
	return "http://" + start(t, observe.Options{MetricsListen: "127.0.0.1:0"}, observe.Process{Role: "node", Runs: runs}).MetricsAddress()
}

func get(t *testing.T, url string) (int, string) {
	t.Helper()
	response, err := http.Get(url)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return response.StatusCode, string(body)
}

// scraped is values by series.
type scraped map[string]float64

// scrape also passes what it gets through Prometheus's linter.
func scrape(t *testing.T, base string) scraped {
	t.Helper()
	status, text := get(t, base+"/metrics")
	if problems, err := promlint.New(strings.NewReader(text)).Lint(); status != http.StatusOK || err != nil || len(problems) > 0 {
		t.Fatalf("status %d, error %v, problems %v", status, err, problems)
	}
	values := scraped{}
	for line := range strings.Lines(text) {
		if space := strings.LastIndex(line, " "); strings.HasPrefix(line, "ndnemu_") {
			values[line[:space]], _ = strconv.ParseFloat(strings.TrimSpace(line[space:]), 64)
		}
	}
	return values
}

func (s scraped) sum(name string) (sum float64, series int) {
	for key, value := range s {
		if strings.HasPrefix(key, name) {
			sum, series = sum+value, series+1
		}
	}
	return sum, series
}

func prob(p int) *scenario.Scenario {
	return &scenario.Scenario{Routers: scenario.Routers{
		Placement: scenario.Policy{Name: "prob", Params: map[string]string{"p": strconv.Itoa(p)}}, Eviction: scenario.Policy{Name: "lru"},
	}}
}

func TestMetricsAgreeWithTheResults(t *testing.T) {
	tracker, dir := new(study.Tracker), t.TempDir()
	base := serveRuns(t, &tracker.Metrics)
	if packets, series := scrape(t, base).sum("ndnemu_packets_total"); packets != 0 || series != 1 {
		t.Errorf("an idle process shows %v packets in %d series", packets, series)
	}
	// The counters include unmeasured load, so there is none.
	prepared := testkit.Prepare(t, testkit.File(t, "s.yaml", twoPolicies), "repeats=2", "duration=2s", "clients.0.stop=2s")
	runs, err := prepared.Store(t.Context(), dir, false, study.Execution{Cluster: &cluster.Local{Shards: 2}, Tracker: tracker})
	if err != nil {
		t.Fatal(err)
	}
	got := scrape(t, base)
	for i, p := range []string{"0.2", "0.8"} {
		labels := `{eviction="lru",placement="prob",policy="prob(p=` + p + `)/lru"}`
		a, b := runs[2*i], runs[2*i+1]
		for name, want := range map[string]int64{
			"requests": a.Requests + b.Requests, "lookups": a.Lookups + b.Lookups, "hits": a.Hits + b.Hits,
			"drops": a.Drops + b.Drops, "packets": a.PacketHops + b.PacketHops,
		} {
			if value := got["ndnemu_"+name+"_total"+labels]; want == 0 || value != float64(want) {
				t.Errorf("p=%s has %v %s, and the results %d", p, value, name, want)
			}
		}
		testkit.Near(t, "virtual time", got["ndnemu_virtual_time_seconds_total"+labels], 4, 0.2)
		if got["ndnemu_waiting_seconds_total"+labels] <= 0 {
			t.Errorf("p=%s has no waiting time on two shards", p)
		}
	}
	if got[`ndnemu_runs_total{outcome="finished"}`] != 4 || got["ndnemu_runs_planned"] != 4 || got["ndnemu_runs_active"] != 0 {
		t.Errorf("the runs are miscounted: %v", got)
	}
}

func TestCountersNeverFallWhenRunsEndOrStartOver(t *testing.T) {
	var runs observe.Runs
	base, last := serveRuns(t, &runs), scraped{}
	var furthestOfAll, failed float64
	rapid.Check(t, func(r *rapid.T) {
		live, furthest := new(metrics.Live), int64(0)
		runs.Begin(live, prob(rapid.IntRange(0, 1).Draw(r, "policy")))
		for _, n := range rapid.SliceOfN(rapid.Int64Range(0, 1000), 0, 3).Draw(r, "progress") {
			live.Publish(0, metrics.Counts{Now: time.Duration(n), Requests: n, Packets: n, Lookups: n, Hits: n, Drops: n, Waiting: time.Duration(n)})
			now := scrape(t, base)
			for series, before := range last {
				if strings.Contains(series, "_total") && now[series] < before {
					t.Fatalf("%s fell from %v to %v", series, before, now[series])
				}
			}
			last, furthest = now, max(furthest, n)
		}
		finished := rapid.Bool().Draw(r, "finished")
		runs.End(live, finished)
		if furthestOfAll += float64(furthest); !finished {
			failed++
		}
	})
	last = scrape(t, base)
	if packets, _ := last.sum("ndnemu_packets_total"); packets != furthestOfAll || last[`ndnemu_runs_total{outcome="failed"}`] != failed {
		t.Errorf("want %v packets and %v failed runs, got %v", furthestOfAll, failed, last)
	}
}

func TestSeriesAreBoundedAndLoseNothing(t *testing.T) {
	var runs observe.Runs
	for p := range 1000 {
		live := new(metrics.Live)
		runs.Begin(live, prob(p))
		live.Publish(0, metrics.Counts{Packets: 1})
		runs.End(live, true)
	}
	if packets, series := scrape(t, serveRuns(t, &runs)).sum("ndnemu_packets_total"); packets != 1000 || series != observe.MaxPolicies+1 {
		t.Errorf("%v packets in %d series", packets, series)
	}
}

func TestOverridesShowInThePolicyLabel(t *testing.T) {
	var runs observe.Runs
	s := prob(1)
	s.Routers.Overrides = []scenario.Override{{Capacity: new(scenario.Capacity)}, {Placement: &scenario.Policy{Name: "lcd"}}}
	runs.Begin(new(metrics.Live), s)
	if _, text := get(t, serveRuns(t, &runs)+"/metrics"); !strings.Contains(text, `policy="prob(p=1)/lru + lcd/lru"`) {
		t.Errorf("the metrics are:\n%s", text)
	}
}

func TestHealthFollowsTheProcess(t *testing.T) {
	var ill atomic.Bool
	observer := start(t, observe.Options{MetricsListen: "127.0.0.1:0"}, observe.Process{Health: func() error {
		if ill.Load() {
			return errors.New("shutting down")
		}
		return nil
	}})
	for _, want := range []string{"200 ok\n", "503 shutting down\n"} {
		if status, text := get(t, "http://"+observer.MetricsAddress()+"/healthz"); fmt.Sprintf("%d %s", status, text) != want {
			t.Errorf("got %d %q, want %q", status, text, want)
		}
		ill.Store(true)
	}
}

func TestOffStartsNothing(t *testing.T) {
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	if observer := start(t, observe.Options{}, observe.Process{}); observe.Sampling() || observer.MetricsAddress() != "" {
		t.Error("something is on")
	}
}

func TestAControllerIsScrapedInMidRun(t *testing.T) {
	command := testkit.Command(t, "controller", "run", testkit.File(t, "s.yaml", twoPolicies),
		"--out", t.TempDir(), "--set", "duration=100h", "--metrics-listen", "127.0.0.1:0")
	stderr, err := command.StderrPipe()
	if err = errors.Join(err, command.Start()); err != nil {
		t.Fatal(err)
	}
	defer func() { _, _ = command.Process.Kill(), command.Wait() }()
	var base string
	for lines := bufio.NewScanner(stderr); base == "" && lines.Scan(); {
		_, base, _ = strings.Cut(strings.TrimSuffix(lines.Text(), "/metrics"), "serving metrics url=")
	}
	if status, _ := get(t, base+"/healthz"); status != http.StatusOK {
		t.Errorf("/healthz gives %d", status)
	}
	for began := time.Now(); time.Since(began) < time.Minute; time.Sleep(10 * time.Millisecond) {
		got := scrape(t, base)
		if hits, _ := got.sum("ndnemu_hits_total"); hits > 0 && got["ndnemu_runs_active"] > 0 {
			return
		}
	}
	t.Error("no hit was shown while the runs went on")
}
