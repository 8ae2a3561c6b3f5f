package actors

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/layout"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func gridPlan(t testing.TB, sets ...string) *plan.Plan {
	t.Helper()
	study, err := scenario.Load("../examples/grid30.yaml", sets)
	if err != nil {
		t.Fatal(err)
	}
	p, err := plan.Compile(study.Runs[0].Scenario, plan.Inputs{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// started makes the actors of a run, which then waits to be driven.
func started(t testing.TB, p *plan.Plan, how layout.Execution) *run {
	t.Helper()
	r, err := newRun(t.Context(), p, how)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(r.engine.Close)
	r.engine.Spawn(r.newActor)
	return r
}

func onShards(shards int) layout.Execution { return layout.Execution{Shards: []int{shards}} }

type faulty struct{ left int }

func (f *faulty) Keep(*caching.Packet) bool {
	if f.left--; f.left == 0 {
		panic("a fault in the policy")
	}
	return true
}

const faultyName = "faulty"

func init() {
	caching.RegisterPlacement(caching.Info{Name: faultyName, Params: []caching.Param{{Name: "after", Default: "500"}}}, func(_ *caching.Router, args caching.Args) caching.Placement {
		if args.Int("after") == 0 {
			panic("a fault in the policy")
		}
		return &faulty{args.Int("after")}
	})
}

func TestPanicInAPolicyFailsTheRunWithItsStack(t *testing.T) {
	for _, after := range []string{"0", "500"} {
		p := gridPlan(t, "routers.overrides=[{at: r465, placement: {name: faulty, after: "+after+"}}]")
		for _, how := range []layout.Execution{onShards(1), onShards(3), {Shards: []int{2}, Realtime: true}} {
			_, _, err := Run(t.Context(), p, how)
			if err == nil || !strings.Contains(err.Error(), `router "r465" panicked`) || !strings.Contains(err.Error(), "run_test.go") {
				t.Errorf("%+v: got %v", how, err)
			}
		}
	}
}

func TestCancelEndsARun(t *testing.T) {
	for _, how := range []layout.Execution{onShards(1), onShards(5), {Shards: []int{2}, Realtime: true}} {
		ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
		if _, _, err := Run(ctx, gridPlan(t, "duration=100h"), how); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%+v: got %v", how, err)
		}
		cancel()
	}
}

func TestForwardingAllocatesNothingOnceCachesAreFull(t *testing.T) {
	for _, shards := range []int{1, 2} {
		r := started(t, gridPlan(t, "duration=4s", "routers.capacity=20"), onShards(shards))
		runUntil := func(limit time.Duration) (packets int64) {
			r.engine.RunBefore(limit)
			return r.usage(0, 0).Packets
		}
		warm := runUntil(2500 * time.Millisecond)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		packets := runUntil(4*time.Second) - warm
		runtime.ReadMemStats(&after)
		// A table may still meet a new peak.
		if allocations := after.Mallocs - before.Mallocs; packets < 400_000 || allocations > 200 {
			t.Errorf("%d shards: %d allocations for %d packets", shards, allocations, packets)
		}
	}
}

func TestPacketThatDoesNotFitTheRunIsRefused(t *testing.T) {
	r := started(t, gridPlan(t), layout.Execution{Shards: []int{1, 1}})
	first := func(kind plan.Kind) int32 {
		return int32(slices.IndexFunc(r.plan.Entities, func(e plan.Entity) bool { return e.Kind == kind }))
	}
	if !r.accepts(first(plan.RouterKind), &engine.Message{}) || r.accepts(first(plan.ClientKind), &engine.Message{}) {
		t.Error("an Interest must do for a router, and not for a client")
	}
	for name, m := range map[string]engine.Message{
		"no such face":    {Face: 99},
		"a negative face": {Face: -1},
		"no such prefix":  {Packet: forwarding.Packet{Packet: caching.Packet{Name: caching.ContentName(9, 1)}}},
	} {
		if r.accepts(first(plan.RouterKind), &m) {
			t.Errorf("%s: accepted", name)
		}
	}
}

func TestPanicInAConstructorIsAnErrorAlsoWhilePlanning(t *testing.T) {
	study, err := scenario.Load("../examples/grid30.yaml", []string{"routers.placement={name: faulty, after: 0}", "routers.partition=static"})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := plan.Compile(study.Runs[0].Scenario, plan.Inputs{}); err == nil || !strings.Contains(err.Error(), "a fault in the policy") {
		t.Errorf("got %v", err)
	}
}

func TestStalledShardShedsPacketsAndAccountsForThem(t *testing.T) {
	stalls := 0
	how := layout.Execution{Shards: []int{1}, Realtime: true, Log: func(int, []metrics.Request) error {
		if stalls++; stalls == 1 {
			time.Sleep(2 * engine.ShedAfter)
		}
		return nil
	}}
	totals, usage, err := Run(t.Context(), gridPlan(t, "duration=2s", "clients.0.lifetime=100ms", "metrics.request_log=true"), how)
	if err != nil {
		t.Fatal(err)
	}
	if late := usage.Lateness; late.ShedPackets == 0 || late.ShedPackets != totals.Conservation.Dropped || totals.Balance() != nil {
		t.Errorf("%d packets shed; counts %+v: %v", late.ShedPackets, totals.Conservation, totals.Balance())
	}
}
