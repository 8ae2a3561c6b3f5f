package remote

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

// hearOthersFor is how long the controller waits, after the first broken link, for word of more or for
// the loss of a node that explains them. All ends of a cut notice it within a heartbeat or two.
const hearOthersFor = 3 * protocol.Heartbeat

// brokenLinks gathers the reports of one attempt.
type brokenLinks struct {
	mutex sync.Mutex
	links []*pb.BrokenLink
}

// hearOfBrokenLink deals with nodes that all answer the controller but not each other. One of them has
// to go, or the run could be repeated for ever.
func (a *attempt) hearOfBrokenLink(link *pb.BrokenLink) {
	a.broken.mutex.Lock()
	defer a.broken.mutex.Unlock()
	same := func(other *pb.BrokenLink) bool {
		return other.GetFrom() == link.GetFrom() && other.GetTo() == link.GetTo()
	}
	if uint64(max(link.GetFrom(), link.GetTo())) >= uint64(len(a.seats)) || slices.ContainsFunc(a.broken.links, same) {
		return
	}
	if a.broken.links = append(a.broken.links, link); len(a.broken.links) == 1 {
		timer := time.AfterFunc(hearOthersFor, a.dropCulprit)
		context.AfterFunc(a.context, func() { timer.Stop() })
	}
}

func (a *attempt) dropCulprit() {
	a.broken.mutex.Lock()
	defer a.broken.mutex.Unlock()
	if a.context.Err() != nil {
		return
	}
	position, link := culprit(a.broken.links, len(a.seats))
	a.seats[position].setAside(fmt.Sprintf("packets do not get from %s to %s (%s); check firewalls and --advertise",
		a.seats[link.GetFrom()].address, a.seats[link.GetTo()].address, link.GetReason()))
}

// culprit is the node at an end of most broken links, with one of them. A tie goes against the
// receiver, since a port that cannot be reached is the usual cause.
func culprit(links []*pb.BrokenLink, nodes int) (int, *pb.BrokenLink) {
	scores, examples := make([]int, nodes), make([]*pb.BrokenLink, nodes)
	for _, link := range slices.Backward(links) {
		scores[link.GetFrom()] += nodes
		scores[link.GetTo()] += nodes + 1
		examples[link.GetFrom()], examples[link.GetTo()] = link, link
	}
	position := slices.Index(scores, slices.Max(scores))
	return position, examples[position]
}
