package node

import (
	"fmt"
	"net"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/trace"
	"github.com/ndnemu/ndnemu/internal/model/layout"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/steps"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

// checkPrepare refuses what no controller would send, before any work is done on it.
func checkPrepare(prepare *pb.Prepare) error {
	members := prepare.GetMembers()
	switch {
	case len(prepare.GetScenario()) > protocol.MaxScenario:
		return refusal("a scenario of %d bytes; the limit is %d", len(prepare.GetScenario()), protocol.MaxScenario)
	case len(members) > protocol.MaxNodes:
		return refusal("a run on %d nodes; the limit is %d", len(members), protocol.MaxNodes)
	case uint64(prepare.GetPosition()) >= uint64(len(members)):
		return refusal("a run that this node is no member of")
	}
	var shards uint32
	for _, member := range members {
		if shards += member.GetShards(); member.GetShards() < 1 || member.GetShards() > layout.MaxShards || shards > protocol.MaxShards {
			return refusal("a run with too few or too many shards; the limits are %d on a node and %d in all", layout.MaxShards, protocol.MaxShards)
		}
		if _, _, err := net.SplitHostPort(member.GetPacketAddress()); err != nil && len(members) > 1 {
			return refusal("a peer's %v", err)
		}
	}
	return nil
}

// compile makes the controller's plan again, from uploads in place of the files that the scenario names.
func compile(prepare *pb.Prepare, uploaded *inputs) (*plan.Plan, error) {
	s, err := scenario.Decode(prepare.GetScenario())
	if err != nil {
		return nil, err
	}
	given := plan.Inputs{Graph: uploaded.get(prepare.GetGraph()).graph, Traces: map[int]*trace.Spool{}}
	if len(s.Topology.File) > 0 && given.Graph == nil {
		return nil, s.Errorf("topology.file", "upload it first", "a node reads no file")
	}
	for group, client := range s.Clients {
		if client.Trace == nil {
			continue
		}
		if given.Traces[group] = uploaded.get(prepare.GetTraces()[uint32(group)]).spool; given.Traces[group] == nil {
			return nil, s.Errorf(fmt.Sprintf("clients.%d.trace", group), "upload it first", "a node reads no file")
		}
	}
	return plan.Compile(s, given)
}

func followed(prepare *pb.Prepare) (names steps.Followed) {
	for _, given := range prepare.GetFollow() {
		names = append(names, steps.Range{First: caching.Name(given.GetFirst()), Last: caching.Name(given.GetLast())})
	}
	return names
}
