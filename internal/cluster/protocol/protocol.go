// Package protocol holds what both ends of a node's ports must agree on, beyond the messages in proto/.
package protocol

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/registry"
	"github.com/ndnemu/ndnemu/internal/version"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

// Version rises with every change to the messages or to what they mean.
const Version = 3

// Each end of a claim or a link speaks every Heartbeat, and gives the other up after Silence. That
// outlasts the stalls of a saturated host, and leaves time to find the culprit within 15 s.
const (
	Heartbeat = time.Second
	Silence   = 8 * time.Second
)

// Limits on what a node takes. Traces have none: they go to disk.
const (
	MaxScenario = 3 << 20 // bytes, within gRPC's 4 MiB for a message
	MaxGraph    = 1 << 30 // bytes
	MaxNodes    = 1024
	MaxShards   = 16384 // of one run on all nodes together
)

// Program describes this one.
func Program() *pb.Program {
	return &pb.Program{Protocol: Version, Version: version.String(), Architecture: architecture(), Code: version.Code()}
}

// architecture tells apart the builds that round differently: from level v3 on, Go fuses
// multiplications with additions on amd64 too.
func architecture() string {
	if info, known := debug.ReadBuildInfo(); known {
		for _, setting := range info.Settings {
			if setting.Key == "GOAMD64" && setting.Value >= "v3" {
				return "amd64/v3"
			}
		}
	}
	return runtime.GOARCH
}

// CheckProtocols says why a controller and a node cannot talk, if they cannot.
func CheckProtocols(controller, node *pb.Program) error {
	if controller.GetProtocol() != node.GetProtocol() {
		return fmt.Errorf("the node speaks protocol %d and the controller %d", node.GetProtocol(), controller.GetProtocol())
	}
	return nil
}

// The kinds of policy.
const (
	Placement = "placement"
	Eviction  = "eviction"
	Strategy  = "strategy"
)

// Policies describes those that this program has.
func Policies() []*pb.Policy {
	var policies []*pb.Policy
	for _, info := range caching.Placements() {
		found, _ := caching.FindPlacement(info.Name)
		policies = append(policies, &pb.Policy{Kind: Placement, Name: info.Name, Declaration: declaration(info) + origin(found.New)})
	}
	for _, info := range caching.Evictions() {
		found, _ := caching.FindEviction(info.Name)
		policies = append(policies, &pb.Policy{Kind: Eviction, Name: info.Name, Declaration: declaration(info) + origin(found.New)})
	}
	for _, info := range forwarding.Strategies() {
		found, _ := forwarding.FindStrategy(info.Name)
		policies = append(policies, &pb.Policy{Kind: Strategy, Name: info.Name, Declaration: declaration(info) + origin(found.New)})
	}
	return policies
}

// origin keeps a node from running a built-in policy in place of a program's own of the same name.
func origin[Func any](constructor Func) string {
	if registry.BuiltIn(constructor) {
		return ""
	}
	return ownCode
}

const ownCode = " by a program's own code"

// IsBuiltIn reports whether a policy is one of ndnemu's, whose source version.Code covers.
func IsBuiltIn(policy *pb.Policy) bool { return !strings.HasSuffix(policy.GetDeclaration(), ownCode) }

func declaration(info caching.Info) string {
	var parts []string
	for _, param := range info.Params {
		allowed := strings.Join(param.Choices, "|")
		if allowed == "" {
			allowed = fmt.Sprintf("min %g max %g integer %t", param.Min, param.Max, param.Integer)
		}
		if param.Size || param.List {
			allowed += fmt.Sprintf(" size %t list %t", param.Size, param.List)
		}
		parts = append(parts, fmt.Sprintf("%s=%s (%s)", param.Name, param.Default, allowed))
	}
	for _, tag := range info.Tags {
		parts = append(parts, "tag "+tag)
	}
	if info.UsesHost {
		parts = append(parts, fmt.Sprintf("host (without cache %t, counters %v)", info.RunsWithoutCache, info.Counters))
	}
	return "[" + strings.Join(parts, ", ") + "]"
}
