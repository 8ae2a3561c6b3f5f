package policytest_test

import (
	"fmt"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/policytest"
)

func servers(t *testing.T, line policytest.Line, requests, want string) {
	t.Helper()
	if got := strings.Join(line.Servers(t, strings.Fields(requests)...), " "); got != want {
		t.Errorf("%+v serves %s from %s, not from %s", line, requests, got, want)
	}
}

func TestALineShowsEachDecision(t *testing.T) {
	servers(t, policytest.Line{Capacities: []int{1, 0, 1}, Placement: "lcd"}, "a a a b", "producer r2 r0 producer")
	servers(t, policytest.Line{Capacities: []int{2}, Eviction: "fifo"}, "a b a c a", "producer producer r0 producer producer")
}

type keepFunc func(*caching.Packet) bool

func (f keepFunc) Keep(data *caching.Packet) bool { return f(data) }

func init() {
	// Each run starts the count anew, so only its layout can change what the routers see.
	var shared atomic.Int64
	caching.RegisterPlacement(caching.Info{Name: "shares"}, func(*caching.Router, caching.Args) caching.Placement {
		shared.Store(0)
		return keepFunc(func(*caching.Packet) bool { return shared.Add(1)%3 == 0 })
	})
	caching.RegisterPlacement(caching.Info{Name: "shares-nothing"}, func(*caching.Router, caching.Args) caching.Placement {
		own := 0
		return keepFunc(func(*caching.Packet) bool { own++; return own%3 == 0 })
	})
}

// failure keeps what a test would have failed with.
type failure struct {
	testing.TB
	said string
}

func (f *failure) Fatalf(format string, args ...any) {
	f.said = fmt.Sprintf(format, args...)
	runtime.Goexit()
}

const grid = `
duration: 1s
topology: {grid: {rows: 3, columns: 3}, links: {delay: 5ms, bandwidth: 10Mbps}}
routers: {capacity: 10}
producers: [{prefix: /p, at: r0, contents: 100}]
clients: [{prefix: /p, at: [r2, r4, r6, r8], rate: 200/s, lifetime: 200ms}]
`

func TestAPolicyThatSharesStateIsCaught(t *testing.T) {
	policytest.SameOnAnyLayout(t, grid, "routers.placement=shares-nothing")
	f, done := &failure{TB: t}, make(chan struct{})
	go func() {
		defer close(done)
		policytest.SameOnAnyLayout(f, grid, "routers.placement=shares")
	}()
	if <-done; !strings.Contains(f.said, "depends on the layout") {
		t.Errorf("the helper said %q", f.said)
	}
}
