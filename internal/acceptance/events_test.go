package acceptance

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/study"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

// The client at a asks every 100 ms for 2 s. Through b its Data takes 40 ms, and through c 80 ms.
const diamond = `
duration: 2s
topology:
  edges:
    - {between: [a, b], delay: 10ms}
    - {between: [b, d], delay: 10ms}
    - {between: [a, c], delay: 20ms, metric: 2}
    - {between: [c, d], delay: 20ms, metric: 2}
routers: {capacity: 0}
producers: [{name: origin, prefix: /v, at: d, contents: 1000}]
clients: [{name: viewers, at: a, rate: 10/s, arrivals: constant, popularity: sequential, retries: 0}]
metrics: {request_log: true}
`

// story has the delay of each request in the order of asking, or x, and counts those that repeat.
func story(got testkit.Results) string {
	requests := got.Table(0, "requests.csv")
	slices.SortStableFunc(requests, func(a, b testkit.Row) int { return int(1e6 * (a.Number("time_s") - b.Number("time_s"))) })
	var runs []string
	for count, i := 1, 0; i < len(requests); count, i = count+1, i+1 {
		if delay := requests[i]["delay_ms"]; i+1 == len(requests) || requests[i+1]["delay_ms"] != delay {
			runs, count = append(runs, fmt.Sprintf("%d*%s", count, map[bool]string{true: "x", false: delay}[delay == ""])), 0
		}
	}
	return strings.Join(runs, " ")
}

func TestEventsChangeWhatTheyNameWhenTheySay(t *testing.T) {
	for _, c := range []struct{ events, reconverge, want string }{
		// The Data of the fifth request reaches b at 430 ms, and the Interest of the tenth reaches d at 920 ms.
		{"{at: 430ms, link: [b, d], state: down}, {at: 920ms, link: [d, b], state: up}", "never", "4*40 5*x 11*40"},
		{"{at: 431ms, link: [b, d], state: down, until: 921ms}", "never", "5*40 5*x 10*40"},
		{"{at: 450ms, link: [b, d], state: down, until: 1250ms}", "250ms", "5*40 2*x 8*80 5*40"},
		{"{at: 450ms, router: b, state: down}", "0s", "5*40 15*80"},
		{"{at: 450ms, router: [b, c], state: down, until: 1s}", "0s", "5*40 5*x 10*40"},
		{"{at: 450ms, router: d, state: down, until: 1s}", "200ms", "5*40 7*x 8*40"},
		{"{at: 450ms, link: all, set: {delay: 1ms}}, {at: 1s, link: [a, b], set: {bandwidth: 1.114Mbps}}", "never", "5*40 5*4 10*12"},
		{"{at: 1s, link: [a, b], set: {loss: 1}}", "0s", "10*40 10*x"},
		{"{at: 1s, link: [a, b], set: {metric: 4}}", "500ms", "15*40 5*80"},
		{"{at: 450ms, move: origin, to: b}", "250ms", "5*40 2*x 13*20"},
		{"{at: 450ms, move: origin, to: c}, {at: 1s, move: origin, to: d}", "never", "5*40 5*x 10*40"},
		{"{at: 410ms, move: viewers, to: d}, {at: 1s, move: viewers, to: b}", "never", "4*40 1*x 5*0 10*20"},
		{"{at: 0s, router: b, set: {capacity: 2, placement: none}, store: [/v/3, /v/4]}", "never", "2*40 2*20 16*40"},
		{"{at: 0s, router: b, set: {capacity: 2, placement: none}, store: [/v/3, /v/9]}, {at: 550ms, router: b, state: down, until: 560ms}", "never", "2*40 1*20 17*40"},
	} {
		got := testkit.Run(t, diamond, "events=["+c.events+"]", "routing.reconverge="+c.reconverge)
		if checkBooks(t, got); story(got) != c.want {
			t.Errorf("%s, reconverging after %s: %s, want %s", c.events, c.reconverge, story(got), c.want)
		}
	}
}

// The client asks for 1 to 10 in turn, twice. The store has all ten when it changes, and takes no more.
func TestAStoreThatShrinksKeepsWhatItsEvictionWouldEvictLast(t *testing.T) {
	for set, want := range map[string]string{
		"capacity: 3":                      "17*40 3*0",
		"capacity: 30":                     "10*40 10*0",
		"eviction: sieve":                  "10*40 10*0",
		"capacity: 0":                      "20*40",
		"capacity: 3, strategy: multipath": "17*40 3*0",
	} {
		got := testkit.Run(t, diamond, "producers.0.contents=10", "routers.overrides=[{at: a, capacity: 10}]", "events=[{at: 990ms, router: a, set: {placement: none, "+set+"}}]")
		if checkBooks(t, got); story(got) != want {
			t.Errorf("%s: %s, want %s", set, story(got), want)
		}
	}
}

