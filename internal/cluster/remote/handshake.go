package remote

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net"
	"regexp"
	"slices"
	"sync"

	"google.golang.org/grpc"
	"google.golang.org/grpc/status"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/cluster/locate"
	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/cluster/trust"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/layout"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

// candidate is an address at which a node was looked for. Its connection is open unless it has a problem.
type candidate struct {
	*pb.DescribeResponse
	address string
	conn    *grpc.ClientConn
	client  pb.NodeServiceClient
	problem error
}

func greet(ctx context.Context, address string, identity *trust.Identity) *candidate {
	c := &candidate{address: address}
	watch := &connectionWatch{TransportCredentials: identity.Calling(), address: address}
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

func (c *candidate) host() string {
	host, _, _ := net.SplitHostPort(c.address)
	return host
}

func (c *candidate) packetAddress() string {
	return locate.JoinAddress(cmp.Or(c.GetPacketHost(), c.host()), int(c.GetPacketPort()))
}

// checkFit refuses a node that might not give the results that the controller would.
func checkFit(c *candidate, options *Options) error {
	own := protocol.Program()
	if err := protocol.CheckVersions(own, c.GetProgram()); err != nil {
		return badinput.At("node "+c.address, 0, "install one version everywhere", "%v", err)
	}
	if other := c.GetProgram().GetArchitecture(); other != own.GetArchitecture() && !options.MixedArchitectures {
		return badinput.At("node "+c.address, 0, "run the controller on a machine like the nodes, or accept that with --mixed-arch",
			"the node is built for %s and the controller for %s, whose floating point can round differently and change results", other, own.GetArchitecture())
	}
	for _, s := range options.Scenarios {
		if err := checkPolicies(c, s); err != nil {
			return err
		}
	}
	return nil
}

var ownPolicies = sync.OnceValue(protocol.Policies)

func checkPolicies(c *candidate, s *scenario.Scenario) error {
	routers := &s.Routers
	problem := cmp.Or(checkPolicy(c, protocol.Placement, &routers.Placement), checkPolicy(c, protocol.Eviction, &routers.Eviction),
		checkPolicy(c, protocol.Strategy, &routers.Strategy))
	for _, override := range routers.Overrides {
		problem = cmp.Or(problem, checkPolicy(c, protocol.Placement, override.Placement), checkPolicy(c, protocol.Eviction, override.Eviction),
			checkPolicy(c, protocol.Strategy, override.Strategy))
	}
	return problem
}

func checkPolicy(c *candidate, kind string, chosen *scenario.Policy) error {
	if chosen == nil {
		return nil
	}
	find := func(policies []*pb.Policy) *pb.Policy {
		if at := slices.IndexFunc(policies, func(p *pb.Policy) bool { return p.GetKind() == kind && p.GetName() == chosen.Name }); at >= 0 {
			return policies[at]
		}
		return nil
	}
	const remedy = "build the node from the same code as the controller"
	switch own, theirs := find(ownPolicies()), find(c.GetPolicies()); {
	case theirs == nil:
		return badinput.At("node "+c.address, 0, remedy, "it lacks the %s policy %q", kind, chosen.Name)
	case theirs.GetDeclaration() != own.GetDeclaration():
		return badinput.At("node "+c.address, 0, remedy, "its %s policy %q has the parameters %s, and the controller's has %s",
			kind, chosen.Name, theirs.GetDeclaration(), own.GetDeclaration())
	}
	return nil
}

func warnOfRisks(nodes []*candidate, options *Options) {
	warnOfFirst := func(is func(*candidate) bool, warning string) {
		if at := slices.IndexFunc(nodes, is); at >= 0 {
			slog.Warn("node " + nodes[at].address + " " + warning)
		}
	}
	warnOfFirst(func(c *candidate) bool {
		return options.Identity == nil && !options.Insecure && !locate.IsLoopback(c.host())
	},
		"is reached in plain text; use --tls, or add --insecure if that is meant")
	warnOfFirst(func(c *candidate) bool {
		return c.GetProgram().GetArchitecture() != protocol.Program().GetArchitecture()
	},
		"has another architecture, so results may differ from those of this machine")
	warnOfFirst(func(c *candidate) bool { return c.GetBuild() != nodes[0].GetBuild() },
		"runs another executable than node "+nodes[0].address+"; results hold only if their policies have the same code")
}
