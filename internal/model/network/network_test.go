package network

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/topologies"
)

const base = `duration: 1s
topology: {grid: {rows: 3, columns: 3}}
producers:
  - {prefix: /a, at: root, contents: 10}
clients:
  - prefix: /a
    rate: 1/s
    at: {random: 1}
`

// islands has the components hub, leaf-1, leaf-2, leaf-3 and x, y.
const islands = "topology={edges: [[hub, leaf-1], [x, y], [hub, leaf-2], [hub, leaf-3]]}"

func load(tb testing.TB, folder string, sets ...string) *scenario.Scenario {
	tb.Helper()
	study, err := scenario.Parse("test.yaml", []byte(base), folder, sets)
	if err != nil {
		tb.Fatal(err)
	}
	return study.Runs[0].Scenario
}

func build(t *testing.T, sets ...string) *Network {
	t.Helper()
	n, err := Build(load(t, ".", sets...), nil)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func names(n *Network, routers []int32) string {
	var all []string
	for _, router := range routers {
		all = append(all, n.Graph.Routers[router].Name)
	}
	return strings.Join(all, " ")
}

func wantNote(t *testing.T, n *Network, want string) {
	t.Helper()
	if !strings.Contains(strings.Join(n.Notes, "\n"), want) {
		t.Errorf("%q is missing from the notes %q", want, n.Notes)
	}
}

func TestEverySourceGivesItsGraph(t *testing.T) {
	for source, want := range map[string][2]int{
		"grid: {rows: 2, columns: 3}": {6, 7}, "torus: {rows: 3, columns: 4}": {12, 24}, "line: 5": {5, 4}, "ring: {routers: 5}": {5, 5},
		"tree: {fanout: 2, depth: 3}": {7, 6}, "barabasi_albert: {routers: 20, m: 3}": {20, 51}, "abilene: true": {11, 14},
		"edges: [[a, b], [b, c]]": {3, 2}, "routers: [alone]": {1, 0},
	} {
		graph := build(t, "topology={"+source+"}").Graph
		if got := [2]int{len(graph.Routers), len(graph.Links)}; got != want {
			t.Errorf("%s has %v routers and links, want %v", source, got, want)
		}
	}
}

func TestSelectors(t *testing.T) {
	const tree, line = "topology={tree: {fanout: 2, depth: 3}}", "topology={line: 3}"
	const named = "topology={edges: [[a, all], [all, root]]}"
	for _, c := range [][3]string{
		{tree, "root", "r0"}, {tree, "leaves", "r3 r4 r5 r6"}, {tree, "[r5, r1]", "r1 r5"}, {tree, "r2", "r2"},
		{tree, "{degree: 3}", "r1 r2"}, {tree, "{degree: {min: 2}}", "r0 r1 r2"}, {tree, "{degree: {max: 2}}", "r0 r3 r4 r5 r6"},
		{tree, "{degree: {highest: 3}}", "r0 r1 r2"}, {tree, "{degree: {lowest: 2}}", "r3 r4"}, {tree, "{degree: {max: 2, highest: 1}}", "r0"},
		{tree, "{among: leaves, regex: '[0-4]'}", "r3 r4"}, {tree, "{degree: 3, random: 2}", "r1 r2"},
		{line, "all", "r0 r1 r2"}, {line, "leaves", "r2"}, {"topology={line: 1}", "leaves", "r0"},
		{islands, "{match: leaf-*}", "leaf-1 leaf-2 leaf-3"}, {islands, `{match: "?"}`, "x y"}, {islands, "leaves", "leaf-1 x y leaf-2 leaf-3"},
		{islands, "{among: leaves, random: 3}", "leaf-1 leaf-2 leaf-3"},
		{named, "root", "root"}, {named, "leaves", "a"}, {named, "[all]", "all"},
	} {
		n := build(t, c[0], "routers.overrides.0={capacity: 0, at: "+c[1]+"}")
		if got := names(n, n.Overrides[0]); got != c[2] {
			t.Errorf("%s on %s picks %s, want %s", c[1], c[0], got, c[2])
		}
	}
}

func TestRandomPicksDependOnSeedAndKeyAlone(t *testing.T) {
	common := []string{"topology.grid={rows: 30, columns: 30}", "clients.0.at.random=5", "clients.1={at: {random: 5}, rate: 1/s}"}
	clients := func(sets ...string) [][]int32 { return build(t, append(slices.Clone(common), sets...)...).Clients }
	picks := clients()
	if other := clients("routers.placement=prob", "routers.overrides.0={at: {random: 9}, capacity: 0}"); !reflect.DeepEqual(other, picks) {
		t.Errorf("other router settings moved the clients from %v to %v", picks, other)
	}
	if slices.Equal(picks[0], picks[1]) || slices.Equal(picks[0], clients("seed=2")[0]) {
		t.Errorf("another key or seed gives the same picks, %v", picks[0])
	}
	more := clients("clients.0.at.random=50")[0]
	if slices.ContainsFunc(picks[0], func(router int32) bool { return !slices.Contains(more, router) }) {
		t.Errorf("50 picks, %v, lack some of the 5 picks, %v", more, picks[0])
	}
}

func TestRandomClientsAreUniformAndAvoidProducers(t *testing.T) {
	s := load(t, ".", "clients.0.at.random=2")
	counts := make([]int, 9)
	for s.Seed = range uint64(4000) {
		n, err := Build(s, nil)
		if err != nil {
			t.Fatal(err)
		}
		for _, router := range n.Clients[0] {
			counts[router]++
		}
	}
	// Each of 8 routers expects 1000 picks, with a standard deviation of 27.
	if counts[0] != 0 || slices.Min(counts[1:]) < 890 || slices.Max(counts[1:]) > 1110 {
		t.Errorf("picks per router: %v", counts)
	}
	full := build(t, "clients.0.at.random=9")
	if len(full.Clients[0]) != 9 {
		t.Errorf("9 clients on 9 routers are at %v", full.Clients[0])
	}
	wantNote(t, full, "share a router with a producer")
}

func TestDisconnectedGraphIsOrdinary(t *testing.T) {
	n := build(t, islands, "clients.0.at.random=3")
	if got := names(n, n.Clients[0]); got != "leaf-1 leaf-2 leaf-3" {
		t.Errorf("clients are at %s", got)
	}
	wantNote(t, n, "stay in the largest component")
	// A shorter prefix in its own component is enough for a client.
	build(t, islands, "clients.0.at=x", "producers.1={prefix: /, at: y}")
}

func TestMistakesNameTheirPlace(t *testing.T) {
	for _, c := range []struct {
		sets []string
		want string
	}{
		{[]string{"clients.0.at.random=10"}, "--set clients.0.at.random=10: clients.0.at.random: 10 routers are asked for, but there are only 9 places"},
		{[]string{islands, "clients.0.at.random=5"}, "only 4 places in the largest component"},
		{[]string{islands, "clients.0.at=[hub, laef-2]"}, `no router "laef-2"; did you mean "leaf-2"?`},
		{[]string{"clients.0.at=r10"}, `no router "r10"; write one of the 9 names, which run from "r0" to "r8"`},
		{[]string{"clients.0.at=leafs"}, `did you mean "leaves"?`},
		{[]string{"clients.0.at=[leaves]"}, "without brackets"},
		{[]string{"clients.0.at=leaves"}, "has no leaves"},
		{[]string{"clients.0.at={match: R*}"}, "no router's name matches"},
		{[]string{"clients.0.at={degree: 7}"}, "degrees here run from 2 to 4"},
		{[]string{"clients.0.at={degree: {highest: 10}}"}, "only 9 places"},
		{[]string{islands, "producers.0.at=x"}, `test.yaml:8: clients.0.at: the client at "`},
		{[]string{islands, "clients.0.at=x", "producers.1={prefix: /ab, at: y}"}, `"x" has no path to a producer of "/a"`},
		{[]string{"clients.0.at=all", "clients.0.per_router=200000"}, "1800000 clients pass the limit"},
		{[]string{"topology.grid.rows=1e9"}, "test.yaml:2: topology.grid: "},
		{[]string{"topology={tree: {fanout: 1000, depth: 1000}}"}, "topology.tree: "},
		{[]string{"topology.links.bandwidth=1bps", "producers.0.payload=1MB"}, "topology.links: with full queues"},
		{[]string{"topology.access_links.bandwidth=1bps", "producers.0.payload=1GB"}, "topology.access_links: with full queues"},
		{[]string{"routers.overrides.0={at: r0, placement: for-small-graphs}"}, "limit of 8 routers"},
	} {
		if _, err := Build(load(t, ".", c.sets...), nil); !badinput.Is(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q gives %v, want bad input with %q", c.sets, err, c.want)
		}
	}
}

func init() {
	caching.RegisterPlacement(caching.Info{Name: "for-small-graphs", MaxRouters: 8}, func(*caching.Router, caching.Args) caching.Placement { return nil })
}

func TestFileValuesWinAndTheScenarioFillsTheRest(t *testing.T) {
	fileGraph := func() *topologies.Graph {
		own := topologies.Link{A: 0, B: 1, Bandwidth: 0, Delay: 0, Queue: 5, Loss: 0, Metric: 7}
		return &topologies.Graph{
			Routers: []topologies.Router{{Name: "a", Capacity: 3}, {Name: "b", Capacity: topologies.Unset}, {Name: "c", Capacity: topologies.Unset}},
			Links:   []topologies.Link{own, topologies.NewLink(1, 2)},
			Notes:   []string{"from the reader"},
		}
	}
	fromFile := fileGraph()
	n, err := Build(load(t, ".", "topology={file: absent.txt, links: {bandwidth: 1Mbps, loss: 0.5}}"), fromFile)
	if err != nil {
		t.Fatal(err)
	}
	want := []topologies.Link{fromFile.Links[0], {A: 1, B: 2, Bandwidth: 1e6, Delay: time.Millisecond, Queue: 100, Loss: 0.5, Metric: 1}}
	if !slices.Equal(n.Graph.Links, want) || !slices.Equal(n.Graph.Routers, fromFile.Routers) {
		t.Errorf("got %+v, want the links %+v", n.Graph, want)
	}
	if !reflect.DeepEqual(fromFile, fileGraph()) {
		t.Errorf("Build changed the file's graph to %+v", fromFile)
	}
	for _, note := range []string{"from the reader", "1 of 2 links have no bandwidth in the topology and take 1Mbps", "cache size of 1 of 3", `first router, "a"`} {
		wantNote(t, n, note)
	}
}

func TestWrittenGraphKeepsItsSettings(t *testing.T) {
	graph := build(t, "topology={routers: [b, {name: a, capacity: 0, x: 1, y: 2}], edges: [{between: [a, b], delay: 0s, bandwidth: 1kbps, metric: 2}]}").Graph
	routers := []topologies.Router{{Name: "b", Capacity: topologies.Unset}, {Name: "a", X: 1, Y: 2, Placed: true}}
	if !slices.Equal(graph.Routers, routers) || graph.Links[0] != (topologies.Link{A: 1, B: 0, Bandwidth: 1000, Queue: 100, Metric: 2}) {
		t.Errorf("got %+v", graph)
	}
}

func TestReadGraphFindsTheFileBesideTheScenario(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "net.csv"), []byte("source,target\na,b\nb,c\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if graph, err := ReadGraph(load(t, folder, "topology={file: net.csv}")); err != nil || len(graph.Routers) != 3 {
		t.Errorf("got %+v, %v; want 3 routers", graph, err)
	}
	if graph, err := ReadGraph(load(t, folder)); graph != nil || err != nil {
		t.Errorf("a grid gives %+v, %v", graph, err)
	}
	if _, err := ReadGraph(load(t, folder, "topology={file: nett.csv}")); !badinput.Is(err) || !strings.Contains(err.Error(), "topology.file: there is no file") {
		t.Errorf("a missing file gives %v", err)
	}
}

func BenchmarkBuild(b *testing.B) {
	for _, side := range []int{100, 1000} {
		s := load(b, ".", fmt.Sprintf("topology.grid={rows: %d, columns: %[1]d}", side), "producers.0.at=r77", "clients.0.at.random=1000")
		b.Run(fmt.Sprintf("%dx%[1]d", side), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Build(s, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
