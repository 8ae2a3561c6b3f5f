// Package trust makes and loads the certificates by which controller and nodes know each other.
package trust

import (
	"crypto/tls"
	"crypto/x509"
	"os"
	"path/filepath"

	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// Role is what a certificate stands for. It names no address, so it works wherever its holder runs.
type Role string

// The roles.
const (
	Controller Role = "controller"
	Node       Role = "node"
)

const authorityFile = "ca.crt"

// Name is the DNS name in the role's certificate.
func (r Role) Name() string { return string(r) + ".ndnemu" }

func (r Role) certificateFile() string { return string(r) + ".crt" }
func (r Role) keyFile() string         { return string(r) + ".key" }

// Identity is a program's own certificate and the authority that it trusts. A nil one is plain text.
type Identity struct {
	own       tls.Certificate
	authority *x509.CertPool
}

// Load reads a role's files from a folder. No folder gives nil.
func Load(dir string, role Role) (*Identity, error) {
	if dir == "" {
		return nil, nil
	}
	remedy := "name a folder with " + authorityFile + ", " + role.certificateFile() + " and " + role.keyFile() + " from one call of `ndnemu certs`"
	refuse := func(problem error) error { return badinput.At("--tls", 0, remedy, "%v", problem) }
	text, err := os.ReadFile(filepath.Join(dir, authorityFile))
	if err != nil {
		return nil, refuse(err)
	}
	identity := &Identity{authority: x509.NewCertPool()}
	if !identity.authority.AppendCertsFromPEM(text) {
		return nil, badinput.At(filepath.Join(dir, authorityFile), 0, remedy, "it holds no certificate")
	}
	if identity.own, err = tls.LoadX509KeyPair(filepath.Join(dir, role.certificateFile()), filepath.Join(dir, role.keyFile())); err != nil {
		return nil, refuse(err)
	}
	if err := identity.verifyOwn(role); err != nil {
		return nil, badinput.At(filepath.Join(dir, role.certificateFile()), 0, remedy, "%v", err)
	}
	return identity, nil
}

// verifyOwn finds an expired or misplaced certificate here, where the error can name the file.
func (i *Identity) verifyOwn(role Role) error {
	intermediates := x509.NewCertPool()
	for _, raw := range i.own.Certificate[1:] {
		certificate, err := x509.ParseCertificate(raw)
		if err != nil {
			return err
		}
		intermediates.AddCert(certificate)
	}
	_, err := i.own.Leaf.Verify(x509.VerifyOptions{
		DNSName: role.Name(), Roots: i.authority, Intermediates: intermediates, KeyUsages: []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth},
	})
	return err
}

// Accepting secures a port that only callers of one role may use, and logs those that it refuses.
func (i *Identity) Accepting(caller Role) credentials.TransportCredentials {
	if i == nil {
		return insecure.NewCredentials()
	}
	return loggingRefusals{limit: new(logLimit), TransportCredentials: credentials.NewTLS(&tls.Config{
		MinVersion: tls.VersionTLS13, Certificates: []tls.Certificate{i.own},
		ClientAuth: tls.RequireAndVerifyClientCert, ClientCAs: i.authority,
		VerifyConnection: func(state tls.ConnectionState) error { return state.PeerCertificates[0].VerifyHostname(caller.Name()) },
	})}
}

// Calling secures a connection to a node.
func (i *Identity) Calling() credentials.TransportCredentials {
	if i == nil {
		return insecure.NewCredentials()
	}
	return credentials.NewTLS(&tls.Config{
		MinVersion: tls.VersionTLS13, Certificates: []tls.Certificate{i.own}, RootCAs: i.authority, ServerName: Node.Name(),
	})
}
