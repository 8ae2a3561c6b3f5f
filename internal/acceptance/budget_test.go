package acceptance

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

// client - r0 - r1 - r2 - r3 - producer
const budgetOnALine = `
duration: {requests: 200}
topology: {line: 4}
routers: {budget: 10%}
producers: [{prefix: /a, at: r3, contents: 1000}]
clients: [{prefix: /a, at: r0, rate: 100/s}]
`

func TestABudgetIsDividedExactly(t *testing.T) {
	path := testkit.File(t, "budget.yaml", budgetOnALine)
	first, second := testkit.File(t, "a.txt", "x\ny\nx\n7\n"), testkit.File(t, "b.txt", "y\nz\n7\n8\ny\n")
	const all, atR0 = "routers.budget.total=100%", "routers.budget.among=r0"
	for what, c := range map[string]struct {
		sets []string
		want []int
	}{
		"a share":        {nil, []int{25, 25, 25, 25}},
		"packets":        {[]string{"routers.budget=10"}, []int{3, 3, 2, 2}},
		"bytes":          {[]string{"routers.budget.total=1MB"}, []int{250_000, 250_000, 250_000, 250_000}},
		"nothing":        {[]string{"routers.budget.total=0%"}, []int{0, 0, 0, 0}},
		"among names":    {[]string{"routers.budget.among=[r3, r1]"}, []int{0, 50, 0, 50}},
		"among a degree": {[]string{"routers.budget={total: 9.5 %, among: {degree: 2}}"}, []int{0, 48, 47, 0}},
		"by degree":      {[]string{"routers.budget.spread=degree"}, []int{17, 33, 33, 17}},
		// Of the six vertices, 1×4, 2×3, 3×2 and 4×1 pairs lie on the two sides of the routers.
		"by betweenness": {[]string{"routers.budget.spread=betweenness"}, []int{20, 30, 30, 20}},
		"over the file":  {[]string{"topology={routers: [{name: r0, capacity: 7}, r1, r2, r3], edges: [[r0, r1], [r1, r2], [r2, r3]]}"}, []int{25, 25, 25, 25}},
		"two producers":  {[]string{atR0, "producers.0.at=[r2, r3]", "producers.1={prefix: /a, at: r1}"}, []int{100, 0, 0, 0}},
		"two prefixes":   {[]string{atR0, "producers.1={prefix: /b, at: r1, contents: 500}", "clients.1={prefix: /b, at: r0, rate: 1/s}"}, []int{150, 0, 0, 0}},
		"files":          {[]string{atR0, "producers.0.files={chunks: 3, except: {files: [2], chunks: 103}}"}, []int{310, 0, 0, 0}},
		"two traces":     {[]string{all, atR0, "clients.0={at: r0, trace: '" + filepath.ToSlash(first) + "'}", "clients.1={at: r1, trace: '" + filepath.ToSlash(second) + "'}"}, []int{5, 0, 0, 0}},
	} {
		prepared := testkit.Prepare(t, path, c.sets...)
		var got []int
		for router := range int32(4) {
			got = append(got, prepared.First.Capacity(router))
		}
		if !slices.Equal(got, c.want) || prepared.First.CountsBytes(0) != (what == "bytes") {
			t.Errorf("%s: the capacities are %v, want %v", what, got, c.want)
		}
		sent, err := scenario.Decode(prepared.First.Scenario.Encode())
		if err != nil || sent.Routers.Budget.Total != prepared.First.Scenario.Routers.Budget.Total {
			t.Errorf("%s does not reach a node: %v", what, err)
		}
	}
}

