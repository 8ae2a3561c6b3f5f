package report_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/pprof/profile"

	"github.com/ndnemu/ndnemu/internal/output/observe"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

// addPITSamples gives each sample of a real profile a twin in the PIT. With some twenty samples a policy, chance
// would otherwise decide which functions are listed.
func addPITSamples(t *testing.T, path string) {
	t.Helper()
	p, err := profile.ParseData([]byte(testkit.Text(t, path)))
	if err != nil {
		t.Fatal(err)
	}
	const unusedID = 1 << 30
	function := &profile.Function{ID: unusedID, Name: "github.com/ndnemu/ndnemu/forwarding.(*pit).admit", Filename: "github.com/ndnemu/ndnemu/forwarding/pit.go"}
	place := &profile.Location{ID: unusedID, Line: []profile.Line{{Function: function}}}
	p.Function, p.Location = append(p.Function, function), append(p.Location, place)
	for _, sample := range p.Sample {
		p.Sample = append(p.Sample, &profile.Sample{Location: []*profile.Location{place}, Value: sample.Value, Label: sample.Label})
	}
	var text strings.Builder
	if err := p.Write(&text); err != nil {
		t.Fatal(err)
	}
	write(t, path, text.String())
}

func TestHotPaths(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	scenario := testkit.File(t, "s.yaml", line+"sweep: {routers.placement: [lce, lcd]}")
	if got := testkit.Controller(t, "run", scenario, "--set", "clients.0.rate=50000/s", "--profile", "--out", dir); got.Status != 0 {
		t.Fatalf("%+v", got)
	}
	addPITSamples(t, filepath.Join(dir, observe.ProfilesDir, observe.CPUFile))
	page := pageOf(t, dir)
	page.says(t, "Hottest functions of lce", "Hottest functions of lcd", ">store<", ">PIT<", ">FIB<", ">policy<", ">scheduling<", "forwarding.")
	if rows := matches(`(forwarding\.\(\*pit\)\.admit)(?:<[^>]*>|\s)*PIT<`, page.html); len(rows) != 2 {
		t.Errorf("%d of the two policies have the PIT's function among their hottest", len(rows))
	}
	if !slices.Contains(page.figures(), "cpu-shares") {
		t.Errorf("the figures are %v", page.figures())
	}
	profiles, _ := filepath.Glob(filepath.Join(dir, "profiles", "cpu*"))
	for _, path := range profiles {
		write(t, path, "damaged")
	}
	if page := pageOf(t, dir); !slices.Contains(page.Warnings, "The profiles cannot be read") {
		t.Errorf("with damaged profiles the warnings are %v", page.Warnings)
	}
	if strings.Contains(pageOf(t, testkit.Run(t, line).Dir).html, "Hot paths") {
		t.Error("a run without profiles has hot paths")
	}
}
