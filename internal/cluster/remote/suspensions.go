package remote

import (
	"sync"
	"time"

	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
)

// longEnoughToLose is the shortest stall of this process after which a node may have given it up.
const longEnoughToLose = protocol.Silence - 2*protocol.Heartbeat

// suspensions notices that this process did not run for a while: it was stopped, or its machine slept.
type suspensions struct {
	mutex        sync.Mutex
	asked, ended time.Time
	length       time.Duration
}

// recent gives the length of a suspension that has just ended, or 0. It must be called every heartbeat.
func (s *suspensions) recent() time.Duration {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	now := time.Now()
	// Round(0) compares by the wall clock, since the monotonic one stands still while a machine sleeps.
	if gap := now.Round(0).Sub(s.asked.Round(0)); !s.asked.IsZero() && gap >= longEnoughToLose {
		s.ended, s.length = now, gap
	}
	if s.asked = now; now.Sub(s.ended) > protocol.Silence+2*protocol.Heartbeat {
		return 0
	}
	return s.length
}
