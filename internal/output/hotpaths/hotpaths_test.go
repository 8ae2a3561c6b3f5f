package hotpaths_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/pprof/profile"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/output/hotpaths"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// laborious is a user's policy that works as hard as it is told to.
type laborious struct{ steps int }

func (l laborious) Keep(*caching.Packet) bool {
	x := 2.0
	for range l.steps {
		x = math.Sqrt(x + 3)
	}
	return x > 0
}

func init() {
	caching.RegisterPlacement(caching.Info{
		Name: "laborious", Summary: "keep all, slowly", Params: []caching.Param{{Name: "steps", Default: "0", Doc: "square roots", Integer: true}},
	}, func(_ *caching.Router, args caching.Args) caching.Placement { return laborious{args.Int("steps")} })
}

func TestARealProfileShowsWhatAUsersPolicyCosts(t *testing.T) {
	scenario, dir := testkit.File(t, "s.yaml", `
duration: 1s
topology: {line: {routers: 10}}
routers: {capacity: 1000}
producers: [{prefix: /a, at: [r9], contents: 100000}]
clients: [{prefix: /a, at: [r0], rate: 10000/s}]
sweep:
  routers.placement: [{name: laborious, steps: 0}, {name: laborious, steps: 100}]
`), t.TempDir()
	var groups []hotpaths.Group
	for seconds := 8; len(groups) < 2 || groups[0].Samples < 40; seconds *= 2 {
		output := testkit.Controller(t, "run", scenario, "--out", dir, "--overwrite", "--profile", "--shards", "1", "--set", fmt.Sprintf("duration=%ds", seconds))
		summary, err := hotpaths.Read(dir, nil)
		if output.Status != 0 || err != nil || summary == nil || seconds > 1000 {
			t.Fatalf("summary %v, error %v, log:\n%s", summary, err, output.Stderr)
		}
		groups = summary.Groups
	}
	light, heavy := groups[0], groups[1]
	if light.Name != "laborious(steps=0)/lru" || heavy.Name != "laborious(steps=100)/lru" {
		t.Fatalf("the groups are %q and %q", light.Name, heavy.Name)
	}
	if heavy.Shares[hotpaths.Policy] <= light.Shares[hotpaths.Policy] || heavy.Functions[0].Part != hotpaths.Policy {
		t.Errorf("the policy does not stand out:\n%v\n%v", light, heavy)
	}
	if !slices.ContainsFunc(heavy.Functions, func(f hotpaths.Function) bool {
		return f.Part == hotpaths.Policy && (f.Name == "math.Sqrt" || strings.Contains(f.Name, "laborious"))
	}) {
		t.Errorf("the hottest functions are %v", heavy.Functions)
	}
	for _, part := range []hotpaths.Part{hotpaths.Store, hotpaths.PIT, hotpaths.Scheduling} {
		if light.Shares[part]+heavy.Shares[part] == 0 {
			t.Errorf("nothing is charged to %s: %v", part, light.Shares)
		}
	}
	if light.Shares[hotpaths.Other] > 0.2 {
		t.Errorf("too much is unexplained: %v", light)
	}
}

func folderWith(t *testing.T, p *profile.Profile) string {
	t.Helper()
	dir := t.TempDir()
	var data strings.Builder
	if err := p.Write(&data); err != nil {
		t.Fatal(err)
	}
	if err := os.Mkdir(filepath.Join(dir, "profiles"), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "profiles", "cpu.pprof"), []byte(data.String()), 0o666); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestRunsAreGroupedAndSharesAddUp(t *testing.T) {
	p := &profile.Profile{SampleType: []*profile.ValueType{{Type: "samples"}, {Type: "cpu"}}}
	add := func(run, policy, name, file string, samples int64) {
		id := uint64(len(p.Function) + 1)
		function := &profile.Function{ID: id, Name: name, Filename: file}
		location := &profile.Location{ID: id, Line: []profile.Line{{Function: function}}}
		p.Function, p.Location = append(p.Function, function), append(p.Location, location)
		p.Sample = append(p.Sample, &profile.Sample{
			Location: []*profile.Location{location}, Value: []int64{samples, samples * int64(time.Second)},
			Label: map[string][]string{"run": {run}, "policy": {policy}},
		})
	}
	const forwarding = "github.com/ndnemu/ndnemu/forwarding."
	add("003", "lce/lru", forwarding+"c", "pit.go", 5)
	add("002", "prob/lru", forwarding+"a", "fib.go", 25)
	add("001", "prob/lru", forwarding+"b", "pit.go", 50)
	add("002", "prob/lru", forwarding+"b", "pit.go", 25)
	add("", "", "runtime.gcDrain", "runtime/mgcmark.go", 7)
	summary, err := hotpaths.Read(folderWith(t, p), map[string]string{"003": "baseline"})
	if err != nil {
		t.Fatal(err)
	}
	want := hotpaths.Group{
		Name: "prob/lru", Runs: []string{"001", "002"}, CPU: 100 * time.Second, Samples: 100,
		Shares: map[hotpaths.Part]float64{hotpaths.PIT: 0.75, hotpaths.FIB: 0.25},
		Functions: []hotpaths.Function{
			{Name: "forwarding.b", Part: hotpaths.PIT, CPU: 75 * time.Second, Share: 0.75},
			{Name: "forwarding.a", Part: hotpaths.FIB, CPU: 25 * time.Second, Share: 0.25},
		},
	}
	if len(summary.Groups) != 2 || !reflect.DeepEqual(summary.Groups[0], want) || summary.Groups[1].Name != "baseline" {
		t.Errorf("the groups are %+v", summary.Groups)
	}
	if summary.Outside.Samples != 7 || summary.Outside.Shares[hotpaths.GC] != 1 {
		t.Errorf("outside the runs is %+v", summary.Outside)
	}
	testkit.Near(t, "the margin of 100 samples", want.Margin(), 1.96*math.Sqrt(0.5*0.5/100), 1e-9)
}

func TestMissingAndDamagedProfiles(t *testing.T) {
	if summary, err := hotpaths.Read(t.TempDir(), nil); summary != nil || err != nil {
		t.Errorf("a folder without profiles gives %v and %v", summary, err)
	}
	dir := folderWith(t, &profile.Profile{SampleType: []*profile.ValueType{{Type: "inuse_space"}}})
	if _, err := hotpaths.Read(dir, nil); err == nil || !strings.Contains(err.Error(), "is no CPU profile") {
		t.Errorf("a heap profile gives %v", err)
	}
	if err := os.Truncate(filepath.Join(dir, "profiles", "cpu.pprof"), 20); err != nil {
		t.Fatal(err)
	}
	if _, err := hotpaths.Read(dir, nil); err == nil || !strings.Contains(err.Error(), "cpu.pprof") {
		t.Errorf("a file that is cut short gives %v", err)
	}
}
