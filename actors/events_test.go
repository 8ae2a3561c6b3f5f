package actors

import (
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

func linePlan(t *testing.T, events string) *plan.Plan {
	t.Helper()
	study, err := scenario.Parse("line.yaml", []byte(`
duration: 2s
topology: {line: 4, links: {delay: 10ms}}
routers: {capacity: 0}
producers: [{prefix: /v, at: r2, contents: 1e9}]
clients: [{at: r0, rate: 10/s, arrivals: constant, popularity: sequential}]
events: `+events), ".", nil)
	if err != nil {
		t.Fatal(err)
	}
	p, err := plan.Compile(study.Runs[0].Scenario, plan.Inputs{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestTimedEventsApplyAlikeOnAnyLayout(t *testing.T) {
	p := linePlan(t, "[{at: 1450ms, link: [r1, r2], set: {delay: 1ms}}, {at: 950ms, link: [r0, r1], set: {delay: 1ms}}]")
	var first metrics.Histogram
	for _, shards := range []int{1, 2, 3} {
		totals, usage, err := Run(t.Context(), p, onShards(shards))
		if err != nil {
			t.Fatal(err)
		}
		if shards == 1 {
			first = totals.Delays
		}
		// Ten requests take 40 ms, five 22 ms and five 4 ms.
		if mean := totals.Delays.Total().MeanMillis(); mean != 26.5 || !reflect.DeepEqual(totals.Delays, first) || totals.Balance() != nil {
			t.Errorf("%d shards: the mean delay is %v ms; %v", shards, mean, totals.Balance())
		}
		if shards > 1 && usage.Window != time.Millisecond {
			t.Errorf("%d shards: the window of %v is not the least delay that the cut link ever has", shards, usage.Window)
		}
	}
}

func TestARouterThatOnlyAnEventConcernsIsPlannedAndStaysBareUntilThen(t *testing.T) {
	without, with := linePlan(t, "[]"), linePlan(t, "[{at: 1h, router: r3, set: {capacity: 1}, store: /v/1}]")
	if len(with.Entities) != len(without.Entities)+1 {
		t.Fatalf("%d entities with the event and %d without", len(with.Entities), len(without.Entities))
	}
	r := started(t, with, onShards(1))
	r.engine.RunBefore(time.Second)
	var bare []string
	for _, m := range r.shards[0].members {
		if router, is := m.(*router); is && !router.equipped {
			bare = append(bare, with.Name(router.number()))
		}
	}
	if !slices.Equal(bare, []string{"r3"}) {
		t.Errorf("the routers %q have no tables", bare)
	}
}
