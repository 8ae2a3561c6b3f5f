// Package policytest helps to test a placement, an eviction or a strategy of your own. The test's program must import
// the package that registers it.
package policytest

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu"
)

// Line is a tiny network: a client at r0, then r1 and so on, and a producer behind the last router.
type Line struct {
	// Capacities has one for each router, in packets. 0 is no cache.
	Capacities []int
	// These are written as in a scenario, such as "{name: prob, p: 0.1}". Empty is the default.
	Placement, Eviction, Strategy string
}

// Producer is the server of a request that no cache answered.
const Producer = "producer"

// Servers asks for some contents, one each second, and gives what answered each: a router such as "r0", or Producer,
// or "" if nothing did. Each call starts with empty stores. A policy sees the contents numbered from 1, in the order
// in which they first come.
func (l Line) Servers(t testing.TB, contents ...string) []string {
	t.Helper()
	if len(l.Capacities) == 0 || len(contents) == 0 {
		t.Fatal("policytest: a Line needs at least one capacity and one request")
	}
	var trace, overrides strings.Builder
	numbers := map[string]int{}
	for _, content := range contents {
		if numbers[content] == 0 {
			numbers[content] = len(numbers) + 1
		}
		fmt.Fprintln(&trace, numbers[content])
	}
	path := filepath.Join(t.TempDir(), "requests.txt")
	if err := os.WriteFile(path, []byte(trace.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	for router, capacity := range l.Capacities {
		fmt.Fprintf(&overrides, "{at: r%d, capacity: %d}, ", router, capacity)
	}
	sets := []string{"metrics.request_log=true"}
	for key, policy := range map[string]string{"placement": l.Placement, "eviction": l.Eviction, "strategy": l.Strategy} {
		if policy != "" {
			sets = append(sets, "routers."+key+"="+policy)
		}
	}
	runs := run(t, 1, fmt.Sprintf(`
topology: {line: {routers: %d}}
routers: {overrides: [%s]}
producers: [{prefix: /test, at: r%d}]
clients: [{prefix: /test, at: r0, trace: %q, arrivals: constant, rate: 1/s, lifetime: 900ms, retries: 0}]
`, len(l.Capacities), overrides.String(), len(l.Capacities)-1, path), sets)
	var servers []string
	for _, request := range table(t, runs[0], "requests.csv") {
		if request["outcome"] == Producer {
			request["server"] = Producer
		}
		servers = append(servers, request["server"])
	}
	return servers
}

// SameOnAnyLayout runs a scenario on one, two and three shards, fails the test unless all tables are the same, and gives
// the runs. The scenario and the sets are as for [ndnemu.Parse]. Shards are cut only at links that have a delay.
//
// It shows that routers share state only where that changes a result, so load all parts of the network at once. With
// `go test -race`, it also finds sharing that changed none.
func SameOnAnyLayout(t testing.TB, scenario string, sets ...string) []ndnemu.Result {
	t.Helper()
	want := run(t, 1, scenario, sets)
	for shards := 2; shards <= 3; shards++ {
		for i, got := range run(t, shards, scenario, sets) {
			if difference := firstDifference(t, want[i], got); difference != "" {
				t.Fatalf("policytest: run %s depends on the layout: on 1 and on %d shards, %s\n"+
					"Do routers share a variable, or does a policy use a map's order, the wall clock or other random numbers than Router.Rand?",
					got.ID, shards, difference)
			}
		}
	}
	return want
}

func firstDifference(t testing.TB, a, b ndnemu.Result) string {
	t.Helper()
	for _, name := range a.Tables() {
		rowsA, rowsB := table(t, a, name), table(t, b, name)
		if len(rowsA) != len(rowsB) {
			return fmt.Sprintf("%s has %d and %d rows", name, len(rowsA), len(rowsB))
		}
		for i, row := range rowsA {
			if maps.Equal(row, rowsB[i]) {
				continue
			}
			for _, column := range slices.Sorted(maps.Keys(row)) {
				if row[column] != rowsB[i][column] {
					return fmt.Sprintf("%s in row %d of %s is %s and %s", column, i+1, name, row[column], rowsB[i][column])
				}
			}
		}
	}
	if !maps.Equal(a.Counters(), b.Counters()) {
		return fmt.Sprintf("the counters are %v and %v", a.Counters(), b.Counters())
	}
	return ""
}

func run(t testing.TB, shards int, text string, sets []string) []ndnemu.Result {
	t.Helper()
	scenario, err := ndnemu.Parse(text, sets...)
	if err != nil {
		t.Fatal(err)
	}
	results, err := ndnemu.Run(t.Context(), scenario, ndnemu.Options{Shards: shards})
	if err != nil {
		t.Fatal(err)
	}
	return results.Runs
}

func table(t testing.TB, result ndnemu.Result, name string) []ndnemu.Row {
	t.Helper()
	rows, err := result.Table(name)
	if err != nil {
		t.Fatal(err)
	}
	return rows
}
