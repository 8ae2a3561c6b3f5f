package faces

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"sync"
	"time"

	"github.com/ndnemu/ndnemu/internal/real/ndn"
)

const (
	readBuffer   = 32 << 10
	largestBatch = 64
	// A peer is closed once it has left mostUnread bytes of answers waiting, or has read nothing for longestStall.
	mostUnread   = 32 << 20
	longestStall = 5 * time.Second
	// mostUnreadInterests is less, and further ones are only dropped: a flood is not the fault of the producer that it hits.
	mostUnreadInterests = 4 << 20
	// keptBuffer is the most room that a connection keeps after a burst.
	keptBuffer = 1 << 20
)

// Connection is one application's. Its exported methods are for the goroutine that takes from the Hub.
type Connection struct {
	// ID is above 0, and never used again.
	ID uint64
	// Face is a position among the Hub's.
	Face int

	hub       *Hub
	socket    net.Conn
	context   context.Context
	cancel    context.CancelFunc
	closing   sync.Once
	wake      chan struct{}
	unflushed bool
	dropped   bool // some Interest

	mutex   sync.Mutex
	waiting []byte
}

func newConnection(h *Hub, face int, socket net.Conn) *Connection {
	c := &Connection{ID: h.serial.Add(1), Face: face, hub: h, socket: socket, wake: make(chan struct{}, 1)}
	c.context, c.cancel = context.WithCancel(h.context)
	context.AfterFunc(c.context, func() { socket.Close() })
	slog.Debug(c.String() + " is open")
	return c
}

func (c *Connection) String() string {
	face := c.hub.Faces[c.Face]
	return fmt.Sprintf("connection %d to %s at %s", c.ID, face.Router, face)
}

// Close ends the connection for a fault of its peer, and logs the first such reason.
func (c *Connection) Close(reason error) {
	c.closing.Do(func() { slog.Warn(fmt.Sprintf("closed %s: %v", c, reason)) })
	c.cancel()
}

// Closed reports whether the connection has ended.
func (c *Connection) Closed() bool { return c.context.Err() != nil }

func (c *Connection) read() {
	buffer, held := make([]byte, readBuffer), 0
	for !c.Closed() {
		n, readErr := c.socket.Read(buffer[held:])
		rest, err := c.postPackets(buffer[:held+n])
		if held = copy(buffer, rest); err == nil && readErr != nil && held > 0 && !c.Closed() {
			err = errors.New("broken TLV: the stream ends inside a packet")
		}
		if err != nil {
			c.Close(err)
		} else if readErr != nil {
			c.cancel()
		}
	}
	slog.Debug(c.String() + " has ended")
	c.hub.post(Batch{From: c, Closed: true})
	c.hub.open.Add(-1)
}

// postPackets gives back the start of a packet that is not whole yet.
func (c *Connection) postPackets(stream []byte) (rest []byte, err error) {
	for full := true; full && err == nil; {
		var packets []ndn.Packet
		if packets, stream, err = readBatch(stream); len(packets) > 0 {
			c.hub.post(Batch{From: c, Packets: packets})
		}
		full = len(packets) == largestBatch
	}
	return stream, err
}

func readBatch(stream []byte) (packets []ndn.Packet, rest []byte, err error) {
	for len(packets) < largestBatch {
		size, err := ndn.Size(stream)
		if err != nil || size == 0 || size > len(stream) {
			return packets, stream, err
		}
		// Each packet has bytes of its own, so that a store which keeps one keeps no others alive.
		packet, err := ndn.Read(bytes.Clone(stream[:size]))
		if err != nil {
			return packets, stream, err
		}
		packets, stream = append(packets, packet), stream[size:]
	}
	return packets, stream, nil
}

// Answer sends a Data or a Nack.
func (c *Connection) Answer(header ndn.Header, wire []byte) {
	if !c.send(header, wire, mostUnread) {
		c.Close(fmt.Errorf("it does not read: over %d MiB of answers wait for it", mostUnread>>20))
	}
}

// Ask sends an Interest, unless too many wait.
func (c *Connection) Ask(header ndn.Header, wire []byte) {
	if !c.send(header, wire, mostUnreadInterests) && !c.dropped {
		c.dropped = true
		slog.Warn(fmt.Sprintf("%s reads too slowly, so Interests for it are dropped while over %d MiB wait", c, mostUnreadInterests>>20))
	}
}

func (c *Connection) send(header ndn.Header, wire []byte, limit int) (hadRoom bool) {
	if c.Closed() {
		return true
	}
	if !c.unflushed {
		c.unflushed, c.hub.unflushed = true, append(c.hub.unflushed, c)
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if len(c.waiting) > limit {
		return false
	}
	c.waiting = header.Append(c.waiting, wire)
	return true
}

// take swaps what waits for an empty buffer.
func (c *Connection) take(empty []byte) (full []byte) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if full, c.waiting = c.waiting, empty[:0]; cap(empty) > keptBuffer {
		c.waiting = nil
	}
	return full
}

func (c *Connection) write() {
	defer c.take(nil)
	for buffer := []byte(nil); ; {
		select {
		case <-c.wake:
		case <-c.context.Done():
			return
		}
		buffer = c.take(buffer)
		// After any other error the reader ends the connection, once it has had all that the peer sent.
		if err := c.writeAll(buffer); errors.Is(err, os.ErrDeadlineExceeded) {
			c.Close(fmt.Errorf("it does not read: it has taken nothing for %v", longestStall))
		}
	}
}

// writeAll goes in pieces, so that a slow peer is told from one that has stopped.
func (c *Connection) writeAll(stream []byte) (err error) {
	const piece = 64 << 10
	for n := 0; len(stream) > 0 && err == nil; stream = stream[n:] {
		if err = c.socket.SetWriteDeadline(time.Now().Add(longestStall)); err == nil {
			n, err = c.socket.Write(stream[:min(piece, len(stream))])
		} else {
			n = 0
		}
	}
	return err
}
