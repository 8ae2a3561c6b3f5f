package acceptance

import (
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// oneFile is fetched once a second, over three routers: a round trip to the producer takes 6 ms.
const oneFile = `
duration: 1s
topology: {line: 3, links: {delay: 1ms}, access_links: {delay: 500us}}
routers: {capacity: 100}
producers: [{prefix: /f, at: r2, contents: 1, files: 30}]
clients: [{at: r0, rate: 1/s, arrivals: constant}]
`

func TestDownloadTimesAreExact(t *testing.T) {
	for what, c := range map[string]struct {
		sets   []string
		millis float64
	}{
		"chunk after chunk":        {nil, 30 * 6},
		"at a constant rate":       {[]string{"clients.0.chunk_rate=1000/s"}, 29 + 6},
		"from the first router":    {[]string{"warmup=1s"}, 30 * 1},
		"a third from each":        {[]string{"warmup=1s", "routers.placement=ccndns"}, 10 * (1 + 3 + 5)},
		"private, never cached":    {[]string{"warmup=1s", "clients.0.private_share=1"}, 30 * 6},
		"with a length of its own": {[]string{"producers.0.files={chunks: 30, except: {files: 1, chunks: 7}}"}, 7 * 6},
		"beyond the run's end":     {[]string{"duration=10ms"}, 30 * 6},
	} {
		files := testkit.Run(t, oneFile, c.sets...).Runs[0].Files
		if files.Downloads != 1 || files.DownloadMillis.Mean != c.millis {
			t.Errorf("%s: %d downloads took %v ms, want one of %v", what, files.Downloads, files.DownloadMillis.Mean, c.millis)
		}
	}
}

func TestChunksAfterTheEndAreNoRequests(t *testing.T) {
	r := testkit.Run(t, oneFile, "duration=10ms", "sample_every=10ms", "metrics.request_log=true")
	log := r.Table(0, "requests.csv")
	if r.Runs[0].Requests != 2 || r.Table(0, "timeseries.csv")[0]["requests"] != "2" || len(log) != 2 || log[1]["name"] != "/f/1/1" {
		t.Errorf("%d requests, logged as %v", r.Runs[0].Requests, log)
	}
}

func TestTheLogJoinsPrefixAndNameWithOneSlash(t *testing.T) {
	trace := testkit.File(t, "trace.txt", "/style.css\nlogo.png\n")
	log := testkit.Run(t, oneFile, "producers.0.files=null", "clients.0={at: r0, trace: '"+trace+"'}", "metrics.request_log=true").Table(0, "requests.csv")
	if log[0]["name"] != "/f/style.css" || log[1]["name"] != "/f/logo.png" {
		t.Errorf("the log is %v", log)
	}
}

func TestAClosedClientWaitsForItsWholeFile(t *testing.T) {
	// 180 ms from the producer, and then 30 ms each: they begin at 0, 180, 210, 240 and 270 ms.
	if files := testkit.Run(t, oneFile, "clients.0={at: r0, arrivals: closed}", "duration=300ms").Runs[0].Files; files.Downloads != 5 {
		t.Errorf("%d downloads, want 5", files.Downloads)
	}
}

func TestAFailedChunkEndsItsDownload(t *testing.T) {
	for rate, requests := range map[string]int64{"null": 1, "100/s": 5} {
		run := testkit.Run(t, oneFile, "topology.links.loss=1", "clients.0.lifetime=15ms", "clients.0.retries=2", "clients.0.chunk_rate="+rate).Runs[0]
		if run.Files.Downloads != 1 || run.Files.Failed != 1 || run.Failed != requests {
			t.Errorf("at %s: %+v with %d failed requests, want %d", rate, run.Files, run.Failed, requests)
		}
	}
}

func TestSkipsAndCopiesAreCounted(t *testing.T) {
	for placement, want := range map[string][2]float64{"lce": {0, 3}, "ccndn": {0, 1}, "ccndns": {54.0 / 90, 1}} {
		// The first chunk of each segment searches three stores, and the other 27 search one.
		r := testkit.Run(t, oneFile, "routers.placement="+placement)
		if files := r.Runs[0].Files; files.SkipFraction != want[0] || files.CopiesPerChunk != want[1] || files.SkipError != 0 {
			t.Errorf("%s: %+v, want skip fraction and copies %v", placement, files, want)
		}
	}
	r := testkit.Run(t, oneFile, "routers.placement=ccndn", "warmup=1s")
	testkit.Near(t, "the share of time that a store holds a chunk", r.Table(0, "contents.csv")[0].Number("time_in_cache"), 1.0/3, 1e-6)
}

func TestASkipErrorIsAChunkPassedBy(t *testing.T) {
	// A client at r1 leaves chunks 10 to 29 there. One at r0 then finds chunk 0 nowhere, and so searches
	// only r0 for the other 29.
	r := testkit.Run(t, oneFile, "routers.placement={name: ccndns, segments: 1}", "routers.capacity=20", "warmup=500ms", "duration=400ms",
		"clients.0.at=r1", "clients.1={at: r0, rate: 1/s, arrivals: constant, start: 500ms}")
	skips := r.Table(0, "skips.csv")
	if files := r.Runs[0].Files; skips[1]["skips"] != "29" || skips[1]["skip_errors"] != "20" || files.SkipError != 20.0/58 || files.MaxSkipError != 20.0/29 {
		t.Errorf("%+v with %v", files, skips)
	}
}

func TestMultipathFindsTheFasterOfTwoEqualRoutes(t *testing.T) {
	const diamond = "topology={edges: [[r0, slow], [r0, fast], {between: [slow, r2], delay: 5ms}, [fast, r2]]}"
	for strategy, millis := range map[string]float64{"best-route": 30 * 12, "multipath": 30 * 4} {
		r := testkit.Run(t, oneFile, diamond, "routers.capacity=0", "routers.strategy="+strategy)
		links := r.Table(0, "links.csv")
		slow := links[slices.IndexFunc(links, func(row testkit.Row) bool { return row["from"] == "r0" && row["to"] == "slow" })]
		if got := r.Runs[0].Files.DownloadMillis.Mean; got != millis || strategy == "multipath" && slow["interests"] != "1" {
			t.Errorf("%s took %v ms with %s Interests on the slow route, want %v ms", strategy, got, slow["interests"], millis)
		}
	}
}

func TestMultipathLeavesNoInterestWaiting(t *testing.T) {
	run := testkit.Run(t, oneFile, "topology={grid: {rows: 4, columns: 4}}", "routers={capacity: 0, strategy: multipath}",
		"producers.0={prefix: /f, at: r15, contents: 20, files: 3}", "clients.0={at: all, rate: 30/s}").Runs[0]
	if run.Retransmissions != 0 || run.DelayMillis.Max > 12 {
		t.Errorf("%d retransmissions, and a delay of %v ms where the longest round trip is 12", run.Retransmissions, run.DelayMillis.Max)
	}
}

func TestARunWithoutTheThesisSystemsHasNoneOfTheirResults(t *testing.T) {
	r := testkit.Run(t, oneFile, "producers.0.files=null", "routers.memory=none")
	text := testkit.Text(t, r.RunFile(r.Runs[0].ID, "summary.json"))
	for _, field := range []string{`"files"`, `"reservations"`, `"classes"`, `"memory"`} {
		if strings.Contains(text, field) {
			t.Errorf("the summary has %s", field)
		}
	}
}
