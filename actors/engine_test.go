package actors

import (
	"context"
	"errors"
	"reflect"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/metrics"
	"github.com/ndnemu/ndnemu/internal/plan"
	"github.com/ndnemu/ndnemu/internal/scenario"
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

func testEngine(t testing.TB, p *plan.Plan, how plan.Execution) *engine {
	t.Helper()
	schedule, err := p.Schedule(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return newEngine(t.Context(), p, schedule, how)
}

func onShards(shards int) plan.Execution { return plan.Execution{Shards: []int{shards}} }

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
		for _, how := range []plan.Execution{onShards(1), onShards(3), {Shards: []int{2}, Realtime: true}} {
			_, _, err := Run(t.Context(), p, how)
			if err == nil || !strings.Contains(err.Error(), `router "r465" panicked`) || !strings.Contains(err.Error(), "engine_test.go") {
				t.Errorf("%+v: got %v", how, err)
			}
		}
	}
}

func TestCancelEndsARun(t *testing.T) {
	for _, how := range []plan.Execution{onShards(1), onShards(5), {Shards: []int{2}, Realtime: true}} {
		ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
		if _, _, err := Run(ctx, gridPlan(t, "duration=100h"), how); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%+v: got %v", how, err)
		}
		cancel()
	}
}

func TestActorsLiveInTheRegistryForOneRun(t *testing.T) {
	g := testEngine(t, gridPlan(t), onShards(2))
	registered := func() (count int) {
		for _, pid := range g.pids {
			if isRegistered(pid) {
				count++
			}
		}
		return count
	}
	if registered() != len(g.plan.Entities) {
		t.Errorf("%d of %d entities are actors", registered(), len(g.plan.Entities))
	}
	if g.close(); registered() != 0 {
		t.Errorf("%d actors outlive the run", registered())
	}
}

func TestStopFromAnotherGoroutineFailsTheRun(t *testing.T) {
	g := testEngine(t, gridPlan(t, "duration=100h"), onShards(2))
	defer g.close()
	g.onEveryShard((*shard).runSystemMessages)
	go system().Root.Stop(g.pids[1])
	g.runWindows(forwarding.Never)
	if err := context.Cause(g.context); err == nil || !strings.Contains(err.Error(), "stopped in mid-run") {
		t.Errorf("got %v", err)
	}
}

func TestForwardingAllocatesNothingOnceCachesAreFull(t *testing.T) {
	for _, shards := range []int{1, 2} {
		g := testEngine(t, gridPlan(t, "duration=4s", "routers.capacity=20"), onShards(shards))
		g.onEveryShard((*shard).runSystemMessages)
		runUntil := func(limit time.Duration) (packets int64) {
			g.runWindows(limit)
			return g.usage(0, 0).Packets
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
		g.close()
	}
}

func TestWireKeepsEveryFieldOfAPacket(t *testing.T) {
	sent := event{at: 1 << 50, order: 1<<63 + 5, to: 7, face: 3}
	next := 1
	var fill func(reflect.Value)
	fill = func(v reflect.Value) {
		next++
		switch {
		case v.Kind() == reflect.Struct:
			for _, field := range v.Fields() {
				fill(field)
			}
		case v.Kind() == reflect.Array:
			fill(v.Index(1))
			fill(v.Index(v.Len() - 1))
		case v.Kind() == reflect.Bool:
			v.SetBool(true)
		case v.CanInt():
			v.SetInt(int64(next))
		default:
			v.SetUint(uint64(next))
		}
	}
	fill(reflect.ValueOf(&sent.packet).Elem())
	batch := appendEvent(appendEvent(nil, &sent), &event{})
	var got event
	if rest, err := readEvent(batch, &got); err != nil || got != sent || len(rest) != fixedSize || countEvents(batch) != 2 {
		t.Errorf("got %+v, %v\nwant %+v", got, err, sent)
	}
}

func TestBatchThatDoesNotFitTheRunIsRefused(t *testing.T) {
	g := testEngine(t, gridPlan(t), plan.Execution{Shards: []int{1, 1}})
	defer g.close()
	var router, elsewhere int32
	for number, pid := range g.pids {
		if pid == nil {
			elsewhere = int32(number)
		} else if g.kinds[number] == plan.RouterKind {
			router = int32(number)
		}
	}
	good := appendEvent(nil, &event{at: 10, to: router})
	read := func(batch []byte) error { return g.readBatch(batch, 10, func(int, *event) {}) }
	if err := read(good); err != nil {
		t.Fatal(err)
	}
	for name, batch := range map[string][]byte{
		"cut short":      good[:len(good)-1],
		"in the past":    appendEvent(nil, &event{at: 9, to: router}),
		"no such entity": appendEvent(nil, &event{at: 10, to: -1}),
		"another node's": appendEvent(nil, &event{at: 10, to: elsewhere}),
		"no such face":   appendEvent(nil, &event{at: 10, to: router, face: 99}),
		"a timer":        appendEvent(nil, &event{at: 10, to: router, face: expiryTimer}),
		"no such prefix": appendEvent(nil, &event{at: 10, to: router, packet: forwarding.Packet{Packet: caching.Packet{Name: caching.ContentName(9, 1)}}}),
	} {
		if read(batch) == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}

func TestEventFillsWholeCacheLines(t *testing.T) {
	if size := reflect.TypeFor[event]().Size(); size%64 != 0 && strconv.IntSize == 64 {
		t.Errorf("an event has %d bytes; change its padding", size)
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

func TestStalledShardShedsPacketsAndBalancesItsBooks(t *testing.T) {
	stalls := 0
	how := plan.Execution{Shards: []int{1}, Realtime: true, Log: func(int, []metrics.Request) error {
		if stalls++; stalls == 1 {
			time.Sleep(2 * shedPacketsAfter)
		}
		return nil
	}}
	totals, usage, err := Run(t.Context(), gridPlan(t, "duration=2s", "clients.0.lifetime=100ms", "metrics.request_log=true"), how)
	if err != nil {
		t.Fatal(err)
	}
	if late := usage.Lateness; late.ShedPackets == 0 || late.ShedPackets != totals.Books.Dropped || totals.Balance() != nil {
		t.Errorf("%d packets shed; books %+v: %v", late.ShedPackets, totals.Books, totals.Balance())
	}
}

func TestBarrierKeepsManyCrewsInStep(t *testing.T) {
	const crews, rounds = 7, 2000
	b := newBarrier(crews)
	var arrived atomic.Int64
	var group sync.WaitGroup
	for range crews {
		group.Go(func() {
			var p patience
			for round := int64(1); round <= rounds; round++ {
				arrived.Add(1)
				b.wait(&p)
				if got := arrived.Load(); got < round*crews || got >= (round+1)*crews {
					t.Errorf("%d arrivals after round %d", got, round)
				}
			}
		})
	}
	group.Wait()
}
