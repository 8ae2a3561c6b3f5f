package locate

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/hashicorp/consul/api"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
)

const (
	// DefaultService is the name under which nodes register.
	DefaultService = "ndnemu-node"
	// FromEnvironment in place of Consul's address leaves that to CONSUL_HTTP_ADDR.
	FromEnvironment = "env"

	// The check is one that the node renews, so Consul needs no certificate of the cluster's.
	renewEvery     = 2 * time.Second
	checkLifetime  = "15s"
	forgetAfter    = "1m"
	requestTimeout = 3 * time.Second
)

// Consul is one service in a Consul agent.
type Consul struct {
	client           *api.Client
	address, service string
}

// NewConsul takes its token and TLS settings from the CONSUL_* variables.
func NewConsul(address, service string) (*Consul, error) {
	config := api.DefaultConfig()
	if address != FromEnvironment && address != "" {
		config.Address = address
	}
	if err := takeCredentials(config); err != nil {
		return nil, err
	}
	client, err := api.NewClient(config)
	if err == nil {
		_, err = url.Parse("http://" + config.Address)
	}
	if err != nil {
		return nil, badinput.At("--consul", 0, "write HOST:PORT or a URL, and check the CONSUL_* variables", "%v", err)
	}
	if service == "" {
		return nil, badinput.At("--consul-service", 0, "leave it out to get "+DefaultService, "it is empty")
	}
	return &Consul{client, config.Address, service}, nil
}

// takeCredentials moves a user and password out of the address, where the library would take them for part of the host
// and errors would show them. It also drops a final slash, which the library would double.
func takeCredentials(config *api.Config) error {
	scheme, rest := "", config.Address
	if found := urlScheme.FindString(rest); found == "unix://" {
		return nil
	} else if found != "" {
		scheme, rest = found, rest[len(found):]
	}
	if at := strings.LastIndex(rest, "@"); at >= 0 {
		escapedUser, escapedPassword, _ := strings.Cut(rest[:at], ":")
		user, badUser := url.PathUnescape(escapedUser)
		password, badPassword := url.PathUnescape(escapedPassword)
		if badUser != nil || badPassword != nil {
			return badinput.At("--consul", 0, "write % as %25, or use CONSUL_HTTP_AUTH", "its user or password has a %% that starts no escape")
		}
		config.HttpAuth, rest = &api.HttpBasicAuth{Username: user, Password: password}, rest[at+1:]
	}
	config.Address = scheme + strings.TrimRight(rest, "/")
	return nil
}

var urlScheme = regexp.MustCompile(`^\w+://`)

// Find gives the nodes whose check passes.
func (c *Consul) Find(ctx context.Context) []Found {
	found := Found{Name: fmt.Sprintf("service %s in Consul at %s", c.service, c.address)}
	entries, _, err := c.client.Health().Service(c.service, "", true, new(api.QueryOptions).WithContext(ctx))
	for _, entry := range entries {
		found.Addresses = append(found.Addresses, JoinAddress(cmp.Or(entry.Service.Address, entry.Node.Address), entry.Service.Port))
	}
	// A node that was killed and restarted is there twice, until its first check runs out.
	found.Addresses = slices.Compact(slices.Sorted(slices.Values(found.Addresses)))
	if found.Err = err; err == nil && len(entries) == 0 {
		found.Err = errors.New("no node is registered, or CONSUL_HTTP_TOKEN may not read it")
	}
	return []Found{found}
}

// Announce keeps a node registered, through restarts of Consul, and takes it out when the context ends.
// An empty host stands for this machine.
func (c *Consul) Announce(ctx context.Context, host string, port int) {
	machine, _ := os.Hostname()
	// Machines can share a host name, a port and an agent.
	id := fmt.Sprintf("%s-%s-%d-%.8s", c.service, cmp.Or(host, machine), port, strings.ToLower(rand.Text()))
	// A request is never cut short by the end, or it could register the node after it has left.
	lasting := context.WithoutCancel(ctx)
	registered, warned := false, false
	for going := true; going; going = protocol.Pause(ctx, renewEvery) {
		if registered && c.renew(lasting, id) == nil {
			continue
		}
		err := c.register(lasting, id, host, port)
		if registered = err == nil; registered {
			slog.Info("registered in Consul", "consul", c.address, "id", id)
		} else if !warned {
			slog.Warn("cannot register in Consul, and will keep trying", "consul", c.address, "error", err)
		}
		warned = !registered
	}
	lasting, cancel := context.WithTimeout(lasting, requestTimeout)
	defer cancel()
	if err := c.client.Agent().ServiceDeregisterOpts(id, new(api.QueryOptions).WithContext(lasting)); err != nil && registered {
		slog.Warn("cannot deregister; Consul will drop the node when its check runs out", "error", err)
	}
}

func (c *Consul) renew(ctx context.Context, id string) error {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	return c.client.Agent().UpdateTTLOpts("service:"+id, "", api.HealthPassing, new(api.QueryOptions).WithContext(ctx))
}

func (c *Consul) register(ctx context.Context, id, host string, port int) error {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	if host == "" {
		host = c.ownAddress(ctx)
	}
	return c.client.Agent().ServiceRegisterOpts(&api.AgentServiceRegistration{
		ID: id, Name: c.service, Address: host, Port: port,
		Check: &api.AgentServiceCheck{
			CheckID: "service:" + id, TTL: checkLifetime, Status: api.HealthPassing, DeregisterCriticalServiceAfter: forgetAfter,
		},
	}, api.ServiceRegisterOpts{}.WithContext(ctx))
}

// ownAddress is the one from which this machine reaches the agent; dialling UDP sends nothing. It is
// empty for an agent on this machine, which then gives its own.
func (c *Consul) ownAddress(ctx context.Context) string {
	agent, _, err := net.SplitHostPort(c.address)
	if err != nil {
		agent = c.address
	}
	conn, err := new(net.Dialer).DialContext(ctx, "udp", JoinAddress(agent, DefaultPort))
	if err != nil {
		return ""
	}
	defer conn.Close()
	if own := conn.LocalAddr().(*net.UDPAddr).IP; !own.IsLoopback() {
		return own.String()
	}
	return ""
}