func TestStoreTakesTheNamesOfATraceAndWholeFiles(t *testing.T) {
	log := testkit.File(t, "log.txt", "/a\n/a\n/b\n17\n/c\n")
	traced := testkit.Run(t, diamond, "routers={capacity: 9, placement: none}", "producers.0.contents=null", "metrics.contents=1",
		"clients.0={at: a, trace: {file: '"+log+"', format: lines}}", "events=[{at: 0s, router: a, store: [/v/a, /v/17, /v/c]}]")
	if run := traced.Runs[0]; run.FromCache != 4 || run.FromProducer != 1 {
		t.Errorf("of the trace, %d hit and %d missed", run.FromCache, run.FromProducer)
	}
	files := testkit.Run(t, diamond, "routers={capacity: 9, placement: none}", "producers.0.files={chunks: 4}", "events=[{at: 0s, router: a, store: [/v/2, /v/5/3]}]")
	if run := files.Runs[0]; run.FromCache != 5 || run.CachedItems != 5 {
		t.Errorf("of the files, %d chunks hit and %d are cached", run.FromCache, run.CachedItems)
	}
}

func TestRandomFailuresHaveTheirMeansAndAreTheSameForEveryPolicy(t *testing.T) {
	got := testkit.Run(t, diamond, "duration=400s", "routers.capacity=5", "sweep={routers.placement: [lce, prob]}",
		"events=[{link: [b, d], fail: {up: 1500ms, down: 500ms}}, {move: viewers, to: [a, b], every: 1s}]")
	rows := got.Table(0, "events.csv")
	if testkit.Text(t, got.RunFile(got.Runs[0].ID, "events.csv")) != testkit.Text(t, got.RunFile(got.Runs[1].ID, "events.csv")) {
		t.Error("the policies met different events")
	}
	count, down := map[string]float64{}, 0.0
	for _, row := range rows {
		count[row["change"]]++
		down += map[string]float64{"down": -1, "up": 1}[row["change"]] * row.Number("time_s")
	}
	testkit.Near(t, "failures", count["down"], 200, 35)
	testkit.Near(t, "moves", count["move"], 400, 60)
	testkit.Near(t, "share of the time down", down/400, 0.25, 0.06)
	testkit.Near(t, "share of the requests failed", float64(got.Runs[0].Failed)/4000, down/400, 0.05)
}

// said is the error for a scenario, or else its notes.
func said(t *testing.T, text string, sets ...string) string {
	t.Helper()
	loaded, err := scenario.Load(testkit.File(t, "s.yaml", text), sets)
	if err != nil {
		return err.Error()
	}
	prepared, err := study.Prepare(t.Context(), loaded)
	if err != nil {
		return err.Error()
	}
	defer prepared.Close()
	return strings.Join(prepared.Notes, "\n")
}

func TestAnEventThatNamesNothingRealIsRefusedWithItsLine(t *testing.T) {
	t.Parallel()
	for event, want := range map[string]string{
		"{at: 1s, link: [a, d], state: down}":                  `no link between "a" and "d"`,
		"{at: 1s, link: [a, q], state: down}":                  `no router "q"`,
		"{at: 1s, link: a, state: down}":                       "a link has two routers",
		"{at: 1s, link: {random: 5}, state: down}":             "picks 5 of the topology's 4 links",
		"{at: 1s, router: q, state: down}":                     `no router "q"`,
		"{at: 1s, move: orign, to: a}":                         "origin",
		"{at: 1s, move: origin, to: q}":                        `no router "q"`,
		"{at: 1s, move: origin}":                               "does not say what happens",
		"{at: 1s, router: a, store: /v/1001}":                  "from 1 to 1000",
		"{at: 1s, router: a, store: /w/1}":                     "such as /v/1",
		"{at: 1s, router: a, store: /v/1}":                     "no cache to store",
		"{at: 1s, router: a, set: {delay: 1ms}}":               "no setting of a router",
		"{at: 1s, router: a, set: {capacity: 1MB}}":            "cannot change its unit",
		"{at: 1s, router: a, set: {placement: lec}}":           "unknown policy",
		"{at: 1s, router: a, set: {strategy: hash-symmetric}}": "whole",
		"{at: 1s, router: a, link: [a, b], state: down}":       "2 subjects",
		"{at: 1s, link: [a, b], store: /v/1}":                  "cannot go with link",
		"{router: a, state: down}":                             "at is missing",
		"{at: 2s, router: a, state: down, until: 1s}":          "a time after at",
		"{link: all, fail: {up: 1ns, down: 1ns}}":              "passes the limit",
	} {
		if got := said(t, diamond+"events:\n  - "+event); !strings.Contains(got, "s.yaml:14") || !strings.Contains(got, want) {
			t.Errorf("%s: %s", event, got)
		}
	}
}

