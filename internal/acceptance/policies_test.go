package acceptance

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

// lineOf builds a line from a picture in which "_" is a router without a cache. The client is on the
// left and asks for content 1 once a second; the producer is on the right.
func lineOf(picture, placement string) string {
	var overrides []string
	for i, mark := range picture {
		if mark == '_' {
			overrides = append(overrides, fmt.Sprintf("{at: r%d, capacity: 0}", i))
		}
	}
	return fmt.Sprintf(`
duration: 1s
topology: {line: {routers: %d}}
routers: {capacity: 5, placement: %s, overrides: [%s]}
producers: [{prefix: /p, at: r%d, contents: 1}]
clients: [{prefix: /p, at: r0, rate: 1/s, arrivals: constant}]`, len(picture), placement, strings.Join(overrides, ", "), len(picture)-1)
}

// copiesIn draws the routers of a run: "#" holds something, "." nothing, "_" has no cache.
func copiesIn(got testkit.Results) string {
	var picture strings.Builder
	for _, router := range got.Table(0, "routers.csv") {
		switch {
		case router["capacity"] == "0":
			picture.WriteByte('_')
		case router["cached_items"] == "0":
			picture.WriteByte('.')
		default:
			picture.WriteByte('#')
		}
	}
	return picture.String()
}

func TestWherePlacementsLeaveCopies(t *testing.T) {
	for _, c := range []struct {
		placement string
		after     []string // each request
	}{
		{"none", []string{"..."}},
		{"lce", []string{"#_##"}},
		{"lcd", []string{"._.#_", "._##_", "#_##_"}},
		{"mcd", []string{"_._.#", "_._#.", "_#_..", "_#_.."}},
		{"edge", []string{"#..", "#.."}},
		{"edge", []string{"__#.", "__#."}},
		{"cl4m", []string{"..#..", ".##..", "###.."}},
		{"cl4m", []string{".#_..", "##_.."}},
		{"cl4m", []string{".#.."}},
		{"label", []string{".#..", ".#.."}},
		{"{name: label, labels: 2}", []string{".#_#."}},
		{"{name: prob, p: 1}", []string{"#_#"}},
		{"{name: mapc, node_count: 1000, constant: 3}", []string{"###_."}},
		{"mapc", []string{"####."}}, // at r4, 1/(5+1) + 1/(1+2) only ties with the threshold
		{"cost", []string{"#_##"}},
		{"probcache-weight", []string{"_#_"}},
		{"probcache-inv", []string{"_#_"}},
		{"{name: probcache, target_window: 1}", []string{"_#_"}},
		{"{name: probcache-plus, target_window: 1}", []string{"_#_"}},
		{"random-choice", []string{"_#_"}},
	} {
		for i, want := range c.after {
			got := testkit.Run(t, lineOf(want, c.placement), fmt.Sprintf("duration=%ds", i+1))
			if picture := copiesIn(got); picture != want || got.Runs[0].Requests != int64(i+1) {
				t.Errorf("%s: %d requests leave %s, want %s after %d", c.placement, got.Runs[0].Requests, picture, want, i+1)
			}
		}
	}
}

// With one-off names and room for all, a router's items are the times that it kept.
func TestHowOftenRandomPlacementsKeep(t *testing.T) {
	const requests = 10_000
	for placement, want := range map[string][]float64{
		"random-choice":                            {1. / 3, 0, 1. / 3, 1. / 3},
		"probcache-weight":                         {1, 0, 2. / 3, 1. / 3},
		"probcache-inv":                            {1. / 3, 0, 2. / 3, 1},
		"{name: probcache, target_window: 2}":      {1. / 2, 0, 2. / 2 * 2 / 3, 3. / 2 / 3},
		"{name: probcache-plus, target_window: 2}": {1. / 2, 0, 3. / 2 * 8 / 27, 3. / 2 / 27},
	} {
		got := testkit.Run(t, lineOf("._..", placement), "clients.0.private_share=1", fmt.Sprint("routers.capacity=", requests), fmt.Sprintf("clients.0.rate=%d/s", requests))
		for i, router := range got.Table(0, "routers.csv") {
			testkit.Near(t, placement+" at "+router["router"], router.Number("cached_items")/requests, want[i], 0.02)
		}
	}
}

