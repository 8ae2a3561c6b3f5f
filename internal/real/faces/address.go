package faces

import (
	"context"
	"errors"
	"io/fs"
	"net"
	"net/netip"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// Face is a socket at which applications attach to a router.
type Face struct {
	Router           string
	Network, Address string // as for net.Listen
}

func (f Face) String() string { return f.Network + "://" + f.Address }

func refuse(remedy, format string, args ...any) error {
	return badinput.At("--face", 0, remedy, format, args...)
}

// Parse reads ROUTER=unix://PATH or ROUTER=tcp://HOST:PORT. Only if insecure may the host be other than loopback.
func Parse(text string, insecure bool) (Face, error) {
	// A router's name may have an equals sign of its own.
	head, address, _ := strings.Cut(text, "://")
	split := strings.LastIndexByte(head, '=')
	f := Face{head[:max(0, split)], head[split+1:], address}
	switch {
	case f.Router == "" || f.Address == "":
	case f.Network == "unix":
		return f, f.settlePath()
	case f.Network == "tcp":
		return f, f.settleHost(insecure)
	}
	return f, refuse("write ROUTER=unix:///path/to.sock or ROUTER=tcp://127.0.0.1:6363", "%q is no face", text)
}

// settlePath makes the path absolute, so that one with a leading @ is a file too, and has an owner.
func (f *Face) settlePath() (err error) {
	const longest = len(syscall.RawSockaddrUnix{}.Path) - 1
	if f.Address, err = filepath.Abs(f.Address); err == nil && len(f.Address) > longest {
		err = refuse("choose a shorter one", "the path of %s passes the system's limit of %d bytes", f, longest)
	}
	return err
}

func (f *Face) settleHost(insecure bool) error {
	host, port, err := net.SplitHostPort(f.Address)
	if _, portErr := strconv.ParseUint(port, 10, 16); err != nil || portErr != nil {
		return refuse("write for example tcp://127.0.0.1:6363", "%q is no host and port", f.Address)
	}
	if strings.EqualFold(host, "localhost") {
		host = "127.0.0.1"
	}
	if ip, err := netip.ParseAddr(host); !insecure && (err != nil || !ip.IsLoopback()) {
		return refuse("write 127.0.0.1 as the host, or add --insecure", "%s is not on loopback, and whoever can reach it could register any prefix and read all Data", f)
	}
	f.Address = net.JoinHostPort(host, port)
	return nil
}

func (f Face) listen(ctx context.Context) (listener net.Listener, err error) {
	if f.Network == "tcp" {
		listener, err = new(net.ListenConfig).Listen(ctx, f.Network, f.Address)
	} else if err = f.clearPath(ctx); err == nil {
		listener, err = listenPrivately(ctx, f.Address)
	}
	if err != nil {
		return nil, refuse("choose another, or free this one", "cannot listen at %s: %v", f, err)
	}
	return listener, nil
}

// clearPath removes a socket that a killed process left behind, and nothing else.
func (f Face) clearPath(ctx context.Context) error {
	info, err := os.Lstat(f.Address)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	if info.Mode().Type() != fs.ModeSocket {
		return errors.New("a file that is no socket is there")
	}
	probe, err := new(net.Dialer).DialContext(ctx, f.Network, f.Address)
	if errors.Is(err, syscall.ECONNREFUSED) {
		return os.Remove(f.Address)
	} else if err == nil {
		probe.Close()
	}
	return errors.New("it is in use")
}

func listenPrivately(ctx context.Context, path string) (net.Listener, error) {
	listener, err := (&net.ListenConfig{Control: restrictBeforeBind}).Listen(ctx, "unix", path)
	if err != nil {
		return nil, err
	}
	if err := os.Chmod(path, ownerOnly); err != nil {
		return nil, errors.Join(err, listener.Close())
	}
	return listener, nil
}

const ownerOnly = 0o600
