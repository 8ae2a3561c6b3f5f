package trust

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"os"
	"path/filepath"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// clockSkew lets a new certificate work on a machine whose clock is behind.
const clockSkew = 24 * time.Hour

type file struct {
	name  string
	mode  os.FileMode
	block pem.Block
}

// Create writes a new authority's certificate, and a certificate and key for each role. The authority's
// own key is not kept, so nobody can add to them. It replaces no file.
func Create(dir string, until time.Time) error {
	files, err := issueAll(until)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return badinput.At(dir, 0, "name a folder that can be made", "%v", err)
	}
	for _, f := range files {
		if _, err := os.Lstat(filepath.Join(dir, f.name)); err == nil {
			return badinput.At(filepath.Join(dir, f.name), 0, "name another folder, or remove the old certificates", "it exists already")
		}
	}
	for _, f := range files {
		out, err := os.OpenFile(filepath.Join(dir, f.name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, f.mode)
		if err != nil {
			return err
		}
		if err := errors.Join(pem.Encode(out, &f.block), out.Close()); err != nil {
			return err
		}
	}
	return nil
}

func issueAll(until time.Time) ([]file, error) {
	since := time.Now().Add(-clockSkew)
	authority, authorityKey, err := issue(&x509.Certificate{
		Subject: pkix.Name{CommonName: "ndnemu authority " + rand.Text()[:8]}, NotBefore: since, NotAfter: until,
		IsCA: true, BasicConstraintsValid: true, MaxPathLenZero: true, KeyUsage: x509.KeyUsageCertSign,
	}, nil, nil)
	if err != nil {
		return nil, err
	}
	files := []file{{authorityFile, 0o644, pem.Block{Type: "CERTIFICATE", Bytes: authority.Raw}}}
	for _, role := range []Role{Controller, Node} {
		uses := []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth}
		if role == Node {
			uses = append(uses, x509.ExtKeyUsageServerAuth)
		}
		certificate, key, err := issue(&x509.Certificate{
			Subject: pkix.Name{CommonName: role.Name()}, DNSNames: []string{role.Name()}, NotBefore: since, NotAfter: until,
			KeyUsage: x509.KeyUsageDigitalSignature, ExtKeyUsage: uses,
		}, authority, authorityKey)
		if err != nil {
			return nil, err
		}
		rawKey, err := x509.MarshalPKCS8PrivateKey(key)
		if err != nil {
			return nil, err
		}
		files = append(files,
			file{role.certificateFile(), 0o644, pem.Block{Type: "CERTIFICATE", Bytes: certificate.Raw}},
			file{role.keyFile(), 0o600, pem.Block{Type: "PRIVATE KEY", Bytes: rawKey}})
	}
	return files, nil
}

// issue makes a key and its certificate, which signs itself if there is no signer.
func issue(template, signer *x509.Certificate, signerKey *ecdsa.PrivateKey) (*x509.Certificate, *ecdsa.PrivateKey, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, nil, err
	}
	if signer == nil {
		signer, signerKey = template, key
	}
	raw, err := x509.CreateCertificate(rand.Reader, template, signer, &key.PublicKey, signerKey)
	if err != nil {
		return nil, nil, err
	}
	certificate, err := x509.ParseCertificate(raw)
	return certificate, key, err
}
