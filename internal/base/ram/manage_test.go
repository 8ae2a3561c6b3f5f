package ram

import (
	"runtime"
	"runtime/debug"
	"testing"
	"time"
)

func TestTheSoftLimitLeavesHeadroomUnlessTheUserSetsIt(t *testing.T) {
	const limit = 500 << 20
	SetLimit(limit)
	defer SetLimit(0)
	before := debug.SetMemoryLimit(-1)
	for variable, want := range map[string]int64{"": limit / 10 * 9, "1GiB": before} {
		t.Setenv("GOMEMLIMIT", variable)
		// Once a shortage is reported, the soft limit has been seen to.
		soft, ballast := make(chan int64, 1), make([]byte, limit)
		stop := Manage(func(*Shortage) {
			select {
			case soft <- debug.SetMemoryLimit(-1):
			default:
			}
		})
		select {
		case got := <-soft:
			if got != want {
				t.Errorf("with GOMEMLIMIT=%s the soft limit is %d, not %d", variable, got, want)
			}
		case <-time.After(time.Minute):
			t.Error("memory that no run holds was not reported")
		}
		stop()
		runtime.KeepAlive(ballast)
	}
}
