package acceptance

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

func explain(t *testing.T, dir, name string, flags ...string) testkit.Output {
	t.Helper()
	command := testkit.Command(t, "controller", append([]string{"explain", dir, "--name", name}, flags...)...)
	command.Dir = t.TempDir()
	return testkit.Finish(t, command)
}

// tells wants lines in order, each at the end of one of the output's.
func tells(t *testing.T, got testkit.Output, lines ...string) {
	t.Helper()
	expectStatus(t, got, 0)
	rest := got.Stdout
	for _, line := range lines {
		var found bool
		if _, rest, found = strings.Cut(rest, line+"\n"); !found {
			t.Fatalf("no %q in its place in:\n%s%s", line, got.Stdout, got.Stderr)
		}
	}
}

func neverTells(t *testing.T, got testkit.Output, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if strings.Contains(got.Stdout+got.Stderr, text) {
			t.Errorf("%q is in:\n%s%s", text, got.Stdout, got.Stderr)
		}
	}
}

// snapshot has the time and the text of everything in a folder.
func snapshot(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		info, err := entry.Info()
		if err == nil {
			text, _ := os.ReadFile(path) // a folder has none
			files[path] = fmt.Sprint(info.ModTime(), string(text))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// The page's story was worked out by hand.
func TestExplainTellsTheManualsStoryAndNarrowsIt(t *testing.T) {
	t.Parallel()
	page := readManual(t, "inside.md")
	dir := testkit.Run(t, page.scenario(t)).Dir
	before := snapshot(t, dir)
	if got, want := explain(t, dir, "/video/1"), page.blocks()[2].text; got.Stdout != want || got.Stderr != "" {
		t.Errorf("the page shows\n%s\nbut the command prints\n%s%s", want, got.Stdout, got.Stderr)
	}
	got := explain(t, dir, "/video/1", "--from", "2ms", "--to", "103ms")
	tells(t, got, "client1 asks for /video/1 (its request 1)", "hits at r2", "r1 evicts /video/1 to make room for /video/2")
	neverTells(t, got, "client0 asks", "r2 evicts")
	got = explain(t, dir, "/video/1", "--client", "client1")
	tells(t, got, "behind request 1 of client0")
	neverTells(t, got, "client0 asks", "client2", "evicts")
	got = explain(t, dir, "/video/1", "--router", "r1")
	tells(t, got, "the Interest from r2 passes r1 (miss)", "the Data from r0 passes r1 (kept)", "4 hops, from producer0", "r1 evicts /video/1 to make room for /video/2")
	neverTells(t, got, "client2", "r2 evicts", "declined)")
	got = explain(t, dir, "/video/1", "--limit", "1")
	tells(t, got, "4 hops, from producer0", "There is more. --from 2ms goes on from here.")
	neverTells(t, got, "client1")
	tells(t, explain(t, dir, "/video/1", "--from", "1s"), "None of its steps is of the times, clients and routers that you chose.")
	tells(t, explain(t, dir, "/video/1", "--csv", "--client", "client1"), "0.002,/video/1,r1,waits,interest,client1,miss,,,client1,1,measured,client0,1,,",
		"0.003,/video/1,r1,sent,data,client1,,,,client1,1,measured,,,,", "0.003,/video/1,client1,satisfied,,producer0,,producer,,client1,1,measured,,,1,3")
	for want, args := range map[string][]string{
		`"/video/3".*such as "/video/1" .*from 1 to 2`: {"/video/3"},
		`such as "/video/1"`:                           {"video"},
		`no router "R1"; did you mean "r1"`:            {"/video/1", "--router", "R1"},
		`no client "client7"; write "client0" or`:      {"/video/1", "--client", "client7"},
		`a story is of one name`:                       {"/video/1", "--name", "/video/2"},
		`--from: "3" is no time`:                       {"/video/1", "--from", "3"},
		`--to: 1s is before --from`:                    {"/video/1", "--from", "2s", "--to", "1s"},
		`no finished run "2".*\n  001-seed1`:           {"/video/1", "--run", "2"},
	} {
		expectStatus(t, explain(t, dir, args[0], args[1:]...), 2, want)
	}
	expectStatus(t, explain(t, filepath.Join(dir, "runs", "001-seed1"), "/video/1"), 2, "folder of a single run.*--run")
	if !maps.Equal(before, snapshot(t, dir)) {
		t.Error("explain has changed the folder")
	}
}

// oneRequest has client0 ask for /p/1 at 10 ms. It takes 1 ms to each next router, and the producer is at the third.
const oneRequest = `
duration: 100ms
topology: {line: {routers: 3}, links: {delay: 1ms, bandwidth: unlimited}}
routers: {capacity: 2}
producers: [{prefix: /p, at: r0, contents: 9}]
clients:
  - {at: r2, rate: 1000/s, arrivals: constant, popularity: sequential, start: 10ms, stop: 11ms, lifetime: 20ms, retries: 0}
`

const (
	secondClient = "{at: r2, rate: 1000/s, arrivals: constant, popularity: sequential, lifetime: 20ms, retries: 0, "
	firstClient  = secondClient + "start: 10ms, stop: 11ms}"
)

func TestExplainSaysWhy(t *testing.T) {
	t.Parallel()
	for title, c := range map[string]struct {
		name        string
		sets, lines []string
	}{
		"loss": {"/p/1", []string{"topology.links.loss=1", "clients.0.retries=1"}, []string{
			"2 packets were dropped: 2 lost on a link.", "+0 ms  the Interest is dropped on the way from r2 to r1: the link loses it",
			"+20 ms  no Data has come in time, so client0 retransmits", "+40 ms  no Data has come in time, and client0 gives up: the request has failed"}},
		"queue": {"/p/2", []string{"topology.links.bandwidth=100kbps", "topology.links.queue=0", "clients.0.stop=12ms"}, []string{
			"+0 ms  the Interest is dropped on the way from r2 to r1: the queue is full"}},
		"link": {"/p/1", []string{"events=[{at: 12500us, link: [r0, r1], state: down}]"}, []string{"+3 ms  the Data is dropped at r1: the link is down"}},
		"router": {"/p/1", []string{"events=[{at: 12ms, router: r1, state: down}, {at: 50ms, router: r0, state: down}]"}, []string{
			"+2 ms  r1 fails, and loses the PIT entry", "+3 ms  the Data is dropped at r1: the router is down", "0.05 s: r0 fails, and loses /p/1"}},
		"nack": {"/p/1", []string{"routers.forwarder=nfd", "routing.reconverge=0s", "events=[{at: 1ms, link: [r0, r1], state: down}]"}, []string{
			"the Interest is dropped at r2: there is no route", "a Nack reaches client0, and says: no route"}},
		"PIT": {"/p/2", []string{"routers.pit_size=1", "clients.0.stop=12ms"}, []string{"+0 ms  the Interest is dropped at r2: the PIT is full"}},
		"expiry": {"/p/1", []string{"clients.0.lifetime=3ms"}, []string{
			"the Data passes r0 (kept), r1 (kept)", "+3 ms  no Data has come in time, and client0 gives up: the request has failed",
			"+4 ms  the Data from r1 is dropped at r2: the PIT entry has expired"}},
		"stale": {"/p/1", []string{"producers.0.freshness=5ms", "clients=[" + firstClient + ", " + secondClient + "start: 50ms, stop: 51ms, must_be_fresh: true}]"}, []string{
			"the Interest passes r2 (its copy is stale), r1 (its copy is stale), r0 (its copy is stale)", "the Data passes r0 (had it already), r1 (had it already), r2 (had it already)"}},
		"events": {"/p/1", []string{"clients.0.stop=12ms", "events=[{at: 30ms, router: r0, set: {capacity: 1}}, {at: 30ms, router: r1, set: {capacity: 5}}, " +
			"{at: 40ms, router: r2, drop: [/p/1]}, {at: 50ms, router: r0, store: [/p/1]}, {at: 60ms, router: r0, store: [/p/7]}]"}, []string{
			"It left a store 3 times: 1 by eviction, 1 by a change of the store and 1 by an event.", "At the end of the measured time it has 1 copy, at r1.",
			"0.03 s: r0 loses /p/1: an event changes the store, and there is no room for it in the new one", "0.04 s: r2 loses /p/1: an event drops it",
			"0.05 s: an event stores /p/1 at r0", "0.06 s: r0 evicts /p/1 to make room for /p/7"}},
		"size": {"/p/1", []string{"routers.capacity=100B", "warmup=20ms"}, []string{
			"It has no measured requests.", "client0 asks for /p/1 (its request 1, in the warm-up)", "r1 (its store refused it), r2 (its store refused it)"}},
		"file":    {"/p/1", []string{"producers.0.files=2"}, []string{"client0 asks for /p/1/0 (its request 1)", "0.014 s: client0 asks for /p/1/1 (its request 2)"}},
		"chunk":   {"/p/1/1", []string{"producers.0.files=3"}, []string{"It has 1 measured request: 0 served by a cache, 1 by a producer, and 0 failed.", "asks for /p/1/1 (its request 2)"}},
		"unasked": {"/p/9", nil, []string{"Nobody asked for it in this run, and no router held it."}},
		"branch": {"/p/1", []string{"clients=[" + strings.Replace(firstClient, "r2", "r1", 1) + ", " + secondClient + "start: 10ms, stop: 11ms}]"}, []string{
			"client1 asks for /p/1 (its request 1)", "+0 ms  the Interest passes r2 (miss)", "+1 ms  the Interest reaches r1 (miss), and waits in its PIT behind request 1 of client0",
			"+3 ms  the Data passes r2 (kept)", "+3 ms  client1 has the Data after 3 ms and 4 hops, from producer0"}},
	} {
		t.Run(title, func(t *testing.T) {
			tells(t, explain(t, testkit.Run(t, oneRequest, c.sets...).Dir, c.name), c.lines...)
		})
	}
}

func TestExplainKeepsATracesNamesAsTextAndNoticesItsChange(t *testing.T) {
	t.Parallel()
	trace := testkit.File(t, "log.jsonl", `{"url": "/a,b\u001b[2J\nc"}`+"\n"+`{"url": "=1+1\u0007"}`+"\n")
	dir := testkit.Run(t, fmt.Sprintf(`
topology: {edges: [{between: ["=r", b]}]}
routers: {capacity: 1}
producers: [{prefix: /p, at: b}]
clients: [{at: "=r", rate: 10/s, arrivals: constant, trace: {file: %q, name_column: url}}]`, trace)).Dir
	const name = "/p/a,b\x1b[2J\nc"
	got := explain(t, dir, name)
	tells(t, got, `=r evicts "/p/a,b\x1b[2J\nc" to make room for "/p/=1+1\a"`)
	neverTells(t, got, "\x1b", "\a", "warning")
	expectStatus(t, explain(t, dir, "/p/=1+1\a", "--csv"), 0, `\n,/p/=1\+1.,'=r,held,`)
	got = explain(t, dir, "/p/\x1b")
	expectStatus(t, got, 2, `such as "/p/a,b\\x1b`)
	neverTells(t, got, "\x1b")

	if err := os.WriteFile(trace, []byte(testkit.Text(t, trace)+`{"url": "more"}`+"\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	expectStatus(t, explain(t, dir, name), 0, "^This is not the story of the stored run", `an input has changed since the run: .*log.jsonl`, `differs from the stored one in requests \(2 stored, 3 now\)`)
}

func TestExplainTellsApartLabelsThatDifferInSlashesOrWarns(t *testing.T) {
	t.Parallel()
	dir := testkit.Run(t, fmt.Sprintf(`{topology: {line: 2}, producers: [{prefix: /p, at: r0}], clients: [{at: r1, rate: 10/s, trace: {file: %q, name_column: url}}]}`,
		testkit.File(t, "log.csv", "url\na\n/a\n/a\n/a\n//a\n//a\n"))).Dir
	got := explain(t, dir, "/p//a")
	expectStatus(t, got, 0, "It has 2 measured requests")
	neverTells(t, got, "different contents")
	expectStatus(t, explain(t, dir, "/p/a"), 0, "It has 4 measured requests", "2 different contents")
}

func TestAStoryThatOneSlowRequestHoldsUpBeginsAsTheWholeOneDoes(t *testing.T) {
	t.Parallel()
	dir := testkit.Run(t, `
duration: 1s
topology: {edges: [{between: [a, b]}, {between: [b, c], loss: 0.999}]}
producers: [{prefix: /p, at: a, contents: 1}]
clients:
  - {at: c, rate: 1/s, arrivals: constant, retries: 5}
  - {at: b, per_router: 2, rate: 100/s, arrivals: constant}`).Dir
	for _, narrowed := range [][]string{nil, {"--router", "b"}} {
		short, _, cut := strings.Cut(explain(t, dir, "/p/1", append(narrowed, "--limit", "60")...).Stdout, "There is more")
		if whole := explain(t, dir, "/p/1", append(narrowed, "--limit", "0")...).Stdout; !cut || !strings.HasPrefix(whole, short) {
			t.Errorf("%v: the short story is not the start of the whole one:\n%s", narrowed, short)
		}
	}
	expectStatus(t, explain(t, dir, "/p/1", "--limit", "1"), 0, "more of this same instant")
}

func TestExplainRepeatsOldAndSteppedRunsButNotThoseInRealTime(t *testing.T) {
	t.Parallel()
	old, err := filepath.Abs(filepath.Join("testdata", "format-1"))
	if err != nil {
		t.Fatal(err)
	}
	expectStatus(t, explain(t, old, "/p/1"), 0, "first of 2 runs", "002-fifo-seed2", "another release", "It has 25 measured requests: 20 served by a cache, 5 by a producer", "There is more")
	expectStatus(t, explain(t, old, "/p/1", "--run", "2", "--limit", "1"), 0, "/p/1 in run 002-fifo-seed2", "--from 1s skips the warm-up")

	path, stepped, timed := testkit.File(t, "hosted.yaml", hostedGrid), filepath.Join(t.TempDir(), "stepped"), t.TempDir()
	command := testkit.Command(t, "controller", "step", path, "--every", "200ms", "--out", stepped)
	command.Stdin = strings.NewReader(`{"events": [{"router": "all", "drop": ["/p/1"]}]}` + "\n")
	expectStatus(t, testkit.Finish(t, command), 0)
	got := explain(t, stepped, "/p/1", "--limit", "0")
	expectStatus(t, got, 0, `0.2 s: r\d loses /p/1: an event drops it`, `a policy of r\d fetches /p/1`)
	neverTells(t, got, "warning", "There is more")

	inRealTime := []string{"run", testkit.File(t, "one.yaml", oneRequest), "--clock", "realtime", "--out", timed, "--follow"}
	expectStatus(t, testkit.Controller(t, append(inRealTime, "/p/1")...), 0)
	expectStatus(t, explain(t, timed, "/p/1"), 2, "wall clock, so it cannot be repeated")
	expectStatus(t, testkit.Controller(t, append(inRealTime, "/p/2")...), 2, "real time cannot be repeated")
}

func TestFollowAddsStepsToFinishedRunsIfTheyRepeat(t *testing.T) {
	t.Parallel()
	path := testkit.File(t, "one.yaml", oneRequest+"sweep: {producers.0.contents: [1, 9]}\n")
	first, fresh := testkit.RunFile(t, path, 1), filepath.Join(t.TempDir(), "fresh")
	follow := func(dir string, flags ...string) testkit.Output {
		return testkit.Controller(t, append([]string{"run", path, "--out", dir}, flags...)...)
	}
	expectStatus(t, follow(fresh, "--follow", "/p/10"), 2, `--follow: no client can ask for "/p/10"`)
	if _, err := os.Stat(fresh); err == nil {
		t.Error("a refused name has made a folder")
	}
	expectStatus(t, follow(fresh, "--follow", "/p/1", "--follow", "/p/5"), 0, `no client asked for "/p/5" in 2 of 2 runs`)
	expectStatus(t, follow(first.Dir, "--follow", "/p/5", "--follow", "/p/1"), 0, "2 of them did not follow these names")
	testkit.SameResults(t, fresh, first.Dir)
	if got := explain(t, first.Dir, "/p/1", "--csv").Stdout; got != testkit.Text(t, first.RunFile(first.Runs[0].ID, "steps.csv")) || !strings.Contains(got, "satisfied") {
		t.Errorf("explain has other steps:\n%s", got)
	}
	neverTells(t, follow(first.Dir, "--follow", "/p/1", "--follow", "/p/5"), "are repeated")

	summary := first.RunFile(first.Runs[0].ID, "summary.json")
	if err := os.WriteFile(summary, []byte(strings.Replace(testkit.Text(t, summary), `"hits": 0`, `"hits": 7`, 1)), 0o666); err != nil {
		t.Fatal(err)
	}
	expectStatus(t, follow(first.Dir, "--follow", "/p/1"), 2, `hits \(7 stored, 0 now\).*--overwrite`)
}
