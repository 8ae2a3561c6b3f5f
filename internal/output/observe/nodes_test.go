package observe_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/pprof/profile"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestNodesAreScrapedAndProfiled(t *testing.T) {
	server, plain, dir := newReceiver(t), t.TempDir(), t.TempDir()
	nodes := testkit.StartNodes(t, 2, "--metrics-listen", "127.0.0.1:0", "--pyroscope", server.URL)
	// The counters include unmeasured load, so there is none.
	run(t, plain, nil, "--set", "duration=200s", "--set", "clients.0.stop=200s")
	run(t, dir, nil, "--set", "duration=200s", "--set", "clients.0.stop=200s", nodes.Flag(), "--profile")
	testkit.SameResults(t, plain, dir)

	var packets, wantPackets float64
	for _, finished := range testkit.Read(t, dir).Runs {
		wantPackets += float64(finished.PacketHops)
	}
	saved := labelled([]*profile.Profile{readProfile(t, dir, "cpu.pprof")}, "node", "placement", "actor_kind")
	for _, node := range nodes {
		base := node.Await(`(http://[\d.:]+)/metrics`)[1]
		if _, text := get(t, base+"/healthz"); text != "ok\n" {
			t.Errorf("/healthz gives %q", text)
		}
		own, _ := scrape(t, base).sum("ndnemu_packets_total")
		packets += own
		stem := strings.ReplaceAll(node.Address, ":", "_")
		if total(t, readProfile(t, dir, stem+".1.heap.pprof"), "alloc_space", "") == 0 {
			t.Errorf("the heap profile of %s is empty", node.Address)
		}
		isOwn := func(labels string) bool { return strings.HasPrefix(labels, node.Address+" prob ") }
		if !slices.ContainsFunc(saved, isOwn) {
			t.Errorf("%s is not among the saved %q", node.Address, saved)
		}
		testkit.Eventually(t, func() (bool, string) {
			sent := labelled(profilesOf(server.received("cpu")), "node", "placement", "actor_kind")
			return slices.ContainsFunc(sent, isOwn), "Pyroscope has " + strings.Join(sent, ", ")
		})
	}
	if packets != wantPackets {
		t.Errorf("the nodes count %v packets, and the results %v", packets, wantPackets)
	}
}
