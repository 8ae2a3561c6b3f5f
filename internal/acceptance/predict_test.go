package acceptance

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/research/predict"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

func predictions(t *testing.T, path string, sets ...string) []predict.Prediction {
	t.Helper()
	all, err := predict.Run(testkit.Prepare(t, path, sets...).First)
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func TestPredictionsForTheChainOfSection41(t *testing.T) {
	path := testkit.Root("examples", "rezazad-sla.yaml")
	// The hops were worked out from equations 3.5 to 3.9 apart from this code. The thesis prints the others.
	for capacity, want := range map[int]struct{ hops, table41, table42 float64 }{
		200: {9.43, 9.61, 0.30}, 300: {8.89, 9.11, 0.39}, 400: {8.52, 8.74, 0.45}, 500: {8.25, 8.48, 0.49},
	} {
		set := fmt.Sprint("routers.capacity=", capacity)
		got := predictions(t, path, set)[0]
		testkit.Near(t, "the hops", got.MeanHops, want.hops, 0.005)
		testkit.Near(t, "the hops beside Table 4.1", got.MeanHops, want.table41, 0.25)
		testkit.Near(t, "r0's hit ratio beside Table 4.2", got.Routers[0].LookupHitRatio, want.table42, 0.04)
		sla := predictions(t, path, set, "routers.reservations={files: [41, 50], capacity: 180}")[0].Reservations
		testkit.Near(t, "the hops of reserved files", sla.Reserved.MeanHops, 6, 1e-9)
		// The thesis says 180. The other files no longer compete with the two, which had 1% of the requests.
		testkit.Near(t, "the extra capacity", float64(sla.ExtraCapacity), 180-0.0099*float64(capacity), 1)
	}
}

func TestTheSkipFractionIsEquation37(t *testing.T) {
	// With no hits, a store is searched for 1/S of the chunks and for the S first ones of the segments.
	got := predictions(t, testkit.Root("examples", "rezazad-sla.yaml"), "producers.0.files=330", "clients.0.private_share=1")[0]
	testkit.Near(t, "the skip fraction", *got.SkipFraction, 1-(1.0/11+11.0/330), 1e-9)
}

const zipfAtOneRouter = `
warmup: 5s
duration: 40s
topology: {line: 1, links: {delay: 1us}}
routers: {capacity: 200}
producers: [{prefix: /a, at: r0, contents: 10000}]
clients: [{prefix: /a, at: r0, rate: 2000/s, popularity: {alpha: 0.9}}]
`

func TestChesApproximationAgreesWithRuns(t *testing.T) {
	path := testkit.File(t, "zipf.yaml", zipfAtOneRouter)
	opposed := []string{"producers.1={prefix: /b, at: r0, contents: 300}", "clients.1={prefix: /b, at: r0, rate: 500/s, popularity: uniform}"}
	segmented := []string{"topology.line=4", "producers.0={prefix: /a, at: r3, contents: 1000, files: 8}", "clients.0.rate=400/s", "routers.placement={name: ccndns, segments: 4}"}
	for what, c := range map[string]struct {
		sets      []string
		tolerance float64
	}{
		"one store":         {nil, 0.006},
		"a huge catalogue":  {[]string{"producers.0.contents=1e12", "clients.0.popularity={alpha: 1.1, q: 3}"}, 0.006},
		"private content":   {[]string{"clients.0.private_share=0.4"}, 0.006},
		"room for all":      {[]string{"producers.0.contents=150"}, 0.001},
		"no placement":      {[]string{"routers.placement=none"}, 0},
		"two prefixes":      {opposed, 0.006},
		"a partition":       {append([]string{"routers.partition={name: static, shares: [1, 3]}"}, opposed...), 0.006},
		"a reservation":     {[]string{"routers.reservations={files: [1, 2, 5000], capacity: 150}"}, 0.006},
		"a tree":            {[]string{"topology={tree: {fanout: 3, depth: 2}}", "clients.0.at=leaves", "clients.0.rate=700/s"}, 0.02},
		"a line":            {[]string{"topology.line=5", "producers.0.at=r4"}, 0.02},
		"a line with a gap": {[]string{"topology.line=3", "producers.0.at=r2", "routers.overrides=[{at: r1, capacity: 0}, {at: r2, capacity: 1000}]"}, 0.02},
		"opposed flows":     {append(opposed[:2:2], "topology.line=2", "producers.0.at=r1", "clients.1.at=r1"), 0.02},
		"ccndns":            {segmented, 0.012},
		"ccndn with a gap":  {append(segmented[:3:3], "routers.placement=ccndn", "routers.overrides={at: r1, capacity: 0}"), 0.012},
	} {
		all, run := predictions(t, path, c.sets...), testkit.RunFile(t, path, 1, c.sets...).Runs[0]
		che := all[len(all)-1]
		t.Logf("%s: predicted %.4f and %.3f hops, measured %.4f and %.3f", what, che.HitRatio, che.MeanHops, run.HitRatio, run.MeanHops)
		if len(che.Warnings) > 0 {
			t.Errorf("%s: needless warnings %q", what, che.Warnings)
		}
		testkit.Near(t, what+": the hit ratio", che.HitRatio, run.HitRatio, c.tolerance)
		testkit.Near(t, what+": the hops", che.MeanHops, run.MeanHops, 3*c.tolerance+1e-9)
	}
}

func TestPredictSaysWhereNoModelApplies(t *testing.T) {
	path := testkit.File(t, "zipf.yaml", zipfAtOneRouter)
	for set, words := range map[string]string{
		"routers.placement=mapc":          "none for mapc",
		"routers.eviction=fifo":           "only for lru",
		"routers.partition=fair":          "will learn",
		"clients.0.popularity=sequential": "independent requests",
		"clients.0.reshuffle=10s":         "steady state",
	} {
		if _, err := predict.Run(testkit.Prepare(t, path, set).First); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%s: got %v, want %q", set, err, words)
		}
	}
}

