// Package faces holds the sockets of real applications. Each connection has a goroutine that reads and one that
// writes, so the one goroutine that takes packets from the Hub never waits for a peer.
package faces

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ndnemu/ndnemu/internal/real/ndn"
)

// mostConnections bounds those of all faces together.
const mostConnections = 4096

// Batch is some packets of one connection. The last Batch of each has none, and says that it is Closed.
type Batch struct {
	From    *Connection
	Packets []ndn.Packet
	Closed  bool
}

// Hub is all faces of a run.
type Hub struct {
	// Faces have the ports that the system chose, where 0 was asked for.
	Faces []Face
	// Wake has a value after a Batch has come.
	Wake chan struct{}

	// arrivals is short, and full connections wait for it in turn, so a busy one cannot crowd out the others.
	arrivals  chan Batch
	unflushed []*Connection
	listeners []net.Listener
	context   context.Context
	cancel    context.CancelFunc
	working   sync.WaitGroup
	serial    atomic.Uint64
	open      atomic.Int64
}

// Listen opens all the faces, or none. The caller closes the Hub.
func Listen(ctx context.Context, faces []Face) (*Hub, error) {
	h := &Hub{Wake: make(chan struct{}, 1), arrivals: make(chan Batch, 8)}
	h.context, h.cancel = context.WithCancel(context.WithoutCancel(ctx))
	for _, face := range faces {
		listener, err := face.listen(ctx)
		if err != nil {
			h.Close()
			return nil, err
		}
		face.Address = listener.Addr().String()
		h.Faces, h.listeners = append(h.Faces, face), append(h.listeners, listener)
	}
	for face, listener := range h.listeners {
		h.working.Go(func() { h.accept(face, listener) })
	}
	return h, nil
}

func (h *Hub) accept(face int, listener net.Listener) {
	for {
		socket, err := listener.Accept()
		switch {
		case errors.Is(err, net.ErrClosed):
			return
		case err != nil:
			slog.Warn(fmt.Sprintf("%s cannot take a connection: %v", h.Faces[face], err))
			time.Sleep(time.Second)
		case h.open.Load() >= mostConnections:
			slog.Warn(fmt.Sprintf("%s refused a connection: the limit of %d are open", h.Faces[face], mostConnections))
			socket.Close()
		default:
			h.open.Add(1)
			c := newConnection(h, face, socket)
			h.working.Go(c.read)
			h.working.Go(c.write)
		}
	}
}

func (h *Hub) post(b Batch) {
	select {
	case h.arrivals <- b:
		nudge(h.Wake)
	case <-h.context.Done():
	}
}

func nudge(wake chan struct{}) {
	select {
	case wake <- struct{}{}:
	default:
	}
}

// Take gives the next Batch, if one has come.
func (h *Hub) Take() (Batch, bool) {
	select {
	case b := <-h.arrivals:
		return b, true
	default:
		return Batch{}, false
	}
}

// Flush starts the writing of all that was sent since the last call.
func (h *Hub) Flush() {
	for _, c := range h.unflushed {
		c.unflushed = false
		nudge(c.wake)
	}
	clear(h.unflushed)
	h.unflushed = h.unflushed[:0]
}

// Close ends all connections, and removes the sockets' files.
func (h *Hub) Close() {
	h.cancel()
	for _, listener := range h.listeners {
		listener.Close()
	}
	h.working.Wait()
}
