package actors

import (
	"testing"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

func init() {
	lru, _ := caching.FindEviction("lru")
	caching.RegisterEviction(caching.Info{Name: "users-lru", Summary: "as if from another module"},
		func(router *caching.Router, args caching.Args) caching.Eviction { return lru.New(router, args) })
}

func TestOnlyBuiltInPoliciesAreTrustedToMakeLittleGarbage(t *testing.T) {
	for routers, want := range map[string]int{
		"{}":                                  8,
		"{placement: mapc, eviction: random}": 8,
		"{eviction: users-lru}":               100,
		"{overrides: [{at: r1, eviction: users-lru}]}": 100,
	} {
		study, err := scenario.Parse("line.yaml", []byte(`
duration: 1s
topology: {line: 2}
producers: [{prefix: /v, at: r1, contents: 10}]
clients: [{at: r0, rate: 10/s}]
routers: `+routers), ".", nil)
		if err != nil {
			t.Fatal(err)
		}
		p, err := plan.Compile(study.Runs[0].Scenario, plan.Inputs{})
		if err != nil {
			t.Fatal(err)
		}
		if got := heapGrowth(p); got != want {
			t.Errorf("%s: collects at %d%%, want %d%%", routers, got, want)
		}
	}
}

func TestProgressIsANumberWhenDropsShowBeforeRequests(t *testing.T) {
	if got := linePlan(t, "[]").Fraction(metrics.Counts{Now: 1e9, Drops: 3}); !(got > 0 && got < 0.5) {
		t.Errorf("half way to the tail, progress is %v", got)
	}
}
