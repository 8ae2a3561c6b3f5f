package remote

import (
	"errors"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/cluster"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

func nodeOf(t *testing.T, name string, cores uint32, memory uint64) *member {
	return &member{context: t.Context(), candidate: &candidate{address: name, DescribeResponse: &pb.DescribeResponse{Cores: cores, MemoryLimit: memory}}}
}

// ask queues a run of some memory, and does not wait for the answer.
func (p *pool) ask(memory int64, needs needs) *request {
	r := &request{needs: needs, job: &cluster.Job{Memory: memory}, answered: make(chan struct{})}
	p.waiting = append(p.waiting, r)
	p.dispatch()
	return r
}

func (p *pool) finish(r *request) { p.release(r.job, []seat{{member: r.members[0]}}) }

// placed has the node of each run, or "-" for one that waits.
func placed(requests ...*request) string {
	var names []string
	for _, r := range requests {
		switch {
		case r.err != nil:
			names = append(names, r.err.Error())
		case r.members == nil:
			names = append(names, "-")
		default:
			names = append(names, r.members[0].address)
		}
	}
	return strings.Join(names, " ")
}

func TestRunsAreAdmittedByMemoryAndCores(t *testing.T) {
	tooLarge := func(outgrown int64) needs {
		return needs{alone: true, largest: true, outgrown: outgrown, tooLarge: errors.New("given-up")}
	}
	type run struct {
		memory int64
		needs  needs
	}
	for name, c := range map[string]struct {
		runs []run
		want string
	}{
		"cores bound small runs":                 {[]run{{}, {}, {}, {}, {}, {}, {}}, "small large small large small large -"},
		"memory bounds large runs":               {[]run{{memory: 300}, {memory: 300}, {memory: 300}, {memory: 300}}, "small large large -"},
		"a run prefers a node where it fits":     {[]run{{memory: 600}}, "large"},
		"an idle node takes any run":             {[]run{{memory: 5000}, {memory: 5000}, {memory: 1}}, "large small -"},
		"a run that must be alone stays so":      {[]run{{needs: needs{alone: true}}, {}, {}, {}, {}}, "small large large large -"},
		"a suspect waits for the largest node":   {[]run{{memory: 600}, {needs: needs{alone: true, largest: true}}}, "large -"},
		"too large for the small node":           {[]run{{needs: tooLarge(400)}}, "large"},
		"too large for one about as large as it": {[]run{{needs: tooLarge(990)}}, "given-up"},
	} {
		p := &pool{runs: 100, members: []*member{nodeOf(t, "small", 3, 400), nodeOf(t, "large", 3, 1000)}}
		var requests []*request
		for _, r := range c.runs {
			requests = append(requests, p.ask(r.memory, r.needs))
		}
		if got := placed(requests...); got != c.want {
			t.Errorf("%s: the runs go to %q, want %q", name, got, c.want)
		}
	}
}

func TestSmallRunsDoNotShutOutOneThatMustBeAlone(t *testing.T) {
	p := &pool{runs: 100, members: []*member{nodeOf(t, "a", 4, 1000)}}
	first, alone, later := p.ask(1, needs{}), p.ask(1, needs{alone: true}), p.ask(1, needs{})
	if p.finish(first); placed(alone, later) != "a -" {
		t.Errorf("after the first run, the others are on %q", placed(alone, later))
	}
	if p.finish(alone); placed(later) != "a" {
		t.Error("the node stays taken")
	}
}

func TestHowManyDeathsGiveARunUp(t *testing.T) {
	for name, c := range map[string]struct {
		nodes, together int
		used            uint64
		estimate        int64
		wantAttempts    int
	}{
		"on a node of its own":             {nodes: 1, together: 1, wantAttempts: 2},
		"split":                            {nodes: 8, together: 1, used: 100, wantAttempts: 4},
		"split, and a rack loses power":    {nodes: 8, together: 5, used: 100, wantAttempts: 4},
		"split, on nodes that were full":   {nodes: 8, together: 1, used: 700, wantAttempts: 2},
		"split, on two full nodes at once": {nodes: 8, together: 2, used: 700, wantAttempts: 1},
		"split, and estimated not to fit":  {nodes: 8, together: 1, estimate: 9000, wantAttempts: 2},
	} {
		var past setbacks
		attempts := 0
		for ; past.verdict() == nil && attempts < 10; attempts++ {
			var dead []*member
			for range c.together {
				dead = append(dead, nodeOf(t, "a", 1, 1000))
				dead[len(dead)-1].memoryUsed.Store(c.used)
			}
			past.deaths = append(past.deaths, weigh(&cluster.Job{Memory: c.estimate}, c.nodes, dead)...)
		}
		if attempts != c.wantAttempts {
			t.Errorf("%s: it is given up after %d attempts, want %d", name, attempts, c.wantAttempts)
		}
	}
}

func TestNoLoopbackAddressIsHandedToAPeerElsewhere(t *testing.T) {
	reached := func(address, from, at string) *candidate {
		return &candidate{address: address, DescribeResponse: &pb.DescribeResponse{PacketPort: 7500}, watch: &connectionWatch{local: net.ParseIP(from), remote: net.ParseIP(at)}}
	}
	here, named, far := reached("127.0.1.1:7400", "127.0.0.1", "127.0.1.1"), reached("desk:7400", "127.0.0.1", "127.0.1.1"), reached("192.0.2.7:7400", "192.0.2.1", "192.0.2.7")
	for _, c := range []struct {
		node, peer *candidate
		want       string
	}{{here, far, "192.0.2.1:7500"}, {named, far, "192.0.2.1:7500"}, {here, named, "127.0.1.1:7500"}, {far, here, "192.0.2.7:7500"}} {
		if got := c.node.packetAddress(c.peer); got != c.want {
			t.Errorf("%s is told to call %s at %s, want %s", c.peer.address, c.node.address, got, c.want)
		}
	}
}

func TestASplitRunWaitsBrieflyForTheNodesThatItLost(t *testing.T) {
	p := &pool{split: true}
	hopeful := p.ask(1, needs{nodes: 2, lostAt: time.Now().Add(-time.Hour)})
	p.add(nodeOf(t, "a", 1, 1000))
	if p.add(nodeOf(t, "b", 1, 1000)); len(hopeful.members) != 2 {
		t.Errorf("of two nodes that came one after the other, the run has %d", len(hopeful.members))
	}
	inVain := p.ask(1, needs{nodes: 3, lostAt: time.Now().Add(-gatherFor)})
	p.grown = p.grown.Add(-gatherFor)
	if p.reconsider(); len(inVain.members) != 2 {
		t.Error("the run waits on for a node that does not come")
	}
}

func TestAVerdictSaysWhenNothingPointsToMemory(t *testing.T) {
	for _, c := range []struct {
		used     uint64
		estimate int64
		doubts   bool
	}{{10, 10, true}, {600, 10, false}, {10, 2000, false}} {
		node := nodeOf(t, "a", 1, 1000)
		node.memoryUsed.Store(c.used)
		past := setbacks{deaths: weigh(&cluster.Job{Memory: c.estimate}, 1, []*member{node, node})}
		if err := past.verdict(); err == nil || strings.Contains(err.Error(), "nothing showed memory running short") != c.doubts {
			t.Errorf("%+v: %v", c, err)
		}
	}
}
