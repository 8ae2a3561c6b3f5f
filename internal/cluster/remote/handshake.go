package remote

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"log/slog"
	"net"
	"regexp"
	"slices"
	"sync"

	"google.golang.org/grpc"
	"google.golang.org/grpc/status"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/cluster/locate"
	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/cluster/trust"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/layout"
	"github.com/ndnemu/ndnemu/internal/version"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

// candidate is an address at which a node was looked for. Its connection is open unless it has a problem.
type candidate struct {
	*pb.DescribeResponse
	address string
	conn    *grpc.ClientConn
	client  pb.NodeServiceClient
	watch   *connectionWatch
	problem error
}

func greet(ctx context.Context, address string, identity *trust.Identity) *candidate {
	watch := &connectionWatch{TransportCredentials: identity.Calling(), address: address}
	c := &candidate{address: address, watch: watch}
	options := append(protocol.DialOptions(watch), grpc.WithAuthority(trust.Node.Name()), grpc.WithContextDialer(watch.dial))
	if c.conn, c.problem = grpc.NewClient("passthrough:///node", options...); c.problem != nil {
		return c
	}
	ctx, cancel := context.WithTimeout(ctx, answerWithin)
	defer cancel()
	c.client = pb.NewNodeServiceClient(c.conn)
	var err error
	if c.DescribeResponse, err = c.client.Describe(ctx, new(pb.DescribeRequest)); err != nil {
		c.problem = watch.explain(err, identity != nil)
	} else if c.GetBusyWith() != "" {
		c.problem = errors.New("busy with controller " + c.GetBusyWith())
	}
	if c.problem != nil {
		c.conn.Close()
	}
	return c
}

var connectionError = regexp.MustCompile(`^connection error: desc = "(.*)"$`)

// reason is an error without gRPC's wrapping.
func reason(err error) string {
	return connectionError.ReplaceAllString(status.Convert(err).Message(), "$1")
}

func (c *candidate) cores() int { return int(min(max(1, c.GetCores()), layout.MaxShards)) }

func (c *candidate) memory() int64 {
	return int64(min(cmp.Or(c.GetMemoryLimit(), ram.Unlimited), ram.Unlimited))
}

// room is the memory that a node's runs may be expected to take. The rest is for the program, and for estimates that are too low.
func (c *candidate) room() int64 { return c.memory() / 4 * 3 }

func (c *candidate) host() string {
	host, _, _ := net.SplitHostPort(c.address)
	return host
}

// isOnLoopback goes by the connection, since a name such as the machine's own may stand for a loopback address.
func (c *candidate) isOnLoopback() bool {
	_, remote := c.watch.ends()
	return remote.IsLoopback()
}

// packetAddress is where a peer reaches the node. A node that the controller reaches on loopback is on the controller's
// machine, so a peer elsewhere is given the address from which the controller calls that peer.
func (c *candidate) packetAddress(peer *candidate) string {
	host := c.host()
	if c.isOnLoopback() && !peer.isOnLoopback() {
		local, _ := peer.watch.ends()
		host = local.String()
	}
	return locate.JoinAddress(cmp.Or(c.GetPacketHost(), host), int(c.GetPacketPort()))
}

// checkFit refuses a node that might not give the results that the controller would.
func checkFit(c *candidate, options *Options) error {
	own := protocol.Program()
	if err := protocol.CheckProtocols(own, c.GetProgram()); err != nil {
		return badinput.At("node "+c.address, 0, "install one version everywhere", "%v", err)
	}
	if other := c.GetProgram().GetArchitecture(); other != own.GetArchitecture() && !options.MixedArchitectures {
		return badinput.At("node "+c.address, 0, "run the controller on a machine like the nodes, or accept that with --mixed-arch",
			"the node is built for %s and the controller for %s, where a policy of your own can round differently and change results", other, own.GetArchitecture())
	}
	for _, s := range options.Scenarios {
		if err := checkPolicies(c, s); err != nil {
			return err
		}
	}
	if theirs := c.GetProgram(); theirs.GetCode() != own.GetCode() && !options.MixedBuilds {
		return options.onOtherCode(c, "it is built from other code (%s, version %s) than the controller (%s, version %s)",
			theirs.GetCode(), theirs.GetVersion(), own.GetCode(), own.GetVersion())
	}
	return nil
}

