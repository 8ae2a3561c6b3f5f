package exchange

import (
	"bytes"
	"context"
	"errors"
	"time"

	"github.com/asynkron/protoactor-go/remote"
)

// waitingArrivals is how many posted batches may wait for the engine before the links stop reading.
const waitingArrivals = 64

// Run is one attempt at a split run, as one node sees it.
type Run struct {
	Attempt   uint64
	Addresses []string // of the packet ports, by node
	Node      int
	// Broken is told, from any goroutine, of each link that no longer carries packets. Swap goes on
	// waiting: the controller hears of all such links, picks the node to blame, and cancels the run.
	Broken func(from, to int, reason error)
}

// Peers is the engine.Peers of one run.
type Peers struct {
	run      Run
	port     *Port
	context  context.Context
	cancel   context.CancelFunc
	inbound  []*inbound  // by node; nil for this one
	outbound []*outbound // likewise
	received [][]byte
	arrivals chan []byte
}

// Join gets ready for the batches of a run. Every node must have joined before any sends, and none may
// close before all have finished, since closing drops what is still on its way.
func (p *Port) Join(ctx context.Context, run Run) (*Peers, error) {
	nodes := len(run.Addresses)
	peers := &Peers{
		run: run, port: p, inbound: make([]*inbound, nodes), outbound: make([]*outbound, nodes),
		received: make([][]byte, nodes), arrivals: make(chan []byte, waitingArrivals),
	}
	peers.context, peers.cancel = context.WithCancel(ctx)
	for node := range nodes {
		if node == run.Node {
			continue
		}
		in, err := newInbound(peers, node)
		if err != nil {
			peers.Close()
			return nil, errors.New("this attempt is under way already")
		}
		out := newOutbound(peers, node)
		peers.inbound[node], peers.outbound[node] = in, out
		p.mutex.Lock()
		p.inbound[in.inbox.Id], p.outbound[out.inbox.Id] = in, out
		p.mutex.Unlock()
	}
	return peers, nil
}

// Swap trades one batch with each of some nodes. None can get more than one batch ahead, which bounds what waits.
// A link is connected by its first batch, so nodes that never swap have no connection.
func (p *Peers) Swap(ctx context.Context, with []int, batches [][]byte, earliest time.Duration) ([][]byte, time.Duration, error) {
	for _, node := range with {
		// The transport may read the bytes after the caller has reused them.
		p.outbound[node].send(bytes.Clone(batches[node]), false, earliest)
	}
	for _, node := range with {
		p.outbound[node].letLeave()
	}
	for _, node := range with {
		in := p.inbound[node]
		in.poll()
		select {
		case frame := <-in.windows:
			p.received[node], earliest = frame.GetPackets(), min(earliest, time.Duration(frame.GetEarliest()))
		case <-ctx.Done():
			return nil, 0, context.Cause(ctx)
		}
	}
	return p.received, earliest, nil
}

// Post sends a batch in real time, unless the peer is too far behind.
func (p *Peers) Post(node int, batch []byte) bool {
	out := p.outbound[node]
	if out.unsent.Load() >= mostUnsent {
		return false
	}
	out.send(batch, true, 0)
	return true
}

// Arrivals gives what the others posted. It must be read during Swap too, since the end of a window
// comes behind those batches.
func (p *Peers) Arrivals() <-chan []byte { return p.arrivals }

// Close drops the run's connections. Nothing may be sent any more.
func (p *Peers) Close() {
	p.cancel()
	for node, in := range p.inbound {
		if in == nil {
			continue
		}
		outgoing := p.outbound[node].inbox.Id
		p.port.mutex.Lock()
		delete(p.port.inbound, in.inbox.Id)
		delete(p.port.outbound, outgoing)
		p.port.mutex.Unlock()
		p.port.system.Root.Stop(in.inbox)
		p.port.system.EventStream.Publish(&remote.EndpointTerminatedEvent{Address: outgoing})
	}
}

func (p *Peers) report(from, to int, reason error) {
	if p.context.Err() == nil {
		p.run.Broken(from, to, reason)
	}
}
