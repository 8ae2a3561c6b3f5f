package remote

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/status"
)

// connectionWatch dials and shakes hands for gRPC, and keeps the errors, of which gRPC passes on only the text.
type connectionWatch struct {
	credentials.TransportCredentials
	address string
	// heard is set whenever bytes arrive.
	heard atomic.Bool

	mutex                 sync.Mutex
	dialErr, handshakeErr error  // of the last attempt
	local, remote         net.IP // of the last connection
}

func (w *connectionWatch) dial(ctx context.Context, _ string) (net.Conn, error) {
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", w.address)
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.dialErr, w.handshakeErr = err, nil; err != nil {
		return nil, err
	}
	w.local, w.remote = conn.LocalAddr().(*net.TCPAddr).IP, conn.RemoteAddr().(*net.TCPAddr).IP
	return listeningConn{conn, &w.heard}, nil
}

func (w *connectionWatch) ends() (local, remote net.IP) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.local, w.remote
}

type listeningConn struct {
	net.Conn
	heard *atomic.Bool
}

func (c listeningConn) Read(into []byte) (int, error) {
	size, err := c.Conn.Read(into)
	if size > 0 {
		c.heard.Store(true)
	}
	return size, err
}

func (w *connectionWatch) ClientHandshake(ctx context.Context, authority string, raw net.Conn) (net.Conn, credentials.AuthInfo, error) {
	conn, info, err := w.TransportCredentials.ClientHandshake(ctx, authority, raw)
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.handshakeErr = err
	return conn, info, err
}

// explain says why the first call failed. Causes that are alike get one text, which a waiting controller
// then says only once.
func (w *connectionWatch) explain(err error, withTLS bool) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.dialErr != nil {
		return dialCause(w.dialErr)
	}
	if _, is := errors.AsType[tls.RecordHeaderError](w.handshakeErr); is {
		return errors.New("it does not speak TLS; give --tls to both the node and the controller")
	}
	if untrusted, is := errors.AsType[*tls.CertificateVerificationError](w.handshakeErr); is {
		detail := strings.TrimPrefix(untrusted.Err.Error(), "x509: ")
		return fmt.Errorf("its certificate is not trusted (%s); use certificates from one call of `ndnemu certs`", detail)
	}
	switch code := status.Code(err); {
	case code == codes.DeadlineExceeded:
		return fmt.Errorf("no answer within %v", answerWithin)
	case code == codes.Unavailable && withTLS:
		return errors.New("it hung up; it may have no --tls, or certificates from another call of `ndnemu certs`")
	case code == codes.Unavailable:
		return errors.New("it hung up; if the node has --tls, the controller needs it too")
	}
	return errors.New(reason(err))
}

// dialCause leaves out the addresses, as in "connection refused" or "no such host".
func dialCause(err error) error {
	if lookup, is := errors.AsType[*net.DNSError](err); is {
		return errors.New(lookup.Err)
	}
	if number, is := errors.AsType[syscall.Errno](err); is {
		return number
	}
	return err
}
