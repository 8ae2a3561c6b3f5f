package cli

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/output/observe"
)

// liveFlags are the flags for metrics and Pyroscope, which the controller and the node share.
type liveFlags struct{ options observe.Options }

func (f *liveFlags) addTo(command *cobra.Command) {
	flags, pyroscope := command.Flags(), &f.options.Pyroscope
	flags.StringVar(&f.options.MetricsListen, "metrics-listen", "", "serve Prometheus /metrics and /healthz on `HOST:PORT`")
	flags.StringVar(&pyroscope.URL, "pyroscope", "", "send this process's profiles to the Pyroscope server at `URL`")
	flags.StringVar(&pyroscope.User, "pyroscope-user", "", "`USER` for Pyroscope's basic authentication")
	flags.StringVar(&pyroscope.Password, "pyroscope-password", "", "its `PASSWORD`; NDNEMU_PYROSCOPE_PASSWORD keeps it out of the process list")
	flags.StringVar(&pyroscope.Tenant, "pyroscope-tenant", "", "tenant `ID` on a Pyroscope server that has several")
	flags.DurationVar(&pyroscope.Wait, "pyroscope-wait", 0, "at exit, wait this long for Pyroscope to take the last profiles (default 2s)")
}

// start begins to observe the process. The caller stops the observer.
func (f *liveFlags) start(process observe.Process) (*observe.Observer, error) {
	// The variables are not the flags' defaults, which --help would print.
	options := f.options
	pyroscope := &options.Pyroscope
	pyroscope.User = cmp.Or(pyroscope.User, os.Getenv("NDNEMU_PYROSCOPE_USER"))
	pyroscope.Password = cmp.Or(pyroscope.Password, os.Getenv("NDNEMU_PYROSCOPE_PASSWORD"))
	pyroscope.Tenant = cmp.Or(pyroscope.Tenant, os.Getenv("NDNEMU_PYROSCOPE_TENANT"))
	return observe.Start(options, process)
}

// observeFlags are those of a controller's command that makes runs.
type observeFlags struct {
	live    liveFlags
	profile bool
}

func (f *observeFlags) addTo(command *cobra.Command) {
	f.live.addTo(command)
	command.Flags().BoolVar(&f.profile, "profile", false, "gather CPU and heap profiles of all nodes into the result folder")
}

// observed is a controller that is being observed.
type observed struct {
	observer *observe.Observer
	runs     *observe.Runs
	capture  *observe.Capture // nil without --profile
}

// start begins to observe the controller. The caller calls stop.
func (f *observeFlags) start(runs *observe.Runs) (*observed, error) {
	observer, err := f.live.start(observe.Process{Role: "controller", Node: cluster.LocalNode, Runs: runs})
	if err != nil {
		return nil, err
	}
	o := &observed{observer: observer, runs: runs}
	if f.profile {
		if o.capture, err = observe.StartCapture(cluster.LocalNode); err != nil {
			observer.Stop()
			return nil, err
		}
	}
	return o, nil
}

func (o *observed) stop() {
	if o.capture != nil {
		_, _ = o.capture.Stop() // whoever wanted the profiles has called saveProfiles
	}
	o.observer.Stop()
}

// profiler is a cluster whose nodes are other processes. It gives the profiles of those that answer, also
// along with an error.
type profiler interface {
	Profiles(ctx context.Context) ([]observe.Profile, error)
}

// saveProfiles does what --profile asks, once the runs have ended in any way and while the cluster is
// still open. The results are stored by then, so a failure is only a warning.
func (o *observed) saveProfiles(ctx context.Context, nodes cluster.Cluster, dir string) {
	if o.capture == nil {
		return
	}
	// With no run begun, the folder may be one that was refused.
	if o.runs.Begun() == 0 {
		slog.Warn("no run was made, so --profile adds nothing")
		return
	}
	own, ownErr := o.capture.Stop()
	others, othersErr := gatherProfiles(ctx, nodes)
	if err := errors.Join(ownErr, othersErr, observe.Save(dir, append(others, own))); err != nil {
		slog.Warn("some profiles are missing", "error", err)
		return
	}
	slog.Info("profiles are saved; see them with: go tool pprof -http localhost:0 " + filepath.Join(dir, observe.ProfilesDir, observe.CPUFile))
}

func gatherProfiles(ctx context.Context, nodes cluster.Cluster) ([]observe.Profile, error) {
	remote, isRemote := nodes.(profiler)
	if !isRemote {
		return nil, nil
	}
	timeout := 30 * time.Second
	if ctx.Err() != nil {
		timeout = 3 * time.Second
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), timeout)
	defer cancel()
	return remote.Profiles(ctx)
}
