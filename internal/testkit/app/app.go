// Package app is a small NDN application for tests and benchmarks of `ndnemu serve`.
package app

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"net"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/real/ndn"
)

// Patience is how long a test waits for what must come.
const Patience = 20 * time.Second

// App is one connection to a face.
type App struct {
	net.Conn
	t      testing.TB
	reader *bufio.Reader
}

// Dial connects to a URL such as unix:///path, until the test ends.
func Dial(t testing.TB, url string) *App {
	t.Helper()
	network, address, _ := strings.Cut(url, "://")
	conn, err := new(net.Dialer).DialContext(t.Context(), network, address)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	return &App{conn, t, bufio.NewReaderSize(conn, 64<<10)}
}

var nonces atomic.Uint32

// Interest has a new nonce and the usual lifetime.
func Interest(name string, changes ...func(*ndn.Interest)) *ndn.Interest {
	i := &ndn.Interest{Name: ndn.NameOf(name), HasNonce: true, Nonce: nonces.Add(1), Lifetime: ndn.UsualLifetime}
	for _, change := range changes {
		change(i)
	}
	return i
}

// Send writes bytes.
func (a *App) Send(wire []byte) {
	a.t.Helper()
	if _, err := a.Write(wire); err != nil {
		a.t.Fatal(err)
	}
}

// Next reads a packet. It may be called from another goroutine than the test's.
func (a *App) Next() (ndn.Packet, error) {
	size := 0
	for known := 2; size == 0; known++ {
		header, err := a.reader.Peek(known)
		if err == nil {
			size, err = ndn.Size(header)
		}
		if err != nil {
			return ndn.Packet{}, err
		}
	}
	wire := make([]byte, size)
	if _, err := io.ReadFull(a.reader, wire); err != nil {
		return ndn.Packet{}, err
	}
	return ndn.Read(wire)
}

// Idle reports whether all that has come was read.
func (a *App) Idle() bool { return a.reader.Buffered() == 0 }

// Within reads a packet, if one comes in time.
func (a *App) Within(wait time.Duration) (ndn.Packet, bool) {
	a.t.Helper()
	_ = a.SetReadDeadline(time.Now().Add(wait))
	packet, err := a.Next()
	if _ = a.SetReadDeadline(time.Time{}); err != nil && !errors.Is(err, os.ErrDeadlineExceeded) {
		a.t.Fatal(err)
	}
	return packet, err == nil
}

// Receive reads a packet that must come.
func (a *App) Receive() ndn.Packet {
	a.t.Helper()
	packet, came := a.Within(Patience)
	if !came {
		a.t.Fatal("no packet came")
	}
	return packet
}

// Ask sends an Interest, and gives the next packet.
func (a *App) Ask(interest *ndn.Interest) ndn.Packet {
	a.t.Helper()
	a.Send(interest.Encode())
	return a.Receive()
}

// Command sends register or unregister for a short prefix, and fails the test unless the status is 200.
func (a *App) Command(verb, prefix string) {
	a.t.Helper()
	name := ndn.NameOf(prefix)
	parameters := append([]byte{0x68, byte(len(name) + 2), 0x07, byte(len(name))}, name...)
	command := Interest("/localhost/nfd/rib/" + verb)
	command.Name = command.Name.With(ndn.Component{Type: ndn.Generic, Value: parameters})
	if reply := a.Ask(command).Data; reply == nil || !bytes.Contains(reply.Content, []byte{0x66, 1, 200}) {
		a.t.Fatalf("%s %s gives %+v", verb, prefix, reply)
	}
}

// Produce registers a prefix, and answers its Interests from another goroutine until the connection ends.
func (a *App) Produce(prefix string, answer func(*ndn.Interest) *ndn.Data) {
	a.t.Helper()
	a.Command("register", prefix)
	go func() {
		out := bufio.NewWriterSize(a, 64<<10)
		for packet, err := a.Next(); err == nil; packet, err = a.Next() {
			if _, _ = out.Write(answer(packet.Interest).Wire); a.Idle() {
				_ = out.Flush()
			}
		}
	}()
}

// Fetch asks for some names through a window, and hands each Data to a function. It does not retransmit.
func (a *App) Fetch(count, window int, name func(int) string, take func(*ndn.Data)) {
	a.t.Helper()
	var out []byte
	for sent, received := 0, 0; received < count; received++ {
		for ; sent < min(count, received+window); sent++ {
			out = append(out, Interest(name(sent)).Encode()...)
		}
		if a.Idle() && len(out) > 0 {
			a.Send(out)
			out = out[:0]
		}
		packet := a.Receive()
		if packet.Data == nil {
			a.t.Fatalf("after %d Data comes a Nack with reason %d", received, packet.Nack)
		}
		take(packet.Data)
	}
}
