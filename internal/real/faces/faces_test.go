package faces

import (
	"bytes"
	"errors"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"testing"

	"github.com/ndnemu/ndnemu/internal/real/ndn"
	"github.com/ndnemu/ndnemu/internal/testkit/app"
)

// Parsing opens no socket, so nothing here listens beyond loopback.
func TestOnlyInsecureGoesBeyondLoopback(t *testing.T) {
	for text, loopback := range map[string]bool{
		"127.0.0.1:1": true, "127.9.9.9:1": true, "[::1]:1": true, "localhost:1": true,
		"0.0.0.0:1": false, "[::]:1": false, ":1": false, "192.0.2.1:1": false, "localhost.example:1": false,
	} {
		_, err := Parse("r0=tcp://"+text, false)
		if _, insecureErr := Parse("r0=tcp://"+text, true); (err == nil) != loopback || insecureErr != nil {
			t.Errorf("%s gives %v, and if insecure %v", text, err, insecureErr)
		}
	}
	for _, text := range []string{"", "r0", "unix:///a", "r0=unix://", "r0=udp://127.0.0.1:1", "r0=tcp://127.0.0.1", "r0=tcp://127.0.0.1:65536"} {
		if _, err := Parse(text, true); err == nil {
			t.Errorf("%q is taken", text)
		}
	}
	if got, err := Parse("a=b=unix:///c=d", false); err != nil || got != (Face{"a=b", "unix", "/c=d"}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestSocketFiles(t *testing.T) {
	dir := app.SocketDir(t)
	face, file := Face{"r0", "unix", filepath.Join(dir, "socket")}, Face{"r1", "unix", filepath.Join(dir, "file")}
	stale, err := net.ListenUnix("unix", &net.UnixAddr{Name: face.Address})
	if err = errors.Join(err, os.WriteFile(file.Address, nil, 0o600)); err != nil {
		t.Fatal(err)
	}
	stale.SetUnlinkOnClose(false)
	stale.Close()
	hub, err := Listen(t.Context(), []Face{face})
	if err != nil {
		t.Fatalf("a stale socket is in the way: %v", err)
	}
	if info, _ := os.Stat(face.Address); info.Mode().Perm() != 0o600 {
		t.Errorf("the mode is %v", info.Mode())
	}
	if _, err := Listen(t.Context(), []Face{face}); err == nil {
		t.Error("a socket in use is taken over")
	}
	hub.Close()
	if _, err := Listen(t.Context(), []Face{face, file}); err == nil {
		t.Error("a file is replaced")
	}
	_, socketErr := os.Stat(face.Address)
	if _, fileErr := os.Stat(file.Address); !errors.Is(socketErr, fs.ErrNotExist) || fileErr != nil {
		t.Errorf("afterwards the socket gives %v and the file %v", socketErr, fileErr)
	}
}

// FuzzStream cuts a stream in two, which must not change the packets.
func FuzzStream(f *testing.F) {
	f.Add(append(app.Interest("/a").Encode(), ndn.NewData(ndn.NameOf("/a"), 0, make([]byte, 300)).Wire...), uint16(15))
	f.Fuzz(func(t *testing.T, stream []byte, cut uint16) {
		readAll := func(pieces ...[]byte) (wires []byte, failed bool) {
			var rest []byte
			for _, piece := range pieces {
				rest = append(bytes.Clone(rest), piece...)
				for more := true; more; {
					packets, left, err := readBatch(rest)
					for _, p := range packets {
						wires = append(wires, p.Wire...)
					}
					if rest, more = left, len(packets) > 0; err != nil {
						return wires, true
					}
				}
			}
			return wires, len(rest) >= ndn.MaxPacket
		}
		at := int(cut) % (len(stream) + 1)
		whole, wholeFailed := readAll(stream)
		if parts, failed := readAll(stream[:at], stream[at:]); !bytes.Equal(parts, whole) || failed != wholeFailed {
			t.Fatalf("cut at %d it gives %x, and whole %x", at, parts, whole)
		}
	})
}
