package remote

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

// sampleScenario has about 6,000 requests, with hits, evictions, losses and a choice of next hops.
const sampleScenario = `
duration: 30s
topology: {grid: {rows: 2, columns: 4}, links: {delay: 5ms, bandwidth: 10Mbps, loss: 0.01}}
routing: {next_hops: all}
routers: {capacity: 20}
producers: [{prefix: /sample, at: r7, contents: 300}]
clients: [{at: [r0, r1, r2, r4], rate: 50/s}]
`

const (
	// samplesOfAPolicy bounds the work for a sweep over a policy's parameters.
	samplesOfAPolicy = 8
	sampleWithin     = time.Minute
)

// sample is how a policy of the program's own behaves in the controller. Its source is not in the executable, and
// its machine code differs from build to build, so behaviour is all that can be compared.
type sample struct {
	policy   string
	scenario []byte
	digest   string
}

// takeSamples warns of each policy that cannot be compared.
func (c *Cluster) takeSamples(ctx context.Context) {
	seen, failed := map[string][]string{}, map[string]bool{}
	for _, s := range c.options.Scenarios {
		for kind, chosen := range policiesOf(s) {
			policy, variant := fmt.Sprintf("%s policy %q", kind, chosen.Name), fmt.Sprint(chosen.Params, s.Routers.Forwarder, s.Routing.NextHops)
			if protocol.IsBuiltIn(findPolicy(ownPolicies(), kind, chosen.Name)) || slices.Contains(seen[policy], variant) || len(seen[policy]) == samplesOfAPolicy {
				continue
			}
			seen[policy] = append(seen[policy], variant)
			text := sampleFor(s, kind, chosen)
			if digest, err := repeatableDigest(ctx, text); err == nil {
				c.samples = append(c.samples, sample{policy, text, digest})
			} else if !failed[policy] && ctx.Err() == nil {
				failed[policy] = true
				slog.Warn(fmt.Sprintf("the %s cannot be compared with the nodes' (%s); results hold only if they have the same code", policy, firstLine(err.Error())))
			}
		}
	}
	c.usesOwnPolicies = len(seen) > 0
}

func sampleFor(s *scenario.Scenario, kind string, chosen *scenario.Policy) []byte {
	short, err := scenario.Decode([]byte(sampleScenario))
	if err != nil {
		panic(err) // the text is a constant
	}
	short.Routers.Forwarder = s.Routers.Forwarder
	switch kind {
	case protocol.Placement:
		short.Routers.Placement = *chosen
	case protocol.Eviction:
		short.Routers.Eviction = *chosen
	default:
		short.Routers.Strategy = *chosen
		// The simple forwarder refuses some strategies all next hops. The grid has several shortest ones too.
		short.Routing.NextHops = s.Routing.NextHops
	}
	return short.Encode()
}

// repeatableDigest runs twice, so that no node is refused for a policy that differs even from itself.
func repeatableDigest(ctx context.Context, text []byte) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, sampleWithin)
	defer cancel()
	var digests [2]string
	for i := range digests {
		s, err := scenario.Decode(text)
		if err != nil {
			return "", err
		}
		compiled, err := plan.Compile(s, plan.Inputs{})
		if err != nil {
			return "", err
		}
		if digests[i], err = protocol.Sample(ctx, compiled); err != nil {
			return "", err
		}
	}
	if digests[0] != digests[1] {
		return "", errors.New("it gives other counts each time that it runs")
	}
	return digests[0], nil
}

// compareSamples gives bad input if a policy behaves otherwise on the node.
func (c *Cluster) compareSamples(ctx context.Context, m *member) error {
	for _, own := range c.samples {
		sampling, cancel := context.WithTimeout(ctx, 2*sampleWithin)
		theirs, err := pb.NewSampleServiceClient(m.conn).Sample(sampling, &pb.SampleRequest{Claim: m.token, Scenario: own.scenario})
		cancel()
		switch {
		case status.Code(err) == codes.InvalidArgument:
			return c.options.onOtherCode(m.candidate, "its %s fails in a short run that it passes in the controller (%s)", own.policy, firstLine(reason(err)))
		case err != nil:
			return err
		case theirs.GetDigest() != own.digest:
			return c.options.onOtherCode(m.candidate, "its %s gives other counts than the controller's in a short run, so its code differs", own.policy)
		}
	}
	return nil
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}
