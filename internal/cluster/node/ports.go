package node

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"math"
	"net"
	"net/netip"
	"os"
	"runtime"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/cluster/exchange"
	"github.com/ndnemu/ndnemu/internal/cluster/locate"
	"github.com/ndnemu/ndnemu/internal/cluster/trust"
	"github.com/ndnemu/ndnemu/internal/model/layout"
)

// PacketPortOffset lies between a node's two ports, so that nodes on adjacent ones do not collide.
const PacketPortOffset = 100

// Options are a node's flags.
type Options struct {
	Listen, Advertise string
	PacketPort        int // 0 for the default
	PacketAdvertise   string
	Shards            int // 0 follows GOMAXPROCS
	Identity          *trust.Identity
	Insecure          bool
	Consul            *locate.Consul // may be nil
}

func (o *Options) cores() int { return min(cmp.Or(o.Shards, runtime.GOMAXPROCS(0)), layout.MaxShards) }

// addresses are where others reach the node. A host is empty where only they can know it.
type addresses struct {
	host, packetHost string
	port, packetPort int
}

// Name is how the node calls itself in logs and profiles.
func (n *Node) Name() string {
	machine, _ := os.Hostname()
	return locate.JoinAddress(cmp.Or(n.addresses.host, machine), n.addresses.port)
}

func (n *Node) openPorts(ctx context.Context) error {
	options := &n.options
	host, port, err := options.checkedListen()
	if err != nil {
		return err
	}
	if n.addresses, err = options.advertised(); err != nil {
		return err
	}
	if n.control, err = new(net.ListenConfig).Listen(ctx, "tcp", locate.JoinAddress(host, port)); err != nil {
		return fmt.Errorf("%w; choose another --listen", err)
	}
	if n.packets, err = options.openPacketPort(host, port); err != nil {
		n.control.Close()
		return fmt.Errorf("%w; choose another --packet-port", err)
	}
	known := &n.addresses
	if known.host == "" && !isWildcard(host) {
		known.host = host
	}
	known.port, known.packetPort = cmp.Or(known.port, n.control.Addr().(*net.TCPAddr).Port), cmp.Or(known.packetPort, n.packets.Number())
	slog.Info("listening", "address", n.control.Addr().String(), "packet_port", n.packets.Number(), "shards", options.cores(), "tls", options.Identity != nil)
	if options.Identity == nil && !locate.IsLoopback(host) {
		slog.Warn("--insecure: whoever can reach these ports can use the node and read its traffic")
	}
	return nil
}

// checkedListen resolves the host once, so that the address that was checked is the one that is used.
func (o *Options) checkedListen() (host string, port int, err error) {
	if host, port, err = locate.SplitAddress("--listen", o.Listen); err != nil {
		return "", 0, err
	}
	if host != "" {
		resolved, err := net.ResolveIPAddr("ip", host)
		if err != nil {
			return "", 0, badinput.At("--listen", 0, "write an address of this machine", "%v", err)
		}
		if hidesLoopback(host, resolved.IP) {
			slog.Warn(fmt.Sprintf("%s stands for the loopback address %s here, which other machines cannot reach; for them, write --listen %s",
				host, resolved, locate.JoinAddress("0.0.0.0", port)))
		}
		host = resolved.String()
	}
	switch {
	case o.Shards < 0 || o.Shards > layout.MaxShards:
		err = badinput.At("--shards", 0, "leave it out to get one for each core", "must be from 1 to %d", layout.MaxShards)
	case o.PacketPort < 0 || o.PacketPort > math.MaxUint16:
		err = badinput.At("--packet-port", 0, "write a number up to 65535", "%d is no port", o.PacketPort)
	case o.Identity != nil && o.Insecure:
		err = badinput.At("--insecure", 0, "give only one of them", "it contradicts --tls")
	case o.Identity == nil && !o.Insecure && !locate.IsLoopback(host):
		err = badinput.At("--listen", 0, "add --tls DIR with certificates from `ndnemu certs DIR`, or --insecure on a network that you trust",
			"other machines can reach %s, so it needs mutual TLS", o.Listen)
	}
	return host, port, err
}

// hidesLoopback reports whether a name looks like one for other machines and is not, as Debian's own host name.
func hidesLoopback(host string, resolved net.IP) bool {
	return resolved.IsLoopback() && !locate.IsLoopback(host) && !strings.EqualFold(host, "localhost")
}

func (o *Options) advertised() (a addresses, err error) {
	if a.host, a.port, err = reachable("--advertise", o.Advertise); err != nil {
		return a, err
	}
	a.packetHost, a.packetPort, err = reachable("--packet-advertise", o.PacketAdvertise)
	a.packetHost = cmp.Or(a.packetHost, a.host)
	return a, err
}

// reachable reads an address that is told to others. Its port is 0 if it has none.
func reachable(flag, address string) (host string, port int, err error) {
	if address == "" {
		return "", 0, nil
	}
	if host, port, err = locate.SplitAddress(flag, address); err == nil && isWildcard(host) {
		err = badinput.At(flag, 0, "write an address that other machines can reach, or leave it out", "%q names no machine", address)
	}
	if host == address {
		port = 0
	}
	return host, port, err
}

func isWildcard(host string) bool {
	address, err := netip.ParseAddr(host)
	return host == "" || err == nil && address.IsUnspecified()
}

// usualPacketPort is a number that a firewall rule can name, or 0 for a free one where no rule is needed.
func usualPacketPort(host string, controlPort int) int {
	if controlPort == 0 || controlPort+PacketPortOffset > math.MaxUint16 || locate.IsLoopback(host) {
		return 0
	}
	return controlPort + PacketPortOffset
}

func (o *Options) openPacketPort(host string, controlPort int) (*exchange.Port, error) {
	number := cmp.Or(o.PacketPort, usualPacketPort(host, controlPort))
	port, err := exchange.Listen(host, number, o.Identity)
	if err != nil && number != o.PacketPort {
		slog.Warn("the usual packet port cannot be had, so a free one is taken; --packet-port fixes it", "error", err)
		return exchange.Listen(host, 0, o.Identity)
	}
	return port, err
}
