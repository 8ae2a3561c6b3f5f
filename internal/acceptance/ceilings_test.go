package acceptance

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/output/report"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

const ceilingsOnALine = `
warmup: {requests: 1000}
duration: {requests: 4000}
topology: {line: 3, links: {delay: 1ns}}
routers: {budget: 10}
producers: [{prefix: /a, at: r2, contents: 1000}]
clients: [{prefix: /a, at: [r0, r1], rate: 100/s}]
`

func TestCeilingsOfATraceByHand(t *testing.T) {
	path := testkit.File(t, "line.yaml", ceilingsOnALine)
	// After the warm-up of a and b: a 3 times, c twice, d and e once.
	trace := filepath.ToSlash(testkit.File(t, "t.txt", "a\nb\na\nc\na\nd\nc\ne\na\n"))
	for budget, static := range map[string]float64{"0": 0, "1": 3, "2": 5, "40%": 5, "100": 7, "2KiB": 5, "1000B": 0} {
		got := testkit.RunFile(t, path, 1, "warmup.requests=2", "duration=null", "clients.0={at: r0, trace: '"+trace+"'}", "routers.budget={among: r0, total: "+budget+"}").Runs[0].Ceilings
		testkit.Near(t, "endless caches", *got.Endless, 4.0/7, 0)
		testkit.Near(t, "the most popular contents in "+budget, *got.Static, static/7, 0)
	}
}

func TestTheEndlessCeilingIsWhatEndlessCachesGive(t *testing.T) {
	path := testkit.File(t, "line.yaml", ceilingsOnALine)
	for _, set := range []string{"clients.0.private_share=0.3", shotNoiseSet, "producers.0.files=4", "producers.0.contents=1e9"} {
		got := testkit.RunFile(t, path, 1, set, "routers.budget=30000")
		testkit.Near(t, set, *got.Runs[0].Ceilings.Endless, got.Runs[0].HitRatio, 0)
		testkit.SameResults(t, got.Dir, testkit.RunFile(t, path, 3, set, "routers.budget=30000").Dir)
	}
}

func TestTheStaticCeilingIsTheTopOfZipf(t *testing.T) {
	run := testkit.Run(t, ceilingsOnALine, "duration.requests=20000").Runs[0]
	var top, all float64
	for rank := 1.0; rank <= 1000; rank++ {
		if all += math.Pow(rank, -0.8); rank == 10 {
			top = all
		}
	}
	testkit.Near(t, "the static ceiling", *run.Ceilings.Static, top/all, 0.01)
}

func TestCeilingsAreLeftOutAlikeOnAnyLayout(t *testing.T) {
	path := testkit.File(t, "line.yaml", ceilingsOnALine)
	// Each of the two clients asks for about half of the 5000 names.
	for limit, leftOut := range map[int]bool{100: true, 4999: true, 5000: false} {
		sets := []string{"producers.0.contents=1e15", "clients.0.popularity=uniform", fmt.Sprint("metrics.ceiling_names=", limit)}
		got := testkit.RunFile(t, path, 1, sets...)
		if c := got.Runs[0].Ceilings; strings.Contains(c.LeftOut, "metrics.ceiling_names") != leftOut || (c.Endless == nil) != leftOut {
			t.Errorf("a limit of %d gives %+v", limit, c)
		}
		testkit.SameResults(t, got.Dir, testkit.RunFile(t, path, 3, sets...).Dir)
	}
	if c := testkit.RunFile(t, path, 1, "metrics.ceiling_names=0").Runs[0].Ceilings; c != nil {
		t.Errorf("turned off, they are %+v", c)
	}
	if c := testkit.RunFile(t, path, 1, "routers={capacity: 5, overrides: {at: r0, capacity: 1MB}}").Runs[0].Ceilings; c.Static != nil || c.Endless == nil || c.LeftOut == "" {
		t.Errorf("with packets and bytes they are %+v", c)
	}
}

func TestTheReportShowsCeilingsAgainstTheBudget(t *testing.T) {
	got := testkit.Run(t, ceilingsOnALine, "duration.requests=500", "sweep={routers.budget.total: [1%, 5%], routers.placement: [lce, lcd]}")
	if err := report.Write(got.Dir); err != nil {
		t.Fatal(err)
	}
	figure := testkit.Text(t, filepath.Join(got.Dir, "figures", "sweep-routers-budget-total.svg"))
	for _, text := range []string{"Cache budget (% of catalogue)", "Endless caches", "Most popular contents"} {
		if !strings.Contains(figure, text) {
			t.Errorf("the figure lacks %q", text)
		}
	}
	if static := fmt.Sprintf("%.2f", 100**got.Runs[0].Ceilings.Static); !strings.Contains(testkit.Text(t, filepath.Join(got.Dir, "report.html")), static) {
		t.Errorf("the report lacks the ceiling of %s", static)
	}
}
