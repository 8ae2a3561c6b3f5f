package acceptance

import (
	"fmt"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// idleRouter has four different times, so that each sum can come about in one way only.
const idleRouter = `
duration: 1s
topology: {line: 1}
routers:
  memory: {name: serial, index: 1ns, pit: 20ns, fib: 300ns, store: 4000ns}
producers: [{prefix: /f, at: r0, contents: 1, files: 10}]
clients: [{at: r0, rate: 1/s, arrivals: constant, chunk_rate: 1000/s}]
`

func TestAnIdleRouterTakesTheSumOfItsMemories(t *testing.T) {
	const parallel = "routers.memory.name=parallel"
	for what, c := range map[string]struct {
		sets                []string
		latency, storeDelay float64
	}{
		"serial":                     {nil, 1 + 20 + 300, 0},
		"serial with no store":       {[]string{"routers.capacity=0"}, 20 + 300, 0},
		"serial hit":                 {[]string{"warmup=1s"}, 0, 1 + 4000},
		"parallel with no FIB cache": {[]string{parallel, "routers.memory.fib_cache=false"}, 1 + 300, 0},
		"parallel":                   {[]string{parallel}, 1 + (300+9*20)/10, 0},
		"parallel hit":               {[]string{parallel, "warmup=1s"}, 0, 1 + 4000},
	} {
		run := testkit.Run(t, idleRouter, c.sets...).Runs[0]
		if run.Memory.RouterLatencyNanos != c.latency || run.Memory.StoreDelayNanos != c.storeDelay {
			t.Errorf("%s: %+v, want a latency of %v and a store delay of %v", what, run.Memory, c.latency, c.storeDelay)
		}
		// Data from the producer waits for the PIT, but not for its own write.
		testkit.Near(t, what+": the delay in ns", 1e6*run.DelayMillis.Mean, c.storeDelay+c.latency+min(c.latency, 20), 1e-6)
	}
}

func TestASkippingInterestDoesNotWaitForTheIndex(t *testing.T) {
	rows := testkit.Run(t, idleRouter, "topology.line=2", "producers.0.at=r1", "topology.links.delay=1us",
		"routers.placement={name: ccndns, segments: 1}").Table(0, "memory.csv")
	testkit.Near(t, "the latency at the segment's home", rows[0].Number("latency_ns"), 321, 0)
	testkit.Near(t, "the latency behind it", rows[1].Number("latency_ns"), 320.1, 1e-9)
}

// Poisson Interests at one memory with a fixed service time are an M/D/1 queue, whose mean wait is
// load x service / (2 (1 - load)) by the Pollaczek-Khinchine formula.
func TestALoadedMemoryIsAnMD1Queue(t *testing.T) {
	const service = 1000.0 // ns
	for _, load := range []float64{0.3, 0.8} {
		r := testkit.Run(t, idleRouter, "routers={capacity: 0, memory: {name: serial, pit: 0s, fib: 1us}}", "warmup=1ms", "duration=400ms",
			"producers.0.files=null", fmt.Sprintf("clients.0={at: r0, private_share: 1, rate: %v/s}", load*1e9/service))
		memory, wait := r.Runs[0].Memory, load*service/(2*(1-load))
		testkit.Near(t, "the load", memory.MaxLoad, load, 0.01)
		testkit.Near(t, "the wait", memory.RouterLatencyNanos-service, wait, 0.05*wait)
		testkit.Near(t, "the queue", memory.MaxQueueLength, load*wait/service, 0.05*load*wait/service)
		if memory.BusiestRouter != "r0" || memory.BusiestMemory != "fib" {
			t.Errorf("the busiest is the %s of %s", memory.BusiestMemory, memory.BusiestRouter)
		}
	}
}

func TestWritesOfDataHoldUpHits(t *testing.T) {
	// The write of the first client's Data begins at 342 ns and takes 4000. The hit comes at 1000.
	run := testkit.Run(t, idleRouter, "producers.0.files=1", "clients.1={at: r0, rate: 1/s, arrivals: constant, start: 1us}").Runs[0]
	testkit.Near(t, "the store delay", run.Memory.StoreDelayNanos, 342+4000+4000-1000, 0)
}
