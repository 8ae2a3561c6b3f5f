package ndnemu_test

import (
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu"
	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestTheCallersOwnMemoryFailsOnlyARunThatIsLarge(t *testing.T) {
	s, err := ndnemu.Load(testkit.File(t, "s.yaml", `
duration: 2s
topology: {line: 50}
routers: {capacity: 1e9}
producers: [{prefix: /v, at: r0, contents: 1e8}]
clients: [{at: r49, rate: 1/s, popularity: uniform}]
sweep: {clients.0.rate: [100/s, 50000/s]}
`))
	if err != nil {
		t.Fatal(err)
	}
	own, soft := make([]byte, 300<<20), debug.SetMemoryLimit(-1)
	debug.FreeOSMemory()
	ram.SetLimit(ram.Used() * 100 / 97)
	defer ram.SetLimit(0)
	results, err := ndnemu.Run(t.Context(), s, ndnemu.Options{Jobs: 1})
	runtime.KeepAlive(own)
	if err == nil || !strings.Contains(err.Error(), "clients.0.rate=50000/s") || results == nil || len(results.Runs) != 1 {
		t.Errorf("got the results %v and the error %v", results, err)
	}
	if got := debug.SetMemoryLimit(-1); got != soft {
		t.Errorf("the caller's soft limit became %d", got)
	}
}
