package observe_test

import (
	"bytes"
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"runtime/pprof"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/pprof/profile"
	"go.uber.org/goleak"

	"github.com/ndnemu/ndnemu/internal/output/observe"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

func startCapture(t *testing.T) *observe.Capture {
	t.Helper()
	capture, err := observe.StartCapture("here")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { stopCapture(t, capture) })
	return capture
}

func stopCapture(t *testing.T, capture *observe.Capture) observe.Profile {
	t.Helper()
	captured, err := capture.Stop()
	if err != nil {
		t.Fatal(err)
	}
	return captured
}

func parse(t *testing.T, data []byte) []*profile.Profile {
	t.Helper()
	p, err := profile.ParseData(data)
	if err != nil {
		t.Fatal(err)
	}
	return []*profile.Profile{p}
}

// burn keeps a core busy under the label of a run until it has had enough.
func burn(t *testing.T, run string, enough func() bool) {
	t.Helper()
	for began := time.Now(); !enough(); {
		if time.Since(began) > time.Minute {
			t.Fatalf("%s was never sampled", run)
		}
		pprof.Do(t.Context(), pprof.Labels("run", run, "policy", run), func(context.Context) {
			for until := time.Now().Add(20 * time.Millisecond); time.Now().Before(until); {
				continue
			}
		})
	}
}

func profileFiles(t *testing.T, dir string) string {
	t.Helper()
	names, err := fs.Glob(os.DirFS(filepath.Join(dir, "profiles")), "*")
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(names, " ")
}

func TestProfilingGivesTheSameBytesAndBothPlacesTheSameSamples(t *testing.T) {
	plain, profiled, server := t.TempDir(), t.TempDir(), newReceiver(t)
	run(t, plain, nil, "--set", "duration=200s")
	run(t, profiled, nil, "--set", "duration=200s", "--shards", "2", "--profile", "--pyroscope", server.URL, "--metrics-listen", "127.0.0.1:0")
	testkit.SameResults(t, plain, profiled)
	if files := profileFiles(t, plain); files != "" {
		t.Errorf("without --profile there are %s", files)
	}
	saved := readProfile(t, profiled, "cpu.pprof")
	var sent int64
	for _, u := range server.received("cpu") {
		sent += total(t, u.profile, "samples", "actors.")
	}
	if kept := total(t, saved, "samples", "actors."); kept == 0 || kept != sent {
		t.Errorf("the folder has %d samples of the engine and Pyroscope %d", kept, sent)
	}
	if total(t, readProfile(t, profiled, "heap.pprof"), "alloc_space", "") == 0 {
		t.Error("the heap profile is empty")
	}
}

func TestAResumedStudyKeepsItsEarlierProfiles(t *testing.T) {
	dir, flags := t.TempDir(), []string{"--set", "duration=200s", "--profile"}
	run(t, dir, nil, flags...)
	first := total(t, readProfile(t, dir, "cpu.pprof"), "samples", "")
	if err := os.RemoveAll(filepath.Join(dir, "runs", testkit.Read(t, dir).Runs[1].ID)); err != nil {
		t.Fatal(err)
	}
	run(t, dir, nil, flags...)
	second := total(t, readProfile(t, dir, "local.2.cpu.pprof"), "samples", "")
	if merged := total(t, readProfile(t, dir, "cpu.pprof"), "samples", ""); first == 0 || second == 0 || merged != first+second {
		t.Errorf("%d and %d samples were merged into %d", first, second, merged)
	}
	if log := run(t, dir, nil, flags...).Stderr; !strings.Contains(log, "no run was made") {
		t.Errorf("with all runs finished the log is:\n%s", log)
	}
	if files := profileFiles(t, dir); files != "cpu.pprof heap.pprof local.1.cpu.pprof local.1.heap.pprof local.2.cpu.pprof local.2.heap.pprof" {
		t.Errorf("the profiles are %s", files)
	}
	run(t, dir, nil, "--profile", "--overwrite")
	if files := profileFiles(t, dir); files != "cpu.pprof heap.pprof local.1.cpu.pprof local.1.heap.pprof" {
		t.Errorf("after --overwrite the profiles are %s", files)
	}
}

