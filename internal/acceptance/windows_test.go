package acceptance

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

const bottleneck = `
warmup: 20s
duration: 60s
topology:
  links: {bandwidth: 10Mbps, delay: 5ms, queue: 1000}
  edges:
    - {between: [x, y], bandwidth: 1Mbps, delay: 20ms, queue: 20}
    - {between: [c1, x]}
    - {between: [c2, x]}
    - {between: [y, p]}
packets: {interest_size: 36B, data_overhead: 46B}
routers: {capacity: 0}
producers: [{prefix: /a, at: p, contents: 1000000}, {prefix: /b, at: p, contents: 1000000}]
`

func flows(window string, starts ...string) string {
	text := "clients=["
	for i, start := range starts {
		text += fmt.Sprintf("{prefix: /%c, at: c%d, start: %s, window: %s, popularity: sequential, retransmit_after: adaptive, retries: 1000},", 'a'+i, i+1, start, window)
	}
	return text + "]"
}

// The figures are ndnSIM 2.8's, for ConsumerPcon and for a ConsumerWindow that holds its size. Those of two flows
// are means over three starts of the second.
func TestWindowsShareABottleneckAsInNdnSIM(t *testing.T) {
	for _, c := range []struct {
		window                             string
		queue, flows                       int
		first, total, delay, retransmitted float64
	}{
		{"{name: fixed, size: 5}", 20, 1, 70.8, 70.8, 70.6, 0},
		{"{name: fixed, size: 5}", 20, 2, 58.4, 116.8, 85.6, 0},
		{"{name: fixed, size: 12}", 20, 1, 116.8, 116.8, 102.7, 0},
		{"{name: fixed, size: 12}", 20, 2, 58.4, 116.8, 205.4, 0},
		{"{name: fixed, size: 40}", 20, 1, 116.8, 116.8, 342.8, 2880},
		{"{name: fixed, size: 40}", 20, 2, 63.3, 116.5, 687.5, 12513},
		{"aimd", 20, 1, 116.8, 116.8, 209.6, 58},
		{"aimd", 20, 2, 58.6, 116.8, 220.7, 153},
		{"cubic", 20, 1, 116.8, 116.8, 230.0, 22},
		{"cubic", 20, 2, 60.3, 116.8, 238.8, 80},
		{"aimd", 200, 1, 116.8, 116.8, 338.7, 3},
		{"aimd", 200, 2, 58.9, 116.8, 504.5, 1},
		{"cubic", 200, 1, 116.8, 116.8, 531.5, 3},
		{"cubic", 200, 2, 79.4, 116.7, 576.9, 4},
	} {
		starts := []string{"113ms", "527ms", "1371ms"}[:2*c.flows-1]
		var first, total, delay, retransmitted float64
		for _, start := range starts {
			got := testkit.Run(t, bottleneck, flows(c.window, []string{"0s", start}[:c.flows]...), fmt.Sprint("topology.edges.0.queue=", c.queue), "routers.forwarder=nfd")
			run, n := got.Runs[0], float64(len(starts))
			first, total = first+float64(run.Groups[0].FromProducer)/60/n, total+float64(run.FromProducer)/60/n
			delay, retransmitted = delay+run.DelayMillis.Mean/n, retransmitted+float64(run.Retransmissions)/n
		}
		if math.Abs(total/c.total-1) > 0.005 || math.Abs(delay/c.delay-1) > 0.02 || math.Abs(first/c.first-1) > 0.2 || math.Abs(retransmitted-c.retransmitted) > 3+0.15*c.retransmitted {
			t.Errorf("%v: %.1f of %.1f Data/s, %.1f ms, %.0f retransmissions", c, first, total, delay, retransmitted)
		}
	}
}

// The first request is at 0 s and the second at 100 ms. The link is up again for what is sent from some time on.
func TestClientsRetransmitWhenTheirTimerSays(t *testing.T) {
	for _, c := range []struct{ client, events, want string }{
		{"retransmit_after: 200ms, retries: 3", "{at: 0s, link: [a, b], state: down, until: 550ms}", "1*640"},
		{"retransmit_after: 200ms, retries: 2", "{at: 0s, link: [a, b], state: down, until: 550ms}", "1*x"},
		{"retransmit_after: 3s, lifetime: 1s", "{at: 0s, link: [a, b], state: down, until: 550ms}", "1*3040"},
		{"retransmit_after: 30ms, retries: 0", "{at: 1s, link: [a, b], state: up}", "1*x"},
		{"retransmit_after: adaptive", "{at: 0s, link: [a, b], state: down, until: 5s}", "1*7040"}, // sent at 0, 1, 3 and 7 s
	} {
		got := testkit.Run(t, diamond, "events=["+c.events+"]", "clients.0={at: a, rate: 1/s, arrivals: constant, stop: 1ms, "+c.client+"}")
		if checkBooks(t, got); story(got) != c.want {
			t.Errorf("%s: %s, want %s", c.client, story(got), c.want)
		}
	}
	// After one round trip of 40 ms the timeout is 200 ms, and the check that follows 125 + 200 ms is at 350 ms.
	got := testkit.Run(t, diamond, "events=[{at: 100ms, link: [a, b], state: down, until: 300ms}]",
		"clients.0={at: a, rate: 8/s, arrivals: constant, stop: 200ms, retransmit_after: adaptive}")
	if story(got) != "1*40 1*265" {
		t.Errorf("with a measured round trip: %s", story(got))
	}
}

