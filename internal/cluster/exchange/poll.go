package exchange

import (
	"context"
	"net"
	"runtime"
	"syscall"
	"time"

	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/peer"
)

// longestPoll is how long Swap watches a socket before it sleeps. A core that has gone idle takes about
// as long to wake as a window takes to run.
const longestPoll = 500 * time.Microsecond

// exposingSockets lets a stream's handler find its socket, which gRPC keeps to itself: the socket rides
// on the connection's local address.
type exposingSockets struct {
	credentials.TransportCredentials
}

func (c exposingSockets) ServerHandshake(conn net.Conn) (net.Conn, credentials.AuthInfo, error) {
	if tcp, isTCP := conn.(*net.TCPConn); isTCP {
		conn = exposedConn{tcp}
	}
	return c.TransportCredentials.ServerHandshake(conn)
}

type exposedConn struct{ *net.TCPConn }

type socketAddress struct {
	net.Addr
	socket syscall.RawConn
}

func (c exposedConn) LocalAddr() net.Addr {
	socket, err := c.SyscallConn()
	if err != nil {
		return c.TCPConn.LocalAddr()
	}
	return &socketAddress{c.TCPConn.LocalAddr(), socket}
}

// socketOf gives the socket of a stream, or nil.
func socketOf(stream context.Context) *socketAddress {
	caller, known := peer.FromContext(stream)
	if !known {
		return nil
	}
	address, _ := caller.LocalAddr.(*socketAddress)
	return address
}

// poll returns when the link has something to read, or after longestPoll.
func (in *inbound) poll() {
	address := in.socket.Load()
	if address == nil || len(in.windows) > 0 {
		return
	}
	// The batch may have been read already, along with another peer's.
	runtime.Gosched()
	// A closed socket ends the polling, and the stream reports why.
	_ = address.socket.Control(func(socket uintptr) {
		for began := time.Now(); len(in.windows) == 0 && time.Since(began) < longestPoll; {
			if !yieldIfEmpty(socket) {
				return
			}
		}
	})
}
