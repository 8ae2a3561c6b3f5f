package acceptance

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

const overloadedLine = `
warmup: 20s
duration: 10s
topology: {line: 2, links: {bandwidth: 10Mbps}}
routers: {capacity: 0}
producers: [{prefix: /v, at: r1, contents: 1000000000}]
clients: [{at: r0, rate: 1500/s, popularity: uniform}]
`

// The link carries 1,164 of 1,500 requests a second, so 22% must fail however long the run measures.
func TestLoadGoesOnWhileMeasuredRequestsRetry(t *testing.T) {
	got := testkit.Run(t, overloadedLine, "sweep.duration=[5s, 10s, 20s, 60s]")
	for i, run := range got.Runs {
		testkit.Near(t, run.ID+": share failed", float64(run.Failed)/float64(run.Requests), 0.215, 0.012)
		series := got.Table(i, "timeseries.csv")
		if last, before := series[len(series)-1], series[len(series)-2]; last.Number("requests") > 2*before.Number("requests") {
			t.Errorf("%s: the tail is in the last sample: %v", run.ID, last)
		}
	}
}

func TestAShortRunMeasuresWhatALongOneDoes(t *testing.T) {
	logOf := func(duration string) (rows []string) {
		for _, row := range testkit.Run(t, overloadedLine, "warmup=9s", "duration="+duration, "metrics.request_log=true").Table(0, "requests.csv") {
			if row.Number("time_s") < 10 {
				rows = append(rows, fmt.Sprint(row))
			}
		}
		return rows
	}
	if short, long := logOf("1s"), logOf("12s"); len(short) < 1000 || !slices.Equal(short, long) {
		t.Errorf("the %d requests of the short run fare otherwise than the same %d of the long one", len(short), len(long))
	}
}

func TestStoresAreReportedAsTheMeasuredTimeEnds(t *testing.T) {
	got := testkit.Run(t, `
duration: 1s
topology: {line: 2, links: {delay: 202ms}}
routers: {capacity: 1000}
producers: [{prefix: /v, at: r1, contents: 1000}]
clients: [{at: r0, rate: 100/s, arrivals: constant, popularity: sequential}]
metrics: {request_log: true}
`)
	// Data for the requests before 798 ms has reached r1, and for those before 596 ms r0 too.
	if run := got.Runs[0]; run.Requests != 100 || run.Failed != 0 || run.CachedItems != 80+60 || run.DistinctCachedItems != 80 {
		t.Errorf("got %+v", run)
	}
	checkBooks(t, got)
}

func namesFile(t *testing.T, requests int, line func(i, name int) string) string {
	random, lines := rand.New(rand.NewPCG(1, 2)), make([]string, requests)
	for i := range lines {
		lines[i] = line(i, random.IntN(1+random.IntN(400)))
	}
	return testkit.File(t, "trace.csv", strings.Join(lines, "\n"))
}

func TestCountedRunsMeasureTheSameRequestsUnderEveryPolicyAndLayout(t *testing.T) {
	trace := namesFile(t, 5000, func(i, name int) string { return fmt.Sprintf("%d,n%d,u%d", i/40, name, name%7) })
	columns := "file: " + trace + ", header: false, name_column: 2"
	for name, clients := range map[string]string{
		"poisson":      "{at: leaves, rate: 300/s}",
		"lockstep":     "{at: leaves, per_router: 3, rate: 100/s, arrivals: constant}",
		"rounds":       "{at: leaves, rate: 20/s, popularity: rounds}",
		"closed":       "{at: leaves, arrivals: closed}",
		"mixed":        "{at: leaves, arrivals: closed}, {at: r1, rate: 500/s, start: 10ms}",
		"files":        "{at: leaves, rate: 30/s}",
		"closed files": "{at: leaves, arrivals: closed}",
		"closed trace": "{at: leaves, trace: {" + columns + ", client_column: 3}}",
		"timed trace":  "{at: leaves, trace: {" + columns + ", time_column: 1, time_unit: 10ms}}",
	} {
		t.Run(name, func(t *testing.T) {
			files := "null"
			if strings.HasSuffix(name, "files") {
				files = "{chunks: 9, lengths: geometric}"
			}
			path := testkit.File(t, "counted.yaml", `
warmup: {requests: 1001}
duration: {requests: 2003}
topology: {tree: {fanout: 2, depth: 3}}
routers: {capacity: 20}
producers: [{prefix: /v, at: r0, contents: 300, files: `+files+`}]
clients: [`+clients+`]
metrics: {request_log: true}
sweep: {routers.placement: [lce, none]}
`)
			got := testkit.RunFile(t, path, 1)
			testkit.SameResults(t, got.Dir, testkit.RunFile(t, path, 3).Dir)
			var asked [2][]string
			for i, run := range got.Runs {
				for _, row := range got.Table(i, "requests.csv") {
					asked[i] = append(asked[i], row["client"]+" "+row["name"])
				}
				if slices.Sort(asked[i]); run.Requests != 2003 || run.WarmupSeconds <= 0 || run.MeasuredSeconds <= run.WarmupSeconds {
					t.Errorf("got %+v", run)
				}
			}
			if got.Runs[0].FromCache == 0 || !slices.Equal(asked[0], asked[1]) {
				t.Error("the policies were measured on different requests")
			}
		})
	}
}

