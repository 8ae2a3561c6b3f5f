package policytest_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu"
	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/policytest"
)

// script is the constructor of the placement "scripted". If it gives nil, nothing is kept.
var script func(r *caching.Router, args caching.Args) caching.Placement

type chooseFunc func(from forwarding.Face) forwarding.Face

func (f chooseFunc) Choose(_ *forwarding.Packet, from forwarding.Face, _, faces []forwarding.Face) []forwarding.Face {
	return append(faces, f(from))
}

func init() {
	build := func(r *caching.Router, args caching.Args) caching.Placement {
		if own := script(r, args); own != nil {
			return own
		}
		return keepFunc(func(*caching.Packet) bool { return false })
	}
	caching.RegisterPlacement(caching.Info{Name: "plain"}, build)
	caching.RegisterPlacement(caching.Info{
		Name: "scripted", UsesHost: true, RunsWithoutCache: true, Counters: []string{"ticks"},
		Params: []caching.Param{{Name: "sizes", Default: "[]", Size: true, List: true}},
	}, build)
	forwarding.RegisterStrategy(forwarding.StrategyInfo{Info: caching.Info{Name: "backwards"}}, func(*caching.Router, caching.Args) forwarding.Strategy {
		return chooseFunc(func(from forwarding.Face) forwarding.Face { return from })
	})
}

// No route passes r2. A byte takes a microsecond.
const line = `
duration: 1s
packets: {interest_size: 100B}
topology: {line: {routers: 3}, links: {delay: 10ms, bandwidth: 8Mbps, queue: 2}}
routers: {capacity: 5, placement: scripted}
producers: [{prefix: /p, at: r0, contents: 9, payload: 500B}]
clients: [{prefix: /p, at: r1, rate: 1/s, arrivals: constant, popularity: sequential, start: 900ms}]
`

func tryScript(t *testing.T, each func(*caching.Router, caching.Args) caching.Placement, sets ...string) (*ndnemu.Results, error) {
	t.Helper()
	script = each
	scenario, err := ndnemu.Parse(line, sets...)
	if err != nil {
		return nil, err
	}
	return ndnemu.Run(t.Context(), scenario, ndnemu.Options{Shards: 1})
}

// notes runs a script, and checks what it noted.
func notes(t *testing.T, each func(r *caching.Router, note func(...any)), want string, sets ...string) ndnemu.Result {
	t.Helper()
	var got []string
	results, err := tryScript(t, func(r *caching.Router, _ caching.Args) caching.Placement {
		each(r, func(facts ...any) {
			got = append(got, strings.TrimSpace(fmt.Sprintln(append([]any{r.Name, r.State.Now()}, facts...)...)))
		})
		return nil
	}, sets...)
	if err != nil {
		t.Fatal(err)
	}
	if joined := strings.Join(got, "; "); joined != want {
		t.Errorf("noted %s\nwant  %s", joined, want)
	}
	return results.Runs[0]
}

func TestMessagesQueueTakeTheirTimeAndAreCounted(t *testing.T) {
	body := []byte(strings.Repeat("012345678", 100))
	run := notes(t, func(r *caching.Router, note func(...any)) {
		r.Host.Listen(func(_ caching.Face, m caching.Message) { note(m.Name, slices.Equal(m.Body, body)) })
		if r.Name != "r2" {
			return
		}
		r.Host.After(time.Millisecond, func() {
			to := r.Host.Neighbours()[0]
			for name := range caching.Name(4) {
				r.Host.Send(to.Face, caching.Message{Name: name, Body: body})
			}
			r.Host.After(1500*time.Microsecond, func() { note(r.Capacity, r.Host.Faces(), to.Index, r.Host.Link(to.Face)) })
		})
	}, "r2 2.5ms 0 1 1 {8000000 10ms false 1 1.5ms 1.5ms 3000}; r1 12ms 0 true; r1 13ms 1 true; r1 14ms 2 true", "routers.overrides=[{at: r2, capacity: 0}]")
	if got := fmt.Sprint(metric(t, run, "messages"), metric(t, run, "message_bytes"), metric(t, run, "message_drops")); got != "4 4000 1" {
		t.Errorf("messages, bytes and drops are %s", got)
	}
}

