package acceptance

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/output/report"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

// threeClasses has the file sizes of the thesis's Table 5.2 over ten, at one router.
const threeClasses = `
warmup: 130s
duration: 20s
topology: {line: 1}
routers: {capacity: 60, partition: shared}
producers:
  - {prefix: /web, at: r0, contents: 50, files: 1}
  - {prefix: /media, at: r0, contents: 50, files: 6}
  - {prefix: /user, at: r0, contents: 50, files: 12}
clients:
  - {prefix: /web, at: r0, rate: 100/s, popularity: {alpha: 1}}
  - {prefix: /media, at: r0, rate: 100/s, popularity: {alpha: 2.3}}
  - {prefix: /user, at: r0, rate: 100/s, popularity: {alpha: 1.6}}
`

func TestAStaticPartitionIsAStoreOfItsOwn(t *testing.T) {
	divided := testkit.Run(t, threeClasses, "warmup=1s", "routers.partition={name: static, shares: [1, 2, 3]}").Table(0, "classes.csv")
	for class, size := range []int{10, 20, 30} {
		sets := []string{"warmup=1s", fmt.Sprint("routers.capacity=", size)}
		for other := range 3 {
			if other != class {
				sets = append(sets, fmt.Sprintf("clients.%d.start=1h", other))
			}
		}
		alone := testkit.Run(t, threeClasses, sets...).Runs[0]
		if row := divided[class]; row.Number("hits") != float64(alone.Hits) || row.Number("size") != float64(size) || row.Number("cached_items") != float64(size) {
			t.Errorf("%v, while a store of %d has %d hits", row, size, alone.Hits)
		}
	}
}

func TestARouterLearnsABetterSplitThanEqualParts(t *testing.T) {
	r := testkit.Run(t, threeClasses, "sweep.routers.partition=[static, min-miss]")
	equal, learnt := r.Runs[0].Classes, r.Runs[1].Classes
	if learnt.Learning != 1 || learnt.Fits != 1 || equal.Fits != 0 || learnt.MissRatio > equal.MissRatio-0.05 {
		t.Errorf("learnt %+v, and equal parts have %+v", learnt, equal)
	}
	epochs := r.Table(1, "epochs.csv")
	if trial, chosen := epochs[11*3], epochs[12*3]; trial["phase"] != "trial" || chosen["phase"] != "chosen" || chosen["start_s"] != "120" {
		t.Errorf("the trials end with %v and %v", trial, chosen)
	}
}

func TestAFairSplitHasEqualStrains(t *testing.T) {
	rows := testkit.Run(t, threeClasses, "routers.partition=fair").Table(0, "classes.csv")
	for _, row := range rows {
		// Whole slots are coarse in a store of 60.
		testkit.Near(t, "the strain of "+row["class"], row.Number("strain")/rows[0].Number("strain"), 1, 0.1)
	}
}

func TestReservedFilesStayOnAllHalfOrOneOfTheRouters(t *testing.T) {
	// The reservation takes the whole store, so the other files always come from the producer, 5 hops away.
	const chain = `
warmup: 2s
duration: 2s
topology: {line: 4, links: {delay: 1us}}
routers:
  capacity: 0
  placement: {name: ccndns, segments: 4}
  reservations: {files: [7, 9], capacity: 4}
  overrides: {at: all, capacity: 4}
producers: {prefix: /f, at: r3, contents: 1000, files: 8}
clients: {at: r0, rate: 500/s, popularity: {alpha: 1}}
`
	for at, hops := range map[string]float64{"all": 2.5, "[r0, r1]": 3.25, "r0": 4} {
		r := testkit.Run(t, chain, "routers.reservations.0.at="+at).Runs[0]
		reserved, other := r.Reservations.Reserved, r.Reservations.Other
		testkit.Near(t, "the hops of files reserved at "+at, reserved.MeanHops, hops, 0.05)
		if reserved.Requests+other.Requests != r.Requests || at == "all" && (other.MeanHops != 5 || reserved.HitRatio != 1) {
			t.Errorf("at %s: %+v", at, r.Reservations)
		}
	}
	if r := testkit.Run(t, chain, "routers.reservations.0.extra=3").Runs[0]; r.CachedItems != 4*7 || r.CapacityOnRoutes != 4*7 {
		t.Errorf("with 3 extra slots, four routers hold %d of %d", r.CachedItems, r.CapacityOnRoutes)
	}
}

func TestStoresThatCannotBeDividedAreRefused(t *testing.T) {
	path := testkit.File(t, "classes.yaml", threeClasses)
	trace := testkit.File(t, "trace.txt", "a\nb\n")
	for set, words := range map[string]string{
		"routers.reservations={prefix: /web, files: 1, capacity: 61}": `61 slots are reserved at "r0", which has 60`,
		"routers={placement: cost, partition: fair}":                  "does its own evicting",
		"clients.0={prefix: /web, at: r0, trace: '" + trace + "'}":    "cannot be files of chunks",
	} {
		if out := testkit.Controller(t, "check", path, "--set", set); out.Status != 2 || !strings.Contains(out.Stderr, words) {
			t.Errorf("%s: status %d and %q, want %q", set, out.Status, out.Stderr, words)
		}
	}
}

func TestARouterSharesItsStoreWhereNoSplitIsBetter(t *testing.T) {
	// slru protects the popular files already.
	r := testkit.Run(t, threeClasses, "routers.eviction=slru", "sweep.routers.partition=[shared, min-miss]")
	shared, learnt := r.Runs[0].Classes, r.Runs[1].Classes
	if learnt.Fits != 1 || learnt.Sharing != 1 || learnt.MissRatio > shared.MissRatio+0.001 {
		t.Errorf("learnt %+v, and a shared store has %+v", learnt, shared)
	}
	if class, epoch := r.Table(1, "classes.csv")[0], r.Table(1, "epochs.csv")[12*3]; class["size"] != "" || epoch["size"] != "" || epoch["phase"] != "chosen" {
		t.Errorf("a class that shares has the rows %v and %v", class, epoch)
	}
	if page := reportOf(t, r); !strings.Contains(page, "found no split that misses less") || strings.Contains(page, "Trial splits were measured") {
		t.Error("the report should say that the store is shared, and warn of nothing")
	}
}

func TestTheReportSaysWhenTrialSplitsWereMeasured(t *testing.T) {
	if page := reportOf(t, testkit.Run(t, threeClasses, "warmup=0s", "routers.partition=min-miss")); !strings.Contains(page, "Trial splits were measured") {
		t.Error("there is no warning")
	}
}

func reportOf(t *testing.T, r testkit.Results) string {
	t.Helper()
	if _, err := report.Build(t.Context(), report.Options{Dirs: []string{r.Dir}}); err != nil {
		t.Fatal(err)
	}
	return testkit.Text(t, filepath.Join(r.Dir, "report.html"))
}