// onOtherCode refuses a node whose code differs, or warns of it if the user accepts that.
func (o *Options) onOtherCode(c *candidate, format string, args ...any) error {
	if o.MixedBuilds {
		slog.Warn(fmt.Sprintf("node %s may change results: %s", c.address, fmt.Sprintf(format, args...)))
		return nil
	}
	return badinput.At("node "+c.address, 0, "build both from the same source and restart the node, or accept results that may differ with --mixed-builds", format, args...)
}

func (c *candidate) build() version.Identity {
	return version.Identity{Version: c.GetProgram().GetVersion(), Code: c.GetProgram().GetCode(), Executable: c.GetBuild()}
}

var ownPolicies = sync.OnceValue(protocol.Policies)

// policiesOf gives the kind and the choice of each policy that a scenario names.
func policiesOf(s *scenario.Scenario) iter.Seq2[string, *scenario.Policy] {
	routers := &s.Routers
	sets := [][3]*scenario.Policy{{&routers.Placement, &routers.Eviction, &routers.Strategy}}
	for _, override := range routers.Overrides {
		sets = append(sets, [3]*scenario.Policy{override.Placement, override.Eviction, override.Strategy})
	}
	return func(yield func(string, *scenario.Policy) bool) {
		for _, set := range sets {
			for i, kind := range []string{protocol.Placement, protocol.Eviction, protocol.Strategy} {
				if set[i] != nil && !yield(kind, set[i]) {
					return
				}
			}
		}
	}
}

func findPolicy(policies []*pb.Policy, kind, name string) *pb.Policy {
	if at := slices.IndexFunc(policies, func(p *pb.Policy) bool { return p.GetKind() == kind && p.GetName() == name }); at >= 0 {
		return policies[at]
	}
	return nil
}

func checkPolicies(c *candidate, s *scenario.Scenario) error {
	for kind, chosen := range policiesOf(s) {
		if err := checkPolicy(c, kind, chosen); err != nil {
			return err
		}
	}
	return nil
}

func checkPolicy(c *candidate, kind string, chosen *scenario.Policy) error {
	const remedy = "build the node from the same code as the controller"
	switch own, theirs := findPolicy(ownPolicies(), kind, chosen.Name), findPolicy(c.GetPolicies(), kind, chosen.Name); {
	case theirs == nil:
		return badinput.At("node "+c.address, 0, remedy, "it lacks the %s policy %q", kind, chosen.Name)
	case theirs.GetDeclaration() != own.GetDeclaration():
		return badinput.At("node "+c.address, 0, remedy, "its %s policy %q has the parameters %s, and the controller's has %s",
			kind, chosen.Name, theirs.GetDeclaration(), own.GetDeclaration())
	}
	return nil
}

// warnOfRisks compares the nodes with the controller, and their executables with that of the study's first node.
func (c *Cluster) warnOfRisks(nodes []*candidate) {
	warnOfFirst := func(warning string, is func(*candidate) bool) {
		if at := slices.IndexFunc(nodes, is); at >= 0 {
			slog.Warn("node " + nodes[at].address + " " + warning)
		}
	}
	warnOfFirst("is reached in plain text; use --tls, or add --insecure if that is meant", func(node *candidate) bool {
		return c.options.Identity == nil && !c.options.Insecure && !node.isOnLoopback()
	})
	warnOfFirst("has another architecture, so results may differ from those of this machine", func(node *candidate) bool {
		return node.GetProgram().GetArchitecture() != protocol.Program().GetArchitecture()
	})
	warnOfFirst("is built from other code than the controller, so results may differ; timing.json has the builds of each run", func(node *candidate) bool {
		return node.GetProgram().GetCode() != version.Code()
	})
	warnOfFirst("runs another executable than node "+c.first.address+"; results hold only if your own policies have the same code in both", func(node *candidate) bool {
		return c.usesOwnPolicies && node.GetBuild() != c.first.GetBuild()
	})
}