func TestARouterOffAllRoutesFetchesAndDrops(t *testing.T) {
	name := caching.ContentName(0, 7)
	for _, set := range []string{"routers.forwarder=simple", "routers.forwarder=nfd", "routers.strategy=hash-symmetric"} {
		run := notes(t, func(r *caching.Router, note func(...any)) {
			if r.Name != "r2" {
				return
			}
			r.Host.Fetch(name)
			r.Host.Fetch(caching.ContentName(0, 10)) // past the catalogue
			r.Host.After(100*time.Millisecond, func() {
				before, _ := r.Host.Copy(name)
				r.Host.After(time.Millisecond, func() {
					held, _ := r.Host.Copy(name)
					note(held.Payload, held.Age-before.Age, held.Age < 61*time.Millisecond, slices.Collect(r.Host.Stored()))
					r.Host.Drop(name)
				})
			})
		}, "r2 101ms 500 1ms true [7]", set)
		if metric(t, run, "fetches") != 1 || metric(t, run, "cached_items") != 0 || run.Requests != 1 {
			t.Errorf("%s: %v fetches, %v items", set, metric(t, run, "fetches"), metric(t, run, "cached_items"))
		}
	}
}

func TestTimersEndWithTheirPolicyAndWithTheRun(t *testing.T) {
	ticking := func(r *caching.Router, note func(...any)) {
		var tick func()
		tick = func() {
			if r.Host.Count("ticks", 1); r.Name == "r2" && r.State.Now() < time.Second {
				note()
			}
			r.Host.After(200*time.Millisecond, tick)
		}
		r.Host.After(200*time.Millisecond, tick)
	}
	run := notes(t, ticking, "r2 200ms; r2 400ms; r2 600ms; r2 800ms", "warmup=300ms", "duration=650ms")
	if ticks := metric(t, run, "counters_ticks"); ticks != 9 {
		t.Errorf("three routers counted %v ticks in the measured time", ticks)
	}
	notes(t, ticking, "r2 200ms; r2 750ms; r2 950ms", "events=[{at: 250ms, router: r2, state: down, until: 550ms}]")
	notes(t, ticking, "r2 200ms; r2 450ms", "events=[{at: 250ms, router: r2, set: {capacity: 3}}, {at: 500ms, router: r2, set: {placement: lce}}]")
	notes(t, ticking, "r2 900ms", "routers.placement=lce", "events=[{at: 700ms, router: r2, set: {placement: scripted}}]")
	// This run has no duration.
	servers(t, policytest.Line{Capacities: []int{1}, Placement: "scripted"}, "a a", "producer producer")
}

type watching struct {
	keepFunc
	interest func(*caching.Packet)
}

func (w watching) OnInterest(interest *caching.Packet) { w.interest(interest) }

func TestAPlacementSeesPacketsWithoutACacheAndReadsTheGraph(t *testing.T) {
	var got []string
	_, err := tryScript(t, func(r *caching.Router, args caching.Args) caching.Placement {
		see := func(p *caching.Packet) {
			if arrival, g := r.Host.Arrival(), r.Graph; r.Name == "r0" {
				got = append(got, fmt.Sprintf("%v %d %d", arrival.Face == r.Host.Neighbours()[0].Face, arrival.Payload, p.Depth))
			} else if arrival.Payload > 0 {
				got = append(got, fmt.Sprintf("%s %v %d %v %.3f %v", g.Name(2), g.Neighbours(1), g.Degree(0), g.Hops(0), g.Closeness(0), caching.List(args, "sizes", caching.Args.Int)))
			}
		}
		return watching{func(p *caching.Packet) bool { see(p); return true }, see}
	}, "routers.capacity=0", "routers.placement={name: scripted, sizes: [1KiB, 5B]}")
	if want := "true 0 2; false 500 2; r2 [0 2] 1 [0 1 2] 0.667 [1024 5]"; err != nil || strings.Join(got, "; ") != want {
		t.Errorf("saw %q, error %v", got, err)
	}
}

