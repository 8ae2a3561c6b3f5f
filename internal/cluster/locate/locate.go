// Package locate finds the addresses of nodes: from a list, through DNS, or in Consul.
package locate

import (
	"context"
	"net"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// DefaultPort is a node's control port unless it is told another.
const DefaultPort = 7400

// Source looks for nodes. It is asked again and again while the controller waits.
type Source interface {
	Find(ctx context.Context) []Found
}

// Found is what one name stands for at the moment: some control ports, or why it has none.
type Found struct {
	Name      string
	Addresses []string
	Err       error
}

// List is some HOST:PORT, in which a DNS name stands for all its addresses.
type List struct {
	Entries []string
	// Lookup resolves a name; nil is the system's resolver.
	Lookup func(ctx context.Context, host string) ([]string, error)
}

// NewList checks the entries of --nodes.
func NewList(entries []string) (*List, error) {
	list := &List{}
	for _, entry := range entries {
		if entry = strings.TrimSpace(entry); entry == "" {
			continue
		}
		host, port, err := SplitAddress("--nodes", entry)
		if err != nil {
			return nil, err
		}
		if host == "" || port == 0 {
			return nil, badinput.At("--nodes", 0, "write HOST:PORT", "%q lacks a host or a port", entry)
		}
		if address := JoinAddress(host, port); !slices.Contains(list.Entries, address) {
			list.Entries = append(list.Entries, address)
		}
	}
	if len(list.Entries) == 0 {
		return nil, badinput.At("--nodes", 0, "write HOST:PORT,HOST:PORT", "it names no node")
	}
	return list, nil
}

// Find resolves every entry anew, since the addresses behind a name come and go.
func (l *List) Find(ctx context.Context) []Found {
	lookup := l.Lookup
	if lookup == nil {
		lookup = net.DefaultResolver.LookupHost
	}
	found := make([]Found, len(l.Entries))
	var group sync.WaitGroup
	for i, entry := range l.Entries {
		group.Go(func() {
			host, port, _ := net.SplitHostPort(entry)
			hosts, err := lookup(ctx, host)
			found[i] = Found{Name: entry, Err: err}
			for _, host := range slices.Sorted(slices.Values(hosts)) {
				found[i].Addresses = append(found[i].Addresses, net.JoinHostPort(host, port))
			}
		})
	}
	group.Wait()
	return found
}

// plausibleHost is an IP address, a DNS name or nothing. It keeps a stray flag or URL away from the resolver.
var plausibleHost = regexp.MustCompile(`^([\w:][\w.:%-]*)?$`)

// SplitAddress reads the HOST:PORT that a flag was given. A host alone has the default port.
func SplitAddress(flag, address string) (host string, port int, err error) {
	host, portText, err := net.SplitHostPort(address)
	if _, notIP := netip.ParseAddr(address); notIP == nil || !strings.Contains(address, ":") {
		host, portText, err = address, strconv.Itoa(DefaultPort), nil
	}
	number, badPort := strconv.ParseUint(portText, 10, 16)
	if _, onlyPort := strconv.Atoi(host); err != nil || badPort != nil || onlyPort == nil || !plausibleHost.MatchString(host) {
		return "", 0, badinput.At(flag, 0, "write HOST:PORT, as in 10.0.0.5:7400", "%q is no address", address)
	}
	return host, int(number), nil
}

// JoinAddress writes HOST:PORT.
func JoinAddress(host string, port int) string { return net.JoinHostPort(host, strconv.Itoa(port)) }

// IsLoopback reports whether a host is an address that only this machine can reach.
func IsLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return err == nil && address.IsLoopback()
}