func TestTimesAndCountsCombine(t *testing.T) {
	// Either client makes a request each 10 ms, and keeps the link busy for 1 ms of them.
	for _, client := range []string{"{at: r0, arrivals: closed}", "{at: r0, rate: 100/s, arrivals: constant}"} {
		for _, warmup := range []string{"2s", "{requests: 200}"} {
			for _, duration := range []string{"5s", "{requests: 500}"} {
				run := testkit.Run(t, `
topology: {line: 2, links: {delay: 4.5ms, bandwidth: 8Mbps}}
packets: {interest_size: 0, data_overhead: 0}
routers: {capacity: 0}
producers: [{prefix: /v, at: r1, contents: 1e9, payload: 1000B}]
`, "clients="+client, "warmup="+warmup, "duration="+duration).Runs[0]
				what, slack := client+" "+warmup+" "+duration, 0.0
				if strings.Contains(client, "closed") && duration == "5s" {
					slack = 1
				}
				testkit.Near(t, what+": requests", float64(run.Requests), 500, slack)
				testkit.Near(t, what+": warm-up", run.WarmupSeconds, 2, 0.002)
				testkit.Near(t, what+": measured time", run.MeasuredSeconds, 5, 0.007)
				testkit.Near(t, what+": utilization", run.MaxLinkUtilization, 0.1, 0.0005)
			}
		}
	}
}

func TestACountedPeriodLastsUntilItsDownloadsEnd(t *testing.T) {
	run := testkit.Run(t, `
duration: {requests: 2000}
topology: {line: 2}
producers: [{prefix: /v, at: r1, contents: 100, files: 1000}]
clients: [{at: r0, rate: 1/s, arrivals: constant, chunk_rate: 100/s}]
`).Runs[0]
	testkit.Near(t, "requests", float64(run.Requests), 2000, 0)
	testkit.Near(t, "measured time", run.MeasuredSeconds, 11, 0.02)
}

func TestCountsWorkWhereNoTimePasses(t *testing.T) {
	trace := testkit.File(t, "trace.txt", "a\nb\na\nc\nb\nd\ne\nf\n")
	const oneCache = "{warmup: {requests: 2}, duration: {requests: 4}, topology: {line: 1}, producers: [{prefix: /v, at: r0, contents: 3}]}"
	if run := testkit.Run(t, oneCache, "clients={at: r0, trace: "+trace+"}").Runs[0]; run.Requests != 4 || run.FromCache != 2 || run.CachedItems != 4 {
		t.Errorf("a trace gives %+v", run)
	}
	if run := testkit.Run(t, oneCache, "clients={at: r0, arrivals: closed, popularity: sequential}").Runs[0]; run.Requests != 4 || run.FromCache != 3 {
		t.Errorf("a sequence gives %+v", run)
	}
}

func TestCountedRunsAreTheSameOnNodes(t *testing.T) {
	path := testkit.File(t, "counted.yaml", `
warmup: {requests: 100}
duration: {requests: 300}
topology: {line: 6, links: {loss: 0.02}}
producers: [{prefix: /v, at: r3, contents: 300}]
clients: [{at: r0, arrivals: closed, lifetime: 20ms}, {at: r5, rate: 200/s, arrivals: constant, phase: random}]
`)
	nodes, dir := testkit.StartNodes(t, 2), t.TempDir()
	expectStatus(t, testkit.Controller(t, "run", path, "--out", dir, nodes.Flag(), "--shards", "2"), 0, "results are in")
	testkit.SameResults(t, testkit.RunFile(t, path, 1).Dir, dir)
	if got := testkit.Read(t, dir); got.Timings[0].Nodes != 2 || got.Runs[0].Requests != 300 {
		t.Errorf("%d requests on %d nodes", got.Runs[0].Requests, got.Timings[0].Nodes)
	}
}

func TestCountsThatCannotBeKeptAreRefused(t *testing.T) {
	path := testkit.File(t, "line.yaml", overloadedLine)
	closed := "clients={at: r0, arrivals: closed"
	for want, args := range map[string][]string{
		"both a time and a number": {"check", "--set", "duration.requests=5"},
		"at least 1 request":       {"check", "--set", "duration={requests: 0}"},
		"more than 3650d":          {"check", "--set", "duration={requests: 1e12}"},
		"depends on the policy":    {"check", "--set", "duration={requests: 9}", "--set", closed + ", stop: 1m}"},
		"in real time":             {"run", "--set", "duration={requests: 9}", "--set", closed + "}", "--clock", "realtime", "--out", t.TempDir()},
	} {
		expectStatus(t, testkit.Controller(t, append(args, path)...), 2, want)
	}
}

func TestCountersHoldAtTheLimits(t *testing.T) {
	got := testkit.Run(t, `
warmup: 2s
duration: 3600d
topology: {line: 1}
routers: {capacity: 50000}
producers: [{prefix: /v, at: r0, contents: 10}]
clients: [{at: r0, rate: 25000/s, stop: 2s, private_share: 1, arrivals: constant}]
`)
	if row := got.Table(0, "contents.csv")[0]; row.Number("mean_copies") != 50000 {
		t.Errorf("got %v", row)
	}
	slow := "{topology: {line: 2, links: {delay: 11h}}, routers: {capacity: 0}, producers: [{prefix: /v, at: r1}], clients: [{at: r0, lifetime: 1d, trace: " +
		namesFile(t, 30000, func(_, name int) string { return fmt.Sprint("n", name) }) + "}]}"
	expectStatus(t, testkit.Controller(t, "run", testkit.File(t, "slow.yaml", slow), "--out", t.TempDir()), 2, "after 70 years")
}