func TestABudgetRunsAsItsCapacitiesDo(t *testing.T) {
	path := testkit.File(t, "budget.yaml", budgetOnALine)
	swept := testkit.RunFile(t, path, 1, "routers={eviction: lru}", "sweep.routers.budget.total=[2%, 10%]")
	testkit.SameResults(t, swept.Dir, testkit.RunFile(t, filepath.Join(swept.Dir, "scenario.yaml"), 3).Dir)
	plain := testkit.RunFile(t, path, 1, "routers={capacity: 5}").Runs[0]
	if got := swept.Runs[0]; got.Hits != plain.Hits || got.Hits == 0 || got.CapacityOnRoutes != 20 || swept.Runs[1].CapacityOnRoutes != 100 {
		t.Errorf("a budget gives %d hits in %d slots, and its capacities %d hits", got.Hits, got.CapacityOnRoutes, plain.Hits)
	}
}

func TestBadBudgetsAreRefusedOrNoted(t *testing.T) {
	path := testkit.File(t, "budget.yaml", budgetOnALine)
	for set, text := range map[string]string{
		"routers.budget.total=0.01":                 "write 1%",
		"routers.budget=1.0":                        "write 100%",
		"routers.budget=9.5":                        "or 9.5%",
		"routers.budget=-1%":                        "from 0%",
		"routers.budget=0.01%":                      "every router with nothing",
		"routers.budget=1e9%":                       "passes the limit",
		"routers.budget={among: r0}":                "total is missing",
		"routers.budget.among=r9":                   "r9",
		"routers.capacity=100":                      "routers.capacity=null",
		"sweep.routers.capacity=[1, 2]":             "both are given",
		"routers.overrides.0={at: r0, capacity: 0}": "routers.budget.among",
	} {
		wantRefusal(t, path, text, set)
	}
	wantRefusal(t, path, "shares the budget is 0", "topology.line=5", "routers.budget={total: 5, among: r4, spread: betweenness}")
	for set, text := range map[string]string{
		"producers.0.payload={name: uniform, min: 1KB, max: 3KB}": "a share of the catalogue's bytes",
		"routers.budget=1":    "of 1 packet,",
		"routers.budget=3":    "1 of the 4 routers",
		"routers.budget=2KB":  "4 of the 4 routers",
		"routers.budget=150%": "more than the whole catalogue",
		"routers.budget=1001": "more than the whole catalogue",
		"topology.line=8":     "no route uses",
		"topology={routers: [{name: r0, capacity: 7}, r3], edges: [[r0, r3]]}": "those sizes are not used",
	} {
		if notes := strings.Join(testkit.Prepare(t, path, set).Notes, "\n"); !strings.Contains(notes, text) {
			t.Errorf("%s is noted as %q, want %q", set, notes, text)
		}
	}
	if notes := testkit.Prepare(t, path).Notes; len(notes) > 0 {
		t.Errorf("a sound budget is noted as %q", notes)
	}
}

func TestAShareOfContentsOfDifferentSizesIsInBytes(t *testing.T) {
	path := testkit.File(t, "budget.yaml", budgetOnALine)
	trace := filepath.ToSlash(testkit.File(t, "sized.csv", "name,bytes\na,100\nb,300\na,100\nc,50\nb,300\nb,300\nd,550\n"))
	got := testkit.RunFile(t, path, 1, "duration=null", "routers.budget={total: 40%, among: r0}", "producers.0={prefix: /a, at: r3}",
		"clients.0={at: r0, trace: {file: '"+trace+"', size_column: bytes}}")
	testkit.Near(t, "40% of the trace's bytes", got.Table(0, "routers.csv")[0].Number("capacity"), 400, 0)
	// By requests per byte, a and c come first, and then 250 of b's 300 bytes, which count for 2 whole requests.
	testkit.Near(t, "the static ceiling", *got.Runs[0].Ceilings.Static, 5.0/7, 0)

	p := testkit.Prepare(t, path, "producers.0.payload={name: uniform, min: 1000B, max: 3000B}").First
	if testkit.Near(t, "10% of a law's bytes", float64(p.Budget.Total.Amount), 200_000, 8000); !p.CountsBytes(0) {
		t.Error("the stores count packets")
	}
}
