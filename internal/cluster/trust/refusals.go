package trust

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"sync"
	"syscall"
	"time"

	"google.golang.org/grpc/credentials"
)

// A port logs at most refusalsLogged different refusals in each refusalPeriod.
const (
	refusalsLogged = 10
	refusalPeriod  = time.Minute
)

// loggingRefusals says why a handshake failed, which gRPC keeps to itself and the caller is not told.
type loggingRefusals struct {
	credentials.TransportCredentials
	limit *logLimit
}

func (c loggingRefusals) ServerHandshake(raw net.Conn) (net.Conn, credentials.AuthInfo, error) {
	conn, info, err := c.TransportCredentials.ServerHandshake(raw)
	// A probe that connects and hangs up has shown nothing.
	if err == nil || errors.Is(err, io.EOF) || errors.Is(err, syscall.ECONNRESET) {
		return conn, info, err
	}
	// The caller chose the subject, and errors repeat parts of it, so both are cut short and quoted.
	message, caller := "refused a caller", raw.RemoteAddr().String()
	if certificate := refusedCertificate(err); certificate != nil {
		message = fmt.Sprintf("refused the certificate of %.200q, issued by %.200q", certificate.Subject, certificate.Issuer)
	}
	reason := fmt.Sprintf("%.300q", err)
	host, _, _ := net.SplitHostPort(caller)
	if allowed, unlogged := c.limit.allows(host+message+reason, time.Now()); allowed {
		slog.Warn(message+": "+reason, "port", raw.LocalAddr().String(), "caller", caller, "unlogged_before", unlogged)
	}
	return conn, info, err
}

func refusedCertificate(err error) *x509.Certificate {
	if untrusted, is := errors.AsType[*tls.CertificateVerificationError](err); is && len(untrusted.UnverifiedCertificates) > 0 {
		return untrusted.UnverifiedCertificates[0]
	}
	otherRole, _ := errors.AsType[x509.HostnameError](err)
	return otherRole.Certificate
}

type logLimit struct {
	mutex    sync.Mutex
	since    time.Time
	logged   map[string]bool
	unlogged int
}

// allows also gives how many refusals were left out since the last that was logged.
func (l *logLimit) allows(refusal string, now time.Time) (allowed bool, unlogged int) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if now.Sub(l.since) >= refusalPeriod {
		l.since, l.logged = now, map[string]bool{}
	}
	if l.logged[refusal] || len(l.logged) == refusalsLogged {
		l.unlogged++
		return false, 0
	}
	l.logged[refusal] = true
	unlogged, l.unlogged = l.unlogged, 0
	return true, unlogged
}