func TestThePredictCommand(t *testing.T) {
	args := []string{"predict", testkit.File(t, "zipf.yaml", zipfAtOneRouter), "--set", "sweep.routers.placement=[lce, lcd]",
		"--set", "clients.0.popularity=uniform"}
	if out := testkit.Controller(t, args...); out.Status != 0 || !strings.Contains(out.Stdout, "1.98") || !strings.Contains(out.Stdout, "No model applies") {
		t.Errorf("status %d with:\n%s%s", out.Status, out.Stdout, out.Stderr)
	}
	var got struct {
		Runs []struct {
			Predictions []predict.Prediction
			NoModel     string `json:"no_model"`
		}
	}
	if err := json.Unmarshal([]byte(testkit.Controller(t, append(args, "--json")...).Stdout), &got); err != nil {
		t.Fatal(err)
	}
	testkit.Near(t, "the hit ratio of 200 in 10,000", got.Runs[0].Predictions[0].HitRatio, 0.02, 1e-9)
	all := predictions(t, testkit.Root("examples", "rezazad-sla.yaml"), "routers.capacity=1620")
	testkit.Near(t, "the hit ratio with room for everything", all[0].HitRatio, 1, 0)
	if len(got.Runs[1].Predictions) != 0 || got.Runs[1].NoModel == "" {
		t.Errorf("lcd gave %+v", got.Runs[1])
	}
}

func TestPredictWarnsWhereItsModelIsFarFromTheRun(t *testing.T) {
	path := testkit.File(t, "zipf.yaml", zipfAtOneRouter)
	line := func(sets ...string) []string {
		return append([]string{"topology.line=3", "producers.0.at=r2", "warmup=3s", "duration=10s"}, sets...)
	}
	files := []string{"warmup=200s", "duration=300s", "clients.0.rate=1/s", "producers.0.contents=50", "clients.0.popularity.alpha=1.5"}
	for what, c := range map[string]struct {
		sets  []string
		words string
	}{
		"files longer than the store": {append(line(files...), "producers.0.files=120", "routers.capacity=100"), "few whole files"},
		"one long file":               {append(line(files...), "producers.0.files={chunks: 1, except: {files: 1, chunks: 120}}", "routers.capacity=100"), "few whole files"},
		"segments longer than it":     {append(line(files...), "producers.0.files=120", "routers={capacity: 35, placement: ccndn}"), "few whole files"},
		"a narrow reservation":        {append(line(files...), "producers.0.files=20", "routers.reservations={files: 1, capacity: 15}"), "few whole files"},
		"stores that still fill":      {line("warmup=0s", "duration=2s", "routers.capacity=10000"), "lengthen warmup"},
		"equal stores in a row":       {line("producers.0.contents=400", "clients.0.popularity=uniform"), "overrates"},
		"long round trips":            {line("topology.links.delay=200ms", "routers.capacity=10", "clients.0.popularity.alpha=1.2"), "PIT aggregation"},
		"an overloaded link":          {line("topology.links.bandwidth=1Mbps"), "bandwidth"},
		"filling over a slow link":    {line("topology.links.bandwidth=1Mbps", "routers.capacity=1500", "producers.0.contents=1500", "clients.0.popularity=uniform"), "while the stores fill"},
		"losses":                      {line("topology.access_links.loss=0.2"), "losses"},
		"rounds":                      {line("producers.0.contents=100", "routers.capacity=25", "clients.0={at: r0, rate: 10/s, popularity: {name: rounds, c: 0.5, alpha: 0}}"), "rounds"},
	} {
		all, run := predictions(t, path, c.sets...), testkit.RunFile(t, path, 1, c.sets...).Runs[0]
		got := all[len(all)-1]
		t.Logf("%s: predicted %.3f, measured %.3f", what, got.HitRatio, run.HitRatio)
		if math.Abs(got.HitRatio-run.HitRatio) < 0.03 || !strings.Contains(fmt.Sprint(got.Warnings), c.words) {
			t.Errorf("%s: predicted %.3f and measured %.3f, with the warnings %q", what, got.HitRatio, run.HitRatio, got.Warnings)
		}
	}
	out := testkit.Controller(t, "predict", path, "--set", "producers.0.files=300")
	if out.Status != 0 || !strings.Contains(out.Stdout, "che (1)") || !strings.Contains(out.Stdout, "(1) Warning: the model does not apply") || !strings.Contains(out.Stderr, "warning") {
		t.Errorf("status %d with:\n%s%s", out.Status, out.Stdout, out.Stderr)
	}
}
