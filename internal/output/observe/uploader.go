package observe

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/grafana/pyroscope-go"
	"github.com/grafana/pyroscope-go/godeltaprof"
	"github.com/grafana/pyroscope-go/upstream"
	"github.com/grafana/pyroscope-go/upstream/remote"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// How long a process that is ending waits for its last uploads, unless it is told otherwise.
const (
	lastWait        = 2 * time.Second
	lastWaitFailing = 200 * time.Millisecond
)

// mostKept is how many stretches may wait for the server, which is ten minutes of them.
const mostKept = 40

var heapSampleTypes = map[string]*upstream.SampleType{
	"alloc_objects": {Units: "objects"},
	"alloc_space":   {Units: "bytes"},
	"inuse_objects": {Units: "objects", Aggregation: "average"},
	"inuse_space":   {Units: "bytes", Aggregation: "average"},
}

// uploader sends each stretch to Pyroscope, with a heap profile. It drives pyroscope-go's queue itself,
// because pyroscope.Start would keep the CPU profiler from captures.
type uploader struct {
	series       string
	uploadClient *uploadClient
	queue        *remote.Remote
	heap         *godeltaprof.HeapProfiler
	stopSampling func()
	wait         time.Duration
	limits       serverLimits
	backlog      chan kept
	sender       sync.WaitGroup
	overflow     sync.Once
}

// kept is a stretch that waits for its turn, with the heap profile from its end.
type kept struct {
	stretch
	heap []byte
}

func startUploader(to Pyroscope, process Process) (*uploader, error) {
	u := &uploader{
		series: seriesName(process), uploadClient: newUploadClient(to.Password), heap: godeltaprof.NewHeapProfiler(),
		wait: to.Wait, limits: serverLimits{map[string]bool{}}, backlog: make(chan kept, mostKept),
	}
	var err error
	u.queue, err = remote.NewRemote(remote.Config{
		Address: to.URL, BasicAuthUser: to.User, BasicAuthPassword: to.Password, TenantID: to.Tenant,
		Threads: 1, HTTPClient: u.uploadClient, Logger: silent{},
	})
	if err != nil {
		return nil, badinput.At("--pyroscope", 0, "use a server that takes basic authentication", "this server needs a token")
	}
	if u.stopSampling, err = cpu.listen(u.keep); err != nil {
		return nil, err
	}
	u.queue.Start()
	u.sender.Go(func() {
		for next := range u.backlog {
			u.send(next)
		}
	})
	return u, nil
}

// seriesName holds the labels of the whole process, which samples outside runs and heap profiles would
// otherwise lack. The host keeps apart the controllers of several machines, whose node is "local" on each. The
// SDK's __session_id__ would not, since the server drops it by default.
func seriesName(process Process) string {
	host, _ := os.Hostname()
	plain := strings.NewReplacer("{", "_", "}", "_", ",", "_", "=", "_").Replace
	return fmt.Sprintf("ndnemu{host=%s,%s=%s,role=%s}", plain(host), NodeLabel, plain(process.Node), process.Role)
}

func (u *uploader) keep(s stretch) {
	var heap bytes.Buffer
	if err := u.heap.Profile(&heap); err != nil {
		slog.Debug("no heap profile for Pyroscope", "error", err)
		heap.Reset()
	}
	// The oldest makes room, since the server refuses profiles that are an hour old.
	if len(u.backlog) == mostKept {
		select {
		case <-u.backlog:
			u.overflow.Do(func() {
				slog.Warn("Pyroscope is ten minutes behind, so the oldest profiles are dropped; runs are not affected")
			})
		default:
		}
	}
	u.backlog <- kept{s, heap.Bytes()}
}

func (u *uploader) send(k kept) {
	cpuJob := upstream.UploadJob{
		Name: u.series, StartTime: k.from, EndTime: k.until,
		SpyName: "gospy", SampleRate: pyroscope.DefaultSampleRate, Format: upstream.FormatPprof,
	}
	heapJob := cpuJob
	parts, err := u.limits.fit(k.profile)
	if err != nil {
		slog.Debug("no CPU profile for Pyroscope", "error", err)
	}
	for _, part := range parts {
		cpuJob.Profile, cpuJob.Units, cpuJob.AggregationType = part, "samples", "sum"
		u.upload(cpuJob)
	}
	if len(k.heap) > 0 {
		heapJob.Profile, heapJob.SampleTypeConfig = k.heap, heapSampleTypes
		u.upload(heapJob)
	}
}

// upload waits for each job, since pyroscope-go drops those that its short queue has no room for.
func (u *uploader) upload(job upstream.UploadJob) {
	u.queue.Upload(&job)
	u.queue.Flush()
}

func (u *uploader) stop() {
	// A heap profile shows the last collection, and a short run may have had none.
	runtime.GC()
	u.stopSampling()
	wait := lastWait
	if u.uploadClient.failing.Load() {
		wait = lastWaitFailing
	}
	wait = cmp.Or(u.wait, wait)
	timer := time.AfterFunc(wait, func() { u.uploadClient.giveUp(errors.New("no answer within " + wait.String())) })
	defer timer.Stop()
	close(u.backlog)
	u.sender.Wait()
	u.queue.Stop()
	u.uploadClient.giveUp(nil)
	u.uploadClient.client.CloseIdleConnections()
}

// silent is a logger for pyroscope-go, whose messages quote URLs. The uploadClient reports failures.
type silent struct{}

func (silent) Infof(string, ...any)  {}
func (silent) Debugf(string, ...any) {}
func (silent) Errorf(string, ...any) {}
