package cluster_test

import (
	"net"
	"sync/atomic"
	"testing"
)

// proxy stands before a port of a node. Once cut it swallows all in silence, as a broken network does.
type proxy struct {
	net.Listener
	cut atomic.Bool
}

func listen(t testing.TB) net.Listener {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	return listener
}

func newProxy(t testing.TB) *proxy { return &proxy{Listener: listen(t)} }

func (p *proxy) address() string { return p.Addr().String() }

func (p *proxy) serve(t testing.TB, target string) {
	go func() {
		for {
			caller, err := p.Accept()
			if err != nil {
				return
			}
			node, err := net.Dial("tcp", target)
			if err != nil {
				caller.Close()
				continue
			}
			go p.pass(t, caller, node)
			go p.pass(t, node, caller)
		}
	}()
}

func (p *proxy) pass(t testing.TB, from, to net.Conn) {
	defer to.Close()
	for buffer := make([]byte, 32<<10); ; {
		size, err := from.Read(buffer)
		if p.cut.Load() {
			<-t.Context().Done()
			return
		}
		if _, failed := to.Write(buffer[:size]); err != nil || failed != nil {
			return
		}
	}
}
