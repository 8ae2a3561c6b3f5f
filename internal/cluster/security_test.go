package cluster_test

import (
	"crypto/tls"
	"path/filepath"
	"testing"

	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/status"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

func dial(t *testing.T, address string, security credentials.TransportCredentials) *grpc.ClientConn {
	t.Helper()
	conn, err := grpc.NewClient("passthrough:///"+address, grpc.WithTransportCredentials(security), grpc.WithNoProxy())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	return conn
}

// presenting shows a certificate, or none, and trusts any node, so that a refusal is the node's.
func presenting(t *testing.T, dir, role string) credentials.TransportCredentials {
	t.Helper()
	var own tls.Certificate
	if dir != "" {
		var err error
		if own, err = tls.LoadX509KeyPair(filepath.Join(dir, role+".crt"), filepath.Join(dir, role+".key")); err != nil {
			t.Fatal(err)
		}
	}
	return credentials.NewTLS(&tls.Config{
		InsecureSkipVerify:   true,
		GetClientCertificate: func(*tls.CertificateRequestInfo) (*tls.Certificate, error) { return &own, nil },
	})
}

func TestBothPortsTakeOnlyTheRightCertificate(t *testing.T) {
	t.Parallel()
	ours, theirs := certificates(t), certificates(t)
	nodes := testkit.StartNodes(t, 2, "--tls", ours)
	for name, security := range map[string]credentials.TransportCredentials{
		"plain text": insecure.NewCredentials(), "no certificate": presenting(t, "", ""),
		"a foreign controller": presenting(t, theirs, "controller"), "a foreign node": presenting(t, theirs, "node"),
		"the controller": presenting(t, ours, "controller"), "a node": presenting(t, ours, "node"),
	} {
		// Unavailable is a connection that was refused; any other answer comes from behind TLS.
		control, packets := codes.Unavailable, codes.Unavailable
		switch name {
		case "the controller":
			control = codes.OK
		case "a node":
			packets = codes.PermissionDenied
		}
		health, err := grpc_health_v1.NewHealthClient(dial(t, nodes[0].Address, security)).Check(t.Context(), new(grpc_health_v1.HealthCheckRequest))
		if status.Code(err) != control || err == nil && health.GetStatus() != grpc_health_v1.HealthCheckResponse_SERVING {
			t.Errorf("the control port answers %s with %v, %v", name, health, err)
		}
		_, err = remote.NewRemotingClient(dial(t, nodes[0].PacketAddress, security)).ListProcesses(t.Context(), new(remote.ListProcessesRequest))
		if status.Code(err) != packets {
			t.Errorf("the packet port answers %s with %v", name, err)
		}
	}
	for port, wrongRole := range map[string]string{nodes[0].Address: "node", nodes[0].PacketAddress: "controller"} {
		nodes[0].Await(`refused the certificate of \\"CN=` + wrongRole + `.ndnemu\\".*is valid for.* port=` + port)
		nodes[0].Await(`refused the certificate of \\"CN=node.ndnemu\\", issued by .*unknown authority.* port=` + port)
	}
	start(t, grid(), nodes.Flag(), "--wait=0s").ends(t, 1, "the controller needs it too")
	start(t, grid(), nodes.Flag(), "--wait=0s", "--tls", theirs).ends(t, 1, "its certificate is not trusted")
	start(t, grid(), testkit.StartNodes(t, 1).Flag(), "--wait=0s", "--tls", ours).ends(t, 1, "--tls")
	run(t, grid(), nodes.Flag(), "--tls", ours)
}
