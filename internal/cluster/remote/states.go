package remote

import (
	"cmp"
	"maps"
	"slices"
	"sync/atomic"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
)

// vitals are what is kept of a member only to be shown.
type vitals struct {
	packets atomic.Int64
	silence atomic.Int64 // as a time.Duration
	// farewell is set when the node is lost or set aside.
	farewell atomic.Pointer[farewell]
}

type farewell struct{ trouble, reason string }

// Nodes gives the state of the latest member at each address, those that are lost included.
func (c *Cluster) Nodes() []cluster.NodeState {
	members := c.roster.latestMembers()
	c.pool.mutex.Lock()
	defer c.pool.mutex.Unlock()
	states := make([]cluster.NodeState, len(members))
	for i, m := range members {
		s := cluster.NodeState{Name: m.address, Cores: m.cores(), Runs: m.load.runs, Packets: m.packets.Load(), MemoryUsed: int64(m.memoryUsed.Load())}
		if m.memory() < ram.Unlimited {
			s.MemoryLimit = m.memory()
		}
		if gone := m.farewell.Load(); gone != nil {
			s.Trouble, s.Reason = gone.trouble, gone.reason
		} else if silence := time.Duration(m.silence.Load()); silence >= 2*protocol.Heartbeat {
			s.Trouble, s.Reason = "silent", "nothing has come from it for "+silence.String()
		}
		states[i] = s
	}
	return states
}

func (r *roster) latestMembers() []*member {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	byAddress := map[string]*member{}
	for _, known := range r.records {
		if m := known.latest; m != nil && (byAddress[m.address] == nil || m.joined.After(byAddress[m.address].joined)) {
			byAddress[m.address] = m
		}
	}
	return slices.SortedFunc(maps.Values(byAddress), func(a, b *member) int { return cmp.Compare(a.address, b.address) })
}