// A round trip on the diamond takes 40 ms, and its links have no limit.
func TestWindowsOfChunksAndOfTraces(t *testing.T) {
	for client, want := range map[string]float64{
		"rate: 100/s, window: {name: fixed, size: 8}":                  4 * 40, // each download has its own
		"arrivals: closed, window: {name: fixed, size: 3}":             10 * 40,
		"rate: 1/s, arrivals: constant, window: aimd":                  5 * 40, // 1, 2, 4, 8 and 15 chunks
		"rate: 1/s, arrivals: constant, window: {name: cubic, max: 4}": 9 * 40,
		"window: {name: fixed, size: 60}":                              40, // two files at a time
	} {
		got := testkit.Run(t, diamond, "producers.0.files=30", "clients.0={at: a, popularity: sequential, "+client+"}")
		checkBooks(t, got)
		testkit.Near(t, client, got.Runs[0].Files.DownloadMillis.Mean, want, 1e-9)
	}
	log := testkit.File(t, "log.txt", "/a\n/b\n/a\n/c\n/d\n/e\n/f\n")
	got := testkit.Run(t, diamond, "duration=null", "producers.0.contents=null", "clients.0={at: a, trace: '"+log+"', window: {name: fixed, size: 3}}")
	if run := got.Runs[0]; story(got) != "7*40" || math.Abs(run.MeasuredSeconds-0.12) > 1e-6 {
		t.Errorf("the trace gives %s in %g s", story(got), run.MeasuredSeconds)
	}
}

func TestCountedWindowsAskInProportionToTheirSizes(t *testing.T) {
	got := testkit.Run(t, diamond, "warmup={requests: 100}", "duration={requests: 1000}",
		"clients=[{at: a, window: {name: fixed, size: 8}}, {at: a, window: {name: fixed, size: 1}}, {at: a, arrivals: closed}]")
	for i, want := range []float64{800, 100, 100} {
		testkit.Near(t, "requests", float64(got.Runs[0].Groups[i].Requests), want, 1)
	}
}

func TestWindowsAndTimersGiveTheSameBytesOnAnyLayout(t *testing.T) {
	var retransmissions, failed, downloads int64
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 3))
		path := testkit.File(t, "random.yaml", randomScenario(random))
		window := func() string {
			return oneOf(random, "{name: fixed, size: 5}", "{name: aimd, max: 12}", "{name: cubic, size: 2, max: 12}")
		}
		sets := []string{
			"topology.access_links={delay: 5ms, bandwidth: 500kbps}", "clients.1.rate=10/s", "clients.0.rate=null", "clients.0.arrivals=window", "clients.0.window=" + window(),
			"clients.0.retransmit_after=" + oneOf(random, "adaptive", "9ms"), "clients.1.retransmit_after=" + oneOf(random, "adaptive", "9ms"),
		}
		if seed%2 == 0 {
			sets = append(sets, "producers.0.files=5", "producers.1.files=9", "producers.1.payload=100B", "clients.1.window="+window())
		}
		if seed%3 == 0 {
			sets = append(sets, "warmup={requests: 50}", "duration={requests: 200}")
		}
		first := testkit.RunFile(t, path, 1, sets...)
		if seed%3 != 0 {
			checkBooks(t, first)
		}
		testkit.SameResults(t, first.Dir, testkit.RunFile(t, path, 3+4*random.IntN(2), sets...).Dir)
		if t.Failed() {
			t.Fatalf("seed %d: %q", seed, sets)
		}
		run := first.Runs[0]
		if retransmissions, failed = retransmissions+run.Retransmissions, failed+run.Failed; run.Files != nil {
			downloads += run.Files.Downloads
		}
	}
	if min(retransmissions, failed, downloads) < 30 {
		t.Errorf("the scenarios are too tame: %d retransmissions, %d failed, %d downloads", retransmissions, failed, downloads)
	}
}

func TestWindowsAreRefusedWhereTheyCannotWork(t *testing.T) {
	path := testkit.File(t, "diamond.yaml", diamond)
	for keys, want := range map[string]string{
		"at: a, window: fixed":                          "size",
		"at: a, window: {name: aimd, size: 9, max: 8}":  "at least the size",
		"at: a, window: aimd, rate: 1/s":                "has no files",
		"at: a, window: aimd, chunk_rate: 1/s":          "both a chunk_rate and a window",
		"at: a, arrivals: window, rate: 1/s":            "take no rate",
		"at: d, arrivals: window":                       "in no time",
		"at: a, arrivals: closed, retransmit_after: 0s": "or adaptive",
	} {
		sayings(t, 2, []string{"check", path, "--set", "clients.0={" + keys + "}"}, want)
	}
	sayings(t, 0, []string{"check", path, "--set", "clients.0={at: a, window: aimd}"}, "grows to its max", "retransmit_after: adaptive")
	sayings(t, 2, []string{"check", path, "--set", "clients.0={at: a, window: aimd}", "--set", "routers={capacity: 5, eviction: belady, placement: edge}"}, "what a window asks for")
}
