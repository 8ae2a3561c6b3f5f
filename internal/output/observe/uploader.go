package observe

import (
	"bytes"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"runtime"
	"strings"
	"time"

	"github.com/grafana/pyroscope-go"
	"github.com/grafana/pyroscope-go/godeltaprof"
	"github.com/grafana/pyroscope-go/upstream"
	"github.com/grafana/pyroscope-go/upstream/remote"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// How long a process that is ending waits for its last uploads.
const (
	lastWait        = 2 * time.Second
	lastWaitFailing = 200 * time.Millisecond
)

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
}

func startUploader(to Pyroscope, process Process) (*uploader, error) {
	u := &uploader{series: seriesName(process), uploadClient: newUploadClient(), heap: godeltaprof.NewHeapProfiler()}
	var err error
	u.queue, err = remote.NewRemote(remote.Config{
		Address: to.URL, BasicAuthUser: to.User, BasicAuthPassword: to.Password, TenantID: to.Tenant,
		Threads: 2, HTTPClient: u.uploadClient, Logger: silent{},
	})
	if err != nil {
		return nil, badinput.At("--pyroscope", 0, "use a server that takes basic authentication", "this server needs a token")
	}
	if u.stopSampling, err = cpu.listen(u.send); err != nil {
		return nil, err
	}
	u.queue.Start()
	return u, nil
}

// seriesName holds the labels of the whole process, which samples outside runs and heap profiles would
// otherwise lack. The session keeps apart processes that are otherwise alike.
func seriesName(process Process) string {
	node := strings.NewReplacer("{", "_", "}", "_", ",", "_", "=", "_").Replace(process.Node)
	return fmt.Sprintf("ndnemu{__session_id__=%016x,%s=%s,role=%s}", rand.Uint64(), NodeLabel, node, process.Role)
}

func (u *uploader) send(s stretch) {
	cpuJob := upstream.UploadJob{
		Name: u.series, StartTime: s.from, EndTime: s.until,
		SpyName: "gospy", SampleRate: pyroscope.DefaultSampleRate, Format: upstream.FormatPprof,
	}
	heapJob := cpuJob
	cpuJob.Profile, cpuJob.Units, cpuJob.AggregationType = s.profile, "samples", "sum"
	u.queue.Upload(&cpuJob)

	var heap bytes.Buffer
	if err := u.heap.Profile(&heap); err != nil {
		slog.Debug("no heap profile for Pyroscope", "error", err)
		return
	}
	heapJob.Profile, heapJob.SampleTypeConfig = heap.Bytes(), heapSampleTypes
	u.queue.Upload(&heapJob)
}

func (u *uploader) stop() {
	// A heap profile shows the last collection, and a short run may have had none.
	runtime.GC()
	u.stopSampling()
	wait := lastWait
	if u.uploadClient.failing.Load() {
		wait = lastWaitFailing
	}
	timer := time.AfterFunc(wait, func() { u.uploadClient.giveUp(errors.New("no answer within " + wait.String())) })
	defer timer.Stop()
	u.queue.Flush()
	u.queue.Stop()
	u.uploadClient.giveUp(nil)
	u.uploadClient.client.CloseIdleConnections()
}

// silent is a logger for pyroscope-go, whose messages quote URLs. The uploadClient reports failures.
type silent struct{}

func (silent) Infof(string, ...any)  {}
func (silent) Debugf(string, ...any) {}
func (silent) Errorf(string, ...any) {}