// Two clients ask at once, at r3 and r4 of a tree, and r1 merges their Interests.
func TestCopiesWhereAPITMergesInterests(t *testing.T) {
	for placement, want := range map[string]string{"lce": "##.##..", "lcd": "#......", "edge": "...##..", "cl4m": ".#....."} {
		got := testkit.Run(t, fmt.Sprintf(`
topology: {tree: {fanout: 2, depth: 3}}
producers: [{prefix: /p, at: root}]
clients: [{prefix: /p, at: [r3, r4], trace: %q}]`, testkit.File(t, "trace", "a\na\n")), "routers.placement="+placement)
		if picture := copiesIn(got); picture != want || got.Runs[0].Aggregated != 1 {
			t.Errorf("%s leaves %s with %d merged, want %s with 1", placement, picture, got.Runs[0].Aggregated, want)
		}
	}
}

func TestCostCountsItsRefreshesInTheTrueCost(t *testing.T) {
	// The first Data crosses 4 links and the second 1. A refresh brings Data from r1 to r0, from r2 to
	// r1, and from the producer to r2.
	for refresh, want := range map[int]int64{0: 5, 1: 8} {
		run := testkit.Run(t, lineOf("...", fmt.Sprintf("{name: cost, refresh: %d}", refresh)), "duration=2s").Runs[0]
		if run.TrueCost != want || run.FromCache != 1 {
			t.Errorf("refresh %d: true cost %d with %d hits, want %d with 1", refresh, run.TrueCost, run.FromCache, want)
		}
	}
}

func TestEveryPolicyGivesTheSameBytesOnOneAndThreeShards(t *testing.T) {
	names := func(infos []caching.Info, skip string) string {
		var list []string
		for _, info := range infos {
			// Other tests register policies that misbehave on purpose; those have no summary.
			if info.Summary != "" && info.Name != skip && !info.NeedsFuture {
				list = append(list, info.Name)
			}
		}
		return strings.Join(list, ", ")
	}
	for _, sweep := range []string{
		"routers.placement: [" + names(caching.Placements(), "") + `, {name: mapc, mode: random}]`,
		"routers.eviction: [" + names(caching.Evictions(), "lru") + "]",
	} {
		path := testkit.File(t, "scenario.yaml", `
duration: 1s
topology: {grid: {rows: 4, columns: 4}, links: {bandwidth: 10Mbps, delay: 2ms, loss: 0.01}}
routers: {capacity: 9, overrides: [{at: [r5, r15], capacity: 0}]}
producers: [{prefix: /p, at: r0, contents: 200}]
clients: [{prefix: /p, at: [r3, r6, r9, r12, r15], rate: 300/s, private_share: 0.1, lifetime: 100ms}]
sweep: {`+sweep+"}")
		one := testkit.RunFile(t, path, 1)
		testkit.SameResults(t, one.Dir, testkit.RunFile(t, path, 3).Dir)
		for _, run := range one.Runs {
			if run.Aggregated == 0 || run.Retransmissions == 0 {
				t.Errorf("%s met no merged or no repeated Interest", run.ID)
			}
		}
	}
}

func TestDowdsExampleSavesOverLRU(t *testing.T) {
	t.Parallel()
	got := testkit.RunFile(t, testkit.Root("examples", "dowd-cost.yaml"), 1)
	totals := map[string]map[string]float64{}
	for _, run := range got.Runs {
		if run.Requests != 500 {
			t.Fatalf("%s has %d requests, want the thesis's 500", run.ID, run.Requests)
		}
		capacity := run.Labels[1]
		if totals[capacity] == nil {
			totals[capacity] = map[string]float64{}
		}
		placement, _, _ := strings.Cut(run.Labels[2], "(")
		totals[capacity][placement] += float64(run.TrueCost)
	}
	for _, capacity := range []string{"3", "5", "7", "10"} {
		saving := 1 - totals[capacity]["cost"]/totals[capacity]["lce"]
		t.Logf("capacity %s saves %.1f%%", capacity, 100*saving)
		if !(saving > 0.09 && saving < 0.19) {
			t.Errorf("capacity %s saves %.1f%%, outside the thesis's 9 to 19%%", capacity, 100*saving)
		}
	}
}

func TestRodriguessExamplesAskAsInThePaper(t *testing.T) {
	const perRound = 0.8 * 5.1874 // c times the 100th harmonic number
	for example, clients := range map[string]float64{"rodrigues-cascade.yaml": 1, "rodrigues-tree.yaml": 8} {
		got := testkit.RunFile(t, testkit.Root("examples", example), 1, "duration=2s")
		testkit.Near(t, example+" requests per client and round", float64(got.Runs[0].Requests)/clients/2000, perRound, 0.15)
		lru, mru := got.Table(0, "levels.csv")[0].Number("interests_out"), got.Table(1, "levels.csv")[0].Number("interests_out")
		if !(mru > lru) {
			t.Errorf("%s: the first routers forward %v Interests with MRU and %v with LRU; the paper has more for MRU", example, mru, lru)
		}
	}
}