func TestAMisuseIsAClearError(t *testing.T) {
	for want, misuse := range map[string]func(caching.Host){
		"time would stand still": func(h caching.Host) { h.After(0, func() {}) },
		"leads to no router":     func(h caching.Host) { h.Send(99, caching.Message{}) },
		"Link with face -1":      func(h caching.Host) { h.Link(caching.NoFace) },
		"not among the Counters": func(h caching.Host) { h.Count("tocks", 1) },
		"only for a strategy":    func(h caching.Host) { h.TryNeighbour(h.Neighbours()[0].Face) },
		"split it": func(h caching.Host) {
			h.Send(h.Neighbours()[0].Face, caching.Message{Body: make([]byte, caching.MaxBody+1)})
		},
		"is in a storm": func(h caching.Host) {
			var tick func()
			tick = func() { h.After(1, tick) }
			tick()
		},
		"do not answer each message": func(h caching.Host) {
			h.Listen(func(from caching.Face, m caching.Message) { h.Send(from, m); h.Send(from, m) })
			h.Send(h.Neighbours()[0].Face, caching.Message{})
		},
	} {
		_, err := tryScript(t, func(r *caching.Router, _ caching.Args) caching.Placement { misuse(r.Host); return nil }, "topology.links.bandwidth=unlimited")
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

type wrongHit struct{ keepFunc }

func (wrongHit) OnHit(*caching.Packet) {}

type byPointer struct{ keepFunc }

func (*byPointer) OnInterest(*caching.Packet) {}

// unrelated has the names of hooks that came after the first release.
type unrelated struct {
	keepFunc
	caching.Eviction
}

func (unrelated) Offered() {}
func (unrelated) OnData()  {}

func TestAHookThatWouldNeverBeCalledIsRefused(t *testing.T) {
	keep := keepFunc(func(*caching.Packet) bool { return true })
	for _, c := range []struct {
		policy    caching.Placement
		set, want string
	}{
		{wrongHit{keep}, "seed=1", "write OnHit(caching.Slot, *caching.Packet) caching.HitAction"},
		{wrongHit{keep}, "steppable=true", "wrong signature"},
		{byPointer{keep}, "seed=1", "return a *policytest_test.byPointer"},
		{&byPointer{keep}, "seed=1", ""},
		{unrelated{keep, caching.NewLRU()}, "seed=1", ""},
		{unrelated{keep, caching.NewLRU()}, "routers.capacity=1MB", "write Offered(int)"},
		{keep, "routers.strategy=backwards", "choose among the next hops"},
	} {
		_, err := tryScript(t, func(*caching.Router, caching.Args) caching.Placement { return c.policy }, "routers.placement=plain", c.set)
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%T with %s: want %q, got %v", c.policy, c.set, c.want, err)
		}
	}
	_, err := tryScript(t, func(r *caching.Router, _ caching.Args) caching.Placement { r.Host.Faces(); return nil }, "routers.placement=plain")
	if err == nil || !strings.Contains(err.Error(), "must set UsesHost") {
		t.Errorf("a Host that was not declared gives %v", err)
	}
}

func TestAWrongHookIsFoundOnAnyRouter(t *testing.T) {
	_, err := tryScript(t, func(r *caching.Router, _ caching.Args) caching.Placement {
		if r.Name != "r1" {
			return nil
		}
		return wrongHit{}
	})
	if err == nil || !strings.Contains(err.Error(), "wrong signature") {
		t.Errorf("a wrong hook on one router gives %v", err)
	}
	_, err = tryScript(t, func(r *caching.Router, _ caching.Args) caching.Placement {
		r.Host.Send(r.Host.Neighbours()[0].Face, caching.Message{})
		return wrongHit{}
	})
	if input := new(ndnemu.InputError); !errors.As(err, &input) || input.Key != "routers.placement" {
		t.Errorf("a constructor that counts on a neighbour is not checked before the run: %v", err)
	}
}

type tagging struct{ caching.Tag }

func (s tagging) Choose(interest *forwarding.Packet, _ forwarding.Face, nextHops, faces []forwarding.Face) []forwarding.Face {
	s.SetInt(&interest.Packet, 1)
	return append(faces, nextHops[0])
}

func init() {
	info := caching.Info{Name: "twin", Tags: []string{"mark"}}
	caching.RegisterPlacement(info, func(_ *caching.Router, args caching.Args) caching.Placement {
		return keepFunc(func(data *caching.Packet) bool { return args.Tag("mark").Int(data) == 0 })
	})
	forwarding.RegisterStrategy(forwarding.StrategyInfo{Info: info}, func(_ *caching.Router, args caching.Args) forwarding.Strategy {
		return tagging{args.Tag("mark")}
	})
}

func TestAPlacementAndAStrategyOfOneNameHaveTheirOwnTags(t *testing.T) {
	servers(t, policytest.Line{Capacities: []int{1}, Placement: "twin", Strategy: "twin"}, "a a", "producer r0")
}

type firstHop struct{}

func (firstHop) Choose(_ *forwarding.Packet, _ forwarding.Face, nextHops, _ []forwarding.Face) []forwarding.Face {
	return nextHops[:1]
}

func init() {
	forwarding.RegisterStrategy(forwarding.StrategyInfo{Info: caching.Info{Name: "first-hop"}}, func(*caching.Router, caching.Args) forwarding.Strategy {
		return firstHop{}
	})
}

func TestAStrategyMayReturnItsNextHops(t *testing.T) {
	for _, forwarder := range []string{"routers.forwarder=simple", "routers.forwarder=nfd"} {
		want := policytest.SameOnAnyLayout(t, grid, forwarder)[0]
		got := policytest.SameOnAnyLayout(t, grid, forwarder, "routers.strategy=first-hop")[0]
		if got.FromCache != want.FromCache || got.MeanHops != want.MeanHops {
			t.Errorf("%s: %d hits and %v hops, where the best route has %d and %v", forwarder, got.FromCache, got.MeanHops, want.FromCache, want.MeanHops)
		}
	}
}

func TestABadItemOfAListIsShown(t *testing.T) {
	_, err := ndnemu.Parse(line, "routers.placement={name: scripted, sizes: [1KiB, soon]}")
	if err == nil || !strings.Contains(err.Error(), `sizes of scripted cannot be "[1KiB, soon]"`) {
		t.Errorf("the error is %v", err)
	}
}

func init() {
	caching.RegisterEviction(caching.Info{Name: "hosted-lru", UsesHost: true}, func(*caching.Router, caching.Args) caching.Eviction { return caching.NewLRU() })
	forwarding.RegisterStrategy(forwarding.StrategyInfo{KnowsStores: true, Info: caching.Info{Name: "knowing"}}, func(*caching.Router, caching.Args) forwarding.Strategy {
		return firstHop{}
	})
}

func TestWhatAnOwnPolicyCannotDoIsRefused(t *testing.T) {
	for set, want := range map[string]string{
		"routers.partition=min-miss": "cannot be divided, as hosted-lru acts on its own",
		"routers.strategy=knowing":   "only built-in strategies",
	} {
		_, err := tryScript(t, nil, "routers.placement=lce", "routers.eviction=hosted-lru", set)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: want %q, got %v", set, want, err)
		}
	}
}
