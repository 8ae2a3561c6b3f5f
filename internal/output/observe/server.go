package observe

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// server answers /metrics and /healthz.
type server struct {
	address string
	http    *http.Server
	done    chan struct{}
}

func serve(address string, process Process) (*server, error) {
	if _, _, err := net.SplitHostPort(address); err != nil {
		return nil, badinput.At("--metrics-listen", 0, "write HOST:PORT, such as 127.0.0.1:9464", "%q is no address", address)
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, badinput.At("--metrics-listen", 0, "choose a free port on an address of this machine", "%v", err)
	}
	s := &server{address: listener.Addr().String(), done: make(chan struct{}), http: &http.Server{
		Handler:     routes(process),
		ReadTimeout: 10 * time.Second, WriteTimeout: 30 * time.Second, IdleTimeout: 2 * time.Minute,
		ErrorLog: slog.NewLogLogger(slog.Default().Handler(), slog.LevelDebug),
	}}
	go func() {
		defer close(s.done)
		if err := s.http.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			slog.Warn("metrics are no longer served", "error", err)
		}
	}()
	slog.Info("serving metrics", "url", "http://"+s.address+"/metrics")
	return s, nil
}

func routes(process Process) http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collector{process}, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{}))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) {
		if process.Health != nil {
			if err := process.Health(); err != nil {
				http.Error(w, err.Error(), http.StatusServiceUnavailable)
				return
			}
		}
		fmt.Fprintln(w, "ok")
	})
	return mux
}

func (s *server) stop() {
	s.http.Close()
	<-s.done
}
