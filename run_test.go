package ndnemu_test

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"reflect"
	"runtime/metrics"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func parse(t *testing.T, sets ...string) *ndnemu.Scenario {
	t.Helper()
	s, err := ndnemu.Parse(line, sets...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func run(t *testing.T, s *ndnemu.Scenario, options ndnemu.Options) *ndnemu.Results {
	t.Helper()
	results, err := ndnemu.Run(t.Context(), s, options)
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func mentions(texts []string, part string) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(text, part) })
}

func TestRunWritesWhatTheCommandWrites(t *testing.T) {
	path, byCommand, byCall := testkit.File(t, "line.yaml", line), t.TempDir(), t.TempDir()
	if out := testkit.Controller(t, "run", path, "--set", "repeats=2", "--out", byCommand); out.Status != 0 {
		t.Fatal(out.Stderr)
	}
	s, err := ndnemu.Load(path, "repeats=2")
	if err != nil {
		t.Fatal(err)
	}
	got := run(t, s, ndnemu.Options{Out: byCall}).Runs[1]
	testkit.SameResults(t, byCommand, byCall)
	testkit.Text(t, filepath.Join(byCall, "report.html"))
	want := testkit.Read(t, byCommand).Runs[1]
	if p99, _ := got.Metric("delay_ms_p99"); got.Seed != 2 || got.HitRatio != want.HitRatio || p99 != want.DelayMillis.P99 {
		t.Errorf("got %+v with a p99 of %v, want %+v", got, p99, want)
	}
	if _, found := got.Metric("hit_rate"); found {
		t.Error("a metric that does not exist has a value")
	}
	if rows, err := got.Table("clients.csv"); len(rows) != 1 {
		t.Errorf("clients.csv has %v, %v", rows, err)
	}
	if _, err := got.Table("../../summary.csv"); err == nil {
		t.Error("a file that is no table of the run was read")
	}
}

func TestRunsAtOnceAgreeAndLeaveNoFiles(t *testing.T) {
	scratch := t.TempDir()
	t.Setenv("TMPDIR", scratch)
	s, logs := parse(t, "metrics.request_log=true"), make([][]ndnemu.Row, 3)
	var group sync.WaitGroup
	for i := range logs {
		group.Go(func() {
			results, err := ndnemu.Run(t.Context(), s, ndnemu.Options{Shards: i + 1})
			if err == nil {
				logs[i], err = results.Runs[0].Table("requests.csv")
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	if len(logs[0]) < 1000 || !reflect.DeepEqual(logs[0], logs[1]) || !reflect.DeepEqual(logs[0], logs[2]) {
		t.Errorf("the logs differ, and have %d, %d and %d rows", len(logs[0]), len(logs[1]), len(logs[2]))
	}
	if left, _ := os.ReadDir(scratch); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}

func TestRemarksAreValuesAndNothingIsLogged(t *testing.T) {
	var logged strings.Builder
	defer slog.SetDefault(slog.Default())
	slog.SetDefault(slog.New(slog.NewTextHandler(&logged, &slog.HandlerOptions{Level: slog.LevelDebug})))
	s, out := parse(t, "duration=1s", "routing.reconverge=1s"), t.TempDir()
	run(t, s, ndnemu.Options{Out: out})
	for _, options := range []ndnemu.Options{{}, {Out: out}} {
		results := run(t, s, options)
		if !mentions(results.Notes, "routing.reconverge") || !mentions(results.Warnings, "Run for longer") || mentions(results.Notes, "finished already") != (options.Out != "") {
			t.Errorf("notes are %q, and warnings %q", results.Notes, results.Warnings)
		}
	}
	if logged.Len() > 0 {
		t.Errorf("it logged %s", &logged)
	}
}

func collectorPercent() uint64 {
	sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// A run of so many routers is one for which the command tunes the collector.
func TestALargeRunLeavesTheCollectorAlone(t *testing.T) {
	s := parse(t, "topology={grid: {rows: 60, columns: 60}}", "routers.capacity=500", "warmup=0s", "duration=500ms", "clients=[{at: all, rate: 10/s}]")
	usual, done := collectorPercent(), make(chan error)
	go func() {
		_, err := ndnemu.Run(t.Context(), s, ndnemu.Options{})
		done <- err
	}()
	for seen := usual; ; {
		select {
		case err := <-done:
			if err != nil || seen != usual {
				t.Errorf("GOGC went from %d to %d; the error is %v", usual, seen, err)
			}
			return
		case <-time.After(time.Millisecond):
			seen = min(seen, collectorPercent())
		}
	}
}

func TestErrorsCanBeToldApart(t *testing.T) {
	path := testkit.File(t, "line.yaml", strings.Replace(line, "at: r2", "at: r22", 1))
	s, err := ndnemu.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	_, err = ndnemu.Run(t.Context(), s, ndnemu.Options{})
	if bad, is := errors.AsType[*ndnemu.InputError](err); !is || bad.File != path || bad.Line != 7 || !strings.Contains(bad.Remedy, "r2") {
		t.Errorf("an unknown router gives %#v", err)
	}
	_, absent := ndnemu.Load(path + ".absent")
	_, empty := ndnemu.Run(t.Context(), nil, ndnemu.Options{})
	_, shards := ndnemu.Run(t.Context(), parse(t), ndnemu.Options{Shards: -1})
	for _, err := range []error{absent, empty, shards} {
		if _, is := errors.AsType[*ndnemu.InputError](err); !is {
			t.Errorf("%v is no InputError", err)
		}
	}
	ctx, cancel := context.WithTimeoutCause(t.Context(), 20*time.Millisecond, errors.New("too slow"))
	defer cancel()
	if _, err := ndnemu.Run(ctx, parse(t, "duration=300d"), ndnemu.Options{}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a run that is cut short gives %v", err)
	}
}
