// Package observe shows a process from outside: Prometheus metrics, a health endpoint, continuous
// profiles for Pyroscope, and profiles for the result folder. It works only between the counts that shards
// publish and the samples that the Go runtime takes, so it cannot change a result.
package observe

import "sync"

// Options say what a process shows. The zero value shows nothing and costs nothing.
type Options struct {
	MetricsListen string // HOST:PORT
	Pyroscope     Pyroscope
}

// Process is what is observed.
type Process struct {
	Role string // "controller" or "node"
	Node string // as in Labels
	Runs *Runs
	// Health says why the process cannot work. It may be nil, and is called from any goroutine.
	Health func() error
}

// Observer serves the metrics and sends the profiles of a process.
type Observer struct {
	server   *server
	uploader *uploader
	stopOnce sync.Once
}

// Start begins what the options ask for. The caller must call Stop.
func Start(options Options, process Process) (*Observer, error) {
	var o Observer
	var err error
	if options.Pyroscope.URL != "" {
		if options.Pyroscope, err = options.Pyroscope.checked(); err != nil {
			return nil, err
		}
	}
	if options.MetricsListen != "" {
		if o.server, err = serve(options.MetricsListen, process); err != nil {
			return nil, err
		}
	}
	if options.Pyroscope.URL != "" {
		if o.uploader, err = startUploader(options.Pyroscope, process); err != nil {
			o.Stop()
			return nil, err
		}
	}
	return &o, nil
}

// MetricsAddress is the HOST:PORT that is listened on, or empty.
func (o *Observer) MetricsAddress() string {
	if o.server == nil {
		return ""
	}
	return o.server.address
}

// Stop sends the last profiles, for which it waits as Pyroscope.Wait says, and closes the listener.
func (o *Observer) Stop() {
	o.stopOnce.Do(func() {
		if o.uploader != nil {
			o.uploader.stop()
		}
		if o.server != nil {
			o.server.stop()
		}
	})
}
