package cluster_test

import (
	"net"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// closedPort is a target for a proxy that is to hang up on every caller.
const closedPort = ""

// proxy stands before a port of a node. While it is cut it swallows all in silence, as a broken network does.
type proxy struct {
	net.Listener
	cut atomic.Bool
	// bytesPerSecond slows each direction of a connection, unless it is 0. It is set before serve.
	bytesPerSecond int

	serving sync.Once
	mutex   sync.Mutex
	target  string
	callers []net.Conn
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

// serve may be called again, with the target for later callers.
func (p *proxy) serve(t testing.TB, target string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.target = target
	p.serving.Do(func() {
		go func() {
			for caller, err := p.Accept(); err == nil; caller, err = p.Accept() {
				p.connect(t, caller)
			}
		}()
	})
}

func (p *proxy) connect(t testing.TB, caller net.Conn) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	node, err := net.Dial("tcp", p.target)
	if err != nil {
		caller.Close()
		return
	}
	p.callers = append(p.callers, caller)
	go p.pass(t, caller, node)
	go p.pass(t, node, caller)
}

// hangUp closes the connections so far, as a firewall that restarts does.
func (p *proxy) hangUp() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for _, caller := range p.callers {
		caller.Close()
	}
}

func (p *proxy) pass(t testing.TB, from, to net.Conn) {
	defer to.Close()
	for buffer := make([]byte, 32<<10); ; {
		size, err := from.Read(buffer)
		if p.cut.Load() {
			<-t.Context().Done()
			return
		}
		if p.bytesPerSecond > 0 {
			time.Sleep(time.Duration(size) * time.Second / time.Duration(p.bytesPerSecond))
		}
		if _, failed := to.Write(buffer[:size]); err != nil || failed != nil {
			return
		}
	}
}
