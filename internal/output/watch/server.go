package watch

import (
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"errors"
	"html/template"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/netmap"
)

var (
	//go:embed page.html
	pageText string
	//go:embed page.js
	pageScript string
)

// AnyPort is the address of a free port on loopback.
const AnyPort = "127.0.0.1:0"

// Listen serves the page of a command that works on a named scenario. The caller closes it.
func Listen(address, command, name string) (*Page, error) {
	host, port, err := net.SplitHostPort(address)
	if _, bad := strconv.ParseUint(port, 10, 16); err != nil || bad != nil {
		return nil, badinput.At("--watch", 0, "write HOST:PORT, such as 127.0.0.1:8080, or --watch alone for a free port", "%q is no address", address)
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port))
	if err != nil {
		return nil, badinput.At("--watch", 0, "choose a free port on an address of this machine, or write --watch alone", "%v", err)
	}
	bound, p := netip.MustParseAddrPort(listener.Addr().String()), &Page{command: command, name: name, began: time.Now(), closing: make(chan struct{})}
	handler, err := p.handler(bound.Addr().IsLoopback())
	if err != nil {
		listener.Close()
		return nil, err
	}
	p.server = &http.Server{
		Handler: handler, ReadHeaderTimeout: patience, WriteTimeout: patience, IdleTimeout: 2 * time.Minute,
		ErrorLog: slog.NewLogLogger(slog.Default().Handler(), slog.LevelDebug),
	}
	go func() {
		if err := p.server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			slog.Warn("the live page is no longer served", "error", err)
		}
	}()
	if !bound.Addr().IsLoopback() {
		slog.Warn("--watch listens beyond loopback, with no password and in plain text: anyone who reaches the port can see the runs, and the names of routers and nodes")
	}
	if bound.Addr().IsUnspecified() {
		bound = netip.AddrPortFrom(netip.AddrFrom4([4]byte{127, 0, 0, 1}), bound.Port())
	}
	slog.Info("watch at http://" + bound.String() + "/")
	return p, nil
}

func (p *Page) handler(onLoopback bool) (http.Handler, error) {
	script, source := netmap.Script(pageScript)
	var page bytes.Buffer
	err := template.Must(template.New("page").Parse(pageText)).Execute(&page, struct {
		Style   template.CSS
		Script  template.JS
		Columns []*metrics.Metric
	}{netmap.Style(), script, columns})
	policy := "default-src 'none'; connect-src 'self'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; script-src " + source
	return http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		w.Header().Set("Content-Security-Policy", policy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store")
		switch {
		// Another site could otherwise point a name of its own at loopback, and read the page as its own.
		case onLoopback && !namesLoopback(request.Host):
			http.Error(w, "This page answers only to localhost and to loopback addresses.", http.StatusForbidden)
		case request.Method != http.MethodGet:
			w.Header().Set("Allow", http.MethodGet)
			http.Error(w, "This page is read-only.", http.StatusMethodNotAllowed)
		case request.URL.Path == "/":
			w.Header().Set("Content-Type", "text/html; charset=utf-8")
			_, _ = w.Write(page.Bytes()) // a browser may leave
		case request.URL.Path == "/events":
			p.stream(w, request)
		default:
			http.NotFound(w, request)
		}
	}), err
}

// namesLoopback takes any port, since a tunnel may forward another.
func namesLoopback(host string) bool {
	name := (&url.URL{Host: host}).Hostname()
	address, err := netip.ParseAddr(name)
	return strings.EqualFold(name, "localhost") || err == nil && address.IsLoopback()
}

// Close tells the browsers how the command has ended, and waits only a moment for them.
func (p *Page) Close(outcome error) {
	const longestGoodbye = 3 * time.Second
	p.update(func() {
		if p.ending = new(ending); outcome != nil {
			p.ending.Error = outcome.Error()
		}
	})
	close(p.closing)
	waiting, done := context.WithTimeout(context.Background(), longestGoodbye)
	go func() {
		p.streams.Wait()
		done()
	}()
	<-waiting.Done()
	p.server.Close()
}
