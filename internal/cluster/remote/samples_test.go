package remote

import (
	"testing"

	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

func TestAStrategyThatUsesSeveralNextHopsCanBeSampled(t *testing.T) {
	for _, forwarding := range []string{"routers: {strategy: random}", "routers: {strategy: random, forwarder: nfd}\nrouting: {next_hops: all}"} {
		s, err := scenario.Decode([]byte("duration: 1s\ntopology: {line: 2}\nproducers: [{prefix: /p, at: r0, contents: 9}]\nclients: [{at: r1, rate: 1/s}]\n" + forwarding))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := repeatableDigest(t.Context(), sampleFor(s, protocol.Strategy, &s.Routers.Strategy)); err != nil {
			t.Errorf("%s: %v", forwarding, err)
		}
	}
}
