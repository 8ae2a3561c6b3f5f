package observe_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/pprof/profile"

	"github.com/ndnemu/ndnemu/internal/output/observe"
)

const seriesLimit = "pushing IngestInput-pprof failed resource_exhausted: Maximum active series limit exceeded (5000/5000)"

// refuse answers as Pyroscope 1.18 does.
func refuse(w http.ResponseWriter, message string) {
	w.WriteHeader(http.StatusUnprocessableEntity)
	_ = json.NewEncoder(w).Encode(map[string]string{"code": "unknown", "message": message})
}

// strictServer enforces the default limits of Pyroscope 1.18, and adds up the samples of the function "work".
type strictServer struct {
	mutex   sync.Mutex
	series  map[string]bool
	stored  map[string]bool // series and millisecond
	samples int64
}

func (s *strictServer) ServeHTTP(w http.ResponseWriter, request *http.Request) {
	file, _, err := request.FormFile("profile")
	var p *profile.Profile
	if err == nil {
		p, err = profile.Parse(file)
	}
	if err != nil || len(p.Sample) > 16000 {
		refuse(w, "exceeds the samples count limit (max_profile_stacktrace_samples)")
		return
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	counts := map[string]int64{}
	for _, sample := range p.Sample {
		if s.series[fmt.Sprint(sample.Label)] = true; len(s.series) > 5000 {
			refuse(w, seriesLimit)
			return
		}
		if len(sample.Location) > 0 && len(sample.Location[0].Line) > 0 && sample.Location[0].Line[0].Function.Name == "work" {
			counts[fmt.Sprint(sample.Label, p.TimeNanos/1e6)] += sample.Value[0]
		}
	}
	for key, count := range counts {
		if !s.stored[key] {
			s.stored[key], s.samples = true, s.samples+count
		}
	}
}

func newStrictServer() *strictServer {
	return &strictServer{series: map[string]bool{}, stored: map[string]bool{}}
}

// busyProfile has samples that all differ in their line, from runs that each have a policy of their own.
func busyProfile(t *testing.T, samples, runs int, at time.Duration) []byte {
	t.Helper()
	work, kind := &profile.Function{ID: 1, Name: "work"}, &profile.ValueType{Type: "cpu", Unit: "nanoseconds"}
	p := &profile.Profile{SampleType: []*profile.ValueType{kind}, PeriodType: kind, Function: []*profile.Function{work}, TimeNanos: int64(at)}
	for i := range samples {
		line := &profile.Location{ID: uint64(i + 1), Line: []profile.Line{{Function: work, Line: int64(i)}}}
		run := []string{strconv.Itoa(i % runs)}
		p.Location = append(p.Location, line)
		p.Sample = append(p.Sample, &profile.Sample{Location: []*profile.Location{line}, Value: []int64{1}, Label: map[string][]string{"run": run, "policy": run}})
	}
	var encoded bytes.Buffer
	if err := p.WriteUncompressed(&encoded); err != nil {
		t.Fatal(err)
	}
	return encoded.Bytes()
}

func TestALargeSweepOnManyCoresLosesNoSample(t *testing.T) {
	strict := newStrictServer()
	server := httptest.NewServer(strict)
	defer server.Close()
	observer := start(t, observe.Options{Pyroscope: observe.Pyroscope{URL: server.URL, Wait: time.Minute}}, observe.Process{})
	observe.Keep(observer, busyProfile(t, 20_000, 6000, time.Hour))
	observer.Stop()
	if strict.samples != 20_000 {
		t.Errorf("the server shows %d samples of 20000, in %d series", strict.samples, len(strict.series))
	}
	for labels := range strict.series {
		if strings.Contains(labels, "run:") {
			t.Fatalf("there is a series %s", labels)
		}
	}
}

// The server first refuses connections, then says in two ways that it is not ready.
func TestProfilesWaitForAServerThatIsStarting(t *testing.T) {
	strict, tries := newStrictServer(), new(atomic.Int32)
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		switch tries.Add(1) {
		case 1:
			w.WriteHeader(http.StatusServiceUnavailable)
		case 2:
			refuse(w, "pushing IngestInput-pprof failed empty ring")
		default:
			strict.ServeHTTP(w, request)
		}
	}))
	address := server.Listener.Addr().String()
	server.Listener.Close()
	observer := start(t, observe.Options{Pyroscope: observe.Pyroscope{URL: "http://" + address, Wait: time.Minute}}, observe.Process{})
	const stretches = 30 // more than pyroscope-go's queue holds
	for i := range stretches {
		observe.Keep(observer, busyProfile(t, 10, 1, time.Duration(i+1)*time.Hour))
	}
	for !observe.Failing(observer) {
		time.Sleep(time.Millisecond)
	}
	var err error
	if server.Listener, err = net.Listen("tcp", address); err != nil {
		t.Fatal(err)
	}
	server.Start()
	defer server.Close()
	observer.Stop()
	if strict.samples != 10*stretches {
		t.Errorf("the server shows %d samples of %d", strict.samples, 10*stretches)
	}
}
