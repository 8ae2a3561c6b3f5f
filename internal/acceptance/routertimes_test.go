package acceptance

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

const routerTimes = "router_timeseries.csv"

func TestRouterTimesCountTheWarmUpAndFollowEvents(t *testing.T) {
	// Every request is for a new content, at 10 ms, 20 ms and so on, and is answered within 10 ms.
	got := testkit.Run(t, `
warmup: 2s
duration: 4s
topology: {line: {routers: 2}, links: {delay: 1ms}}
routers: {capacity: 250}
producers: [{prefix: /v, at: r1, contents: 10000}]
clients: [{at: r0, rate: 100/s, arrivals: constant, popularity: sequential}]
events: [{at: 4s, router: r0, set: {capacity: 30}}, {at: 5s, router: r0, drop: all}]`)
	rows := map[string]string{}
	for _, row := range got.Table(0, routerTimes) {
		rows[row["router"]+" at "+row["time_s"]] = fmt.Sprint(row["interests_in"], " ", row["lookups"], " ", row["hits"], " ", row["stored"], "/", row["capacity"])
	}
	for when, want := range map[string]string{
		"r0 at 1": "10 10 0 100/250", "r0 at 2.1": "10 10 0 210/250", "r0 at 4": "10 10 0 250/250", "r0 at 4.1": "10 10 0 30/30",
		"r0 at 5.1": "10 10 0 10/30", "r0 at 6": "10 10 0 30/30", "r1 at 6": "10 10 0 250/250",
	} {
		if rows[when] != want {
			t.Errorf("%s has %q, want %q", when, rows[when], want)
		}
	}
	if len(rows) != 2*60 {
		t.Errorf("there are %d rows", len(rows))
	}
}

func TestRouterTimesAreBoundedAndAddUp(t *testing.T) {
	const base = `
warmup: 0s
topology: {grid: {rows: 3, columns: 3}}
routers: {capacity: 20}
producers: [{prefix: /v, at: r0, contents: 100}]
`
	var edges strings.Builder
	for i := 1; i < 3000; i++ {
		fmt.Fprintf(&edges, "r%d,r%d\n", (i-1)/3, i)
	}
	const many = "duration: 300ms\nclients: [{at: all, rate: 3/s}]"
	for name, c := range map[string]struct {
		rest, topology string
		mostRows       int
	}{
		"unknown length":      {"duration: {requests: 5000}\nclients: [{at: [r8, r2], arrivals: closed}]", "{grid: {rows: 3, columns: 3}}", 60 * 9},
		"pooled by place":     {many, "{grid: {rows: 55, columns: 55}}", 12 * 2500},
		"pooled along routes": {many, fmt.Sprintf("{file: %q}", testkit.File(t, "tree.csv", "from,to\n"+edges.String())), 24_000},
	} {
		t.Run(name, func(t *testing.T) {
			file := testkit.File(t, "scenario.yaml", base+c.rest)
			got := testkit.RunFile(t, file, 1, "topology="+c.topology)
			testkit.SameResults(t, got.Dir, testkit.RunFile(t, file, 3, "topology="+c.topology).Dir)
			rows, frames := got.Table(0, routerTimes), map[string][]testkit.Row{}
			for _, row := range rows {
				frames[row["time_s"]] = append(frames[row["time_s"]], row)
			}
			if len(rows) > c.mostRows || len(frames) < 10 {
				t.Fatalf("there are %d rows in %d frames", len(rows), len(frames))
			}
			last := rows[len(rows)-1]
			testkit.Near(t, "the last time", last.Number("time_s"), got.Runs[0].MeasuredSeconds, 1e-9)
			if stored := total(frames[last["time_s"]], "stored"); stored != got.Runs[0].CachedItems || stored == 0 {
				t.Errorf("the last frame holds %d items, and the summary %d", stored, got.Runs[0].CachedItems)
			}
			// The time series also has the look-ups of the requests that were open at the end.
			if lookups, all := total(rows, "lookups"), total(got.Table(0, "timeseries.csv"), "lookups"); lookups > all || lookups < all*3/4 {
				t.Errorf("the frames have %d look-ups, and the time series %d", lookups, all)
			}
			if capacity, routers := total(rows, "capacity"), total(rows, "routers"); capacity != 20*routers {
				t.Errorf("%d routers have a capacity of %d", routers, capacity)
			}
		})
	}
}