func TestEventsThatDoNothingGetANote(t *testing.T) {
	for event, want := range map[string]string{
		"{at: 1s, link: [a, c], state: down}":      "no route uses",
		"{at: 1s, link: [a, b], state: down}":      "still sent to what is down",
		"{at: 1s, link: [a, b], set: {metric: 9}}": "metric has no effect",
		"{at: 1s, move: origin, to: a}":            "never follow the producer",
		"{at: 5s, router: a, state: down}":         "after the measured time",
	} {
		if got := said(t, diamond, "events=["+event+"]"); !strings.Contains(got, want) {
			t.Errorf("%s: %s", event, got)
		}
	}
}

func TestAFailureThatEndsAnotherGetsANote(t *testing.T) {
	for other, noted := range map[string]bool{
		"{at: 200ms, link: all, state: down, until: 300ms}": true,
		"{link: all, fail: {up: 100ms, down: 10ms}}":        true,
		"{at: 200ms, router: a, state: down, until: 300ms}": false,
		"{at: 200ms, link: all, state: up}":                 false,
		"{at: 1s, link: all, state: down, until: 1500ms}":   false,
	} {
		if got := said(t, diamond, "events=[{at: 100ms, link: [a, b], state: down, until: 1s}, "+other+"]"); strings.Contains(got, "also brings up what events.0") != noted {
			t.Errorf("%s: %s", other, got)
		}
	}
}

// The measured request takes 101 timeouts, nearly all of 64 s. Meanwhile the tail asks once a second, and sends
// each request five times over two links.
func TestAClientThatIsCutOffDoesNotPileUpItsTail(t *testing.T) {
	got := testkit.Run(t, diamond, "duration=50ms", "events={at: 0s, link: [a, b], state: down}", "clients.0.rate=1/s", "clients.0.retransmit_after=adaptive", "clients.0.retries=100")
	if run, packets := got.Runs[0], got.Timings[0].PerNode[0].Packets; run.Failed != 1 || run.Retransmissions != 100 || packets > 2*5*101*64 {
		t.Errorf("%d failed after %d retransmissions, and the run took %d packets", run.Failed, run.Retransmissions, packets)
	}
}

func TestAWindowThatAMoveAnswersInNoTimeIsRefused(t *testing.T) {
	output := testkit.Controller(t, "run", testkit.File(t, "s.yaml", diamond), "--out", t.TempDir(), "--set=metrics.request_log=false", "--set=producers.0.files=100",
		"--set=clients.0={at: a, window: {name: fixed, size: 4}, retransmit_after: 100ms}", "--set=events={at: 1s, move: origin, to: a}", "--set=routing.reconverge=0s")
	if !strings.Contains(output.Stderr, "would never end") {
		t.Error(output.Stderr)
	}
}

// Both ways are equally short, and a retransmission under nfd takes a second next hop if it has one.
func TestAStrategyHasItsNextHopsOnlyWhileItIsSet(t *testing.T) {
	const down, multicast, best = "{at: 0s, link: [b, d], state: down}", ", {at: 1s, router: a, set: {strategy: multicast}}", ", {at: 1500ms, router: a, set: {strategy: best-route}}"
	for events, want := range map[string]string{down: "20*x", down + multicast: "10*x 10*80", down + multicast + best: "10*x 5*80 5*x"} {
		got := testkit.Run(t, strings.ReplaceAll(diamond, "metric: 2", "metric: 1"), "events=["+events+"]",
			"routers.forwarder=nfd", "clients.0.retransmit_after=90ms", "clients.0.retries=1")
		if story(got) != want {
			t.Errorf("%s gives %s, want %s", events, story(got), want)
		}
	}
}

// The link is never up for a whole round trip, so the one request is answered only once the failures have stopped.
func TestRequestsThatOutlastRandomEventsAreWarnedOf(t *testing.T) {
	for until, want := range map[string]float64{"": 1, ", until: 600s": 0} {
		dir := t.TempDir()
		output := testkit.Controller(t, "run", testkit.File(t, "s.yaml", diamond), "--out", dir, "--set=duration=50ms", "--set=clients.0.retransmit_after=adaptive",
			"--set=clients.0.retries=3", "--set=events={link: [a, b], fail: {up: 1us, down: 1s}"+until+"}")
		run := testkit.Read(t, dir).Runs[0]
		if late := run.Counted["outlasted_events"]; late != want || run.FromProducer != int64(want) || strings.Contains(output.Stderr, "outlasted") != (want > 0) {
			t.Errorf("with %q, %v outlasted the events and %d were answered, and the command says %s", until, late, run.FromProducer, output.Stderr)
		}
	}
}