func TestARefusedFolderGetsNoProfiles(t *testing.T) {
	scenario := testkit.File(t, "s.yaml", twoPolicies)
	dir := filepath.Dir(scenario)
	if output := testkit.Controller(t, "run", scenario, "--out", dir, "--profile"); output.Status != 2 || profileFiles(t, dir) != "" {
		t.Errorf("status %d, profiles %q", output.Status, profileFiles(t, dir))
	}
}

func oneSample(t *testing.T, kind string, value int64) []byte {
	t.Helper()
	valueType := &profile.ValueType{Type: kind}
	p := profile.Profile{SampleType: []*profile.ValueType{valueType}, PeriodType: valueType, Sample: []*profile.Sample{{Value: []int64{value}}}}
	var out bytes.Buffer
	if err := p.Write(&out); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestSaveMergesNodesAndKeepsWhatIsSound(t *testing.T) {
	dir := t.TempDir()
	node := func(name string, value int64) observe.Profile {
		return observe.Profile{Node: name, CPU: oneSample(t, "cpu", value), Heap: oneSample(t, "space", value)}
	}
	swapped := observe.Profile{Node: "broken", CPU: oneSample(t, "space", 1000), Heap: []byte("cut short")}
	err := observe.Save(dir, []observe.Profile{swapped, node("Host:1", 1), node("host_1", 2), node("../up", 4)})
	if err == nil || !strings.Contains(err.Error(), "node broken") {
		t.Errorf("the error is %v", err)
	}
	want := "_._up.1.cpu.pprof _._up.1.heap.pprof cpu.pprof heap.pprof host_1-2.1.cpu.pprof host_1-2.1.heap.pprof host_1.1.cpu.pprof host_1.1.heap.pprof"
	if files := profileFiles(t, dir); files != want {
		t.Errorf("the profiles are %s", files)
	}
	heap := readProfile(t, dir, "heap.pprof")
	if nodes := labelled([]*profile.Profile{heap}, "node"); !slices.Equal(nodes, []string{"../up", "Host:1", "host_1"}) || total(t, heap, "space", "") != 7 {
		t.Errorf("the merged heap is %v", heap)
	}
	if err := observe.Save(dir, []observe.Profile{node("Host:1", 8)}); err != nil {
		t.Fatal(err)
	}
	cpu, space := total(t, readProfile(t, dir, "cpu.pprof"), "cpu", ""), total(t, readProfile(t, dir, "heap.pprof"), "space", "")
	if cpu != 15 || space != 8 {
		t.Errorf("CPU time is %d and memory %d, want 15 and 8", cpu, space)
	}
}

const blockSize = 64 << 20

//go:noinline
func allocateBefore() []byte { return make([]byte, blockSize) }

//go:noinline
func allocateDuring() []byte { return make([]byte, blockSize) }

func TestTheHeapProfileShowsTheFullestMomentOfItsOwnCapture(t *testing.T) {
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	allocateBefore()
	capture := startCapture(t)
	block := allocateDuring()
	observe.LookAtHeap(capture)
	runtime.KeepAlive(block)
	runtime.GC()
	heap := parse(t, stopCapture(t, capture).Heap)[0]
	for _, valueType := range []string{"inuse_space", "alloc_space"} {
		if before, during := total(t, heap, valueType, "allocateBefore"), total(t, heap, valueType, "allocateDuring"); before != 0 || during != blockSize {
			t.Errorf("%s is %d from before the capture and %d from within, want 0 and %d", valueType, before, during, blockSize)
		}
	}
}

func TestAProfilerThatIsTakenGivesAnError(t *testing.T) {
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	if err := pprof.StartCPUProfile(new(bytes.Buffer)); err != nil {
		t.Fatal(err)
	}
	defer pprof.StopCPUProfile()
	if _, err := observe.StartCapture("here"); err == nil || observe.Sampling() {
		t.Errorf("the error is %v, and sampling is %v", err, observe.Sampling())
	}
}
