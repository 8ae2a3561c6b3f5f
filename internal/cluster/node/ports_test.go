package node

import (
	"net"
	"testing"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/cluster/trust"
)

func TestOnlyLoopbackNeedsNoTLS(t *testing.T) {
	for listen, allowed := range map[string]bool{
		"127.0.0.1:7400": true, "127.8.0.1": true, "[::1]:7400": true, "localhost:7400": true,
		"0.0.0.0:7400": false, ":7400": false, "[::]:7400": false, "192.0.2.1:7400": false, "[::ffff:192.0.2.1]:7400": false,
	} {
		if _, _, err := (&Options{Listen: listen}).checkedListen(); (err == nil) != allowed || err != nil && !badinput.Is(err) {
			t.Errorf("--listen %s gives %v", listen, err)
		}
		for _, options := range []Options{{Listen: listen, Insecure: true}, {Listen: listen, Identity: new(trust.Identity)}} {
			if _, _, err := options.checkedListen(); err != nil {
				t.Errorf("%+v gives %v", options, err)
			}
		}
	}
}

func TestPacketPortIsPredictableBeyondLoopback(t *testing.T) {
	for _, c := range []struct {
		host          string
		control, want int
	}{{"0.0.0.0", 7400, 7500}, {"", 7401, 7501}, {"192.0.2.1", 65500, 0}, {"0.0.0.0", 0, 0}, {"127.0.0.1", 7400, 0}} {
		if got := usualPacketPort(c.host, c.control); got != c.want {
			t.Errorf("%s:%d has packet port %d, want %d", c.host, c.control, got, c.want)
		}
	}
}

func TestAdvertisedAddresses(t *testing.T) {
	for options, want := range map[Options]addresses{
		{}:                     {},
		{Advertise: "a"}:       {host: "a", packetHost: "a"},
		{Advertise: "[::1]:9"}: {host: "::1", packetHost: "::1", port: 9},
		{Advertise: "a:1", PacketAdvertise: "b:2"}: {host: "a", packetHost: "b", port: 1, packetPort: 2},
	} {
		if got, err := options.advertised(); err != nil || got != want {
			t.Errorf("%+v gives %+v, %v", options, got, err)
		}
	}
	if _, err := (&Options{Advertise: "0.0.0.0:7400"}).advertised(); !badinput.Is(err) {
		t.Errorf("advertising every address gives %v", err)
	}
}

func TestANameThatStandsForLoopbackIsNoticed(t *testing.T) {
	for _, c := range []struct {
		host, resolved string
		want           bool
	}{{"desk", "127.0.1.1", true}, {"desk", "::1", true}, {"desk", "192.0.2.1", false}, {"localhost", "127.0.0.1", false}, {"127.0.1.1", "127.0.1.1", false}} {
		if got := hidesLoopback(c.host, net.ParseIP(c.resolved)); got != c.want {
			t.Errorf("%s as %s gives %t", c.host, c.resolved, got)
		}
	}
}
